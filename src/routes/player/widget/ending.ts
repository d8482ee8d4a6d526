import type { WidgetRow } from "../../../db/tables.js";
import type { WidgetResult } from "../../../schemas/api/widgets.js";
import type { Page } from "../../../ui/index.js";
import { renderEnding, type Wording } from "../ending-page.js";
import type { BrowserEvent } from "../host-bridge.js";
import type { Screen } from "../screen.js";

const GATE_WORDING: Readonly<Record<WidgetResult["status"], Wording>> = {
  PASS: { tone: "success", title: "You are all set", text: "Have fun." },
  FAIL: { tone: "warning", title: "You cannot go on", text: "The request was not approved." },
  PROHIBITED: {
    tone: "warning",
    title: "You cannot go on",
    text: "This product is not available at your age.",
  },
};
const NOTICES_WORDING: Wording = {
  tone: "success",
  title: "Thank you",
  text: "You accepted the data notices.",
};
const ORPHANED_WORDING: Wording = {
  tone: "warning",
  title: "You cannot go on",
  text: "What this page was opened for has been revoked, deleted or used elsewhere.",
};

function gateEvents(result: WidgetResult): BrowserEvent[] {
  const { status, challengeId } = result;
  const ended: BrowserEvent = { eventType: "Widget.AgeGate.Result", data: result };
  if (status !== "FAIL" || challengeId === undefined) return [ended];
  return [{ eventType: "Widget.AgeGate.Challenge", data: { status, challengeId } }, ended];
}

function endingOf(
  { kind, jurisdiction }: WidgetRow,
  result: WidgetResult,
): Wording & { events: BrowserEvent[] } {
  const isOrphaned = result.status === "FAIL" && result.challengeId === undefined;
  if (kind === "age-gate" || kind === "e2e") {
    return { ...(isOrphaned ? ORPHANED_WORDING : GATE_WORDING[result.status]), events: gateEvents(result) };
  }
  if (isOrphaned) return { ...ORPHANED_WORDING, events: [] };
  return {
    ...NOTICES_WORDING,
    events: [{ eventType: "Widget.DataNotices.ConsentApproved", data: { jurisdiction } }],
  };
}

export function renderWidgetEnding(screen: Screen, widget: WidgetRow, result: WidgetResult): Page {
  const { status, sessionId, challengeId } = result;
  const { guesses } = screen.call.world;
  if (status === "FAIL" && challengeId !== undefined) guesses.note("widget-denial-events");
  if (status === "PROHIBITED" && widget.details.redirectUrl) guesses.note("prohibited-redirect");
  return renderEnding(screen, {
    ...endingOf(widget, result),
    sessionId,
    redirectUrl: widget.details.redirectUrl,
    redirectValues: { sessionId, result: status },
  });
}
