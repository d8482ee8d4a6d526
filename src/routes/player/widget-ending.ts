import type { WidgetRow } from "../../db/tables.js";
import type { WidgetResult } from "../../schemas/widgets.js";
import type { Page } from "../../ui/index.js";
import type { BrowserEvent } from "./browser-events.js";
import { renderEnding, type Wording } from "./ending-page.js";
import type { Screen } from "./screen.js";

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

function gateEvents(result: WidgetResult): BrowserEvent[] {
  const { status, challengeId } = result;
  const ended: BrowserEvent = { eventType: "Widget.AgeGate.Result", data: result };
  if (status !== "FAIL" || challengeId === undefined) return [ended];
  return [{ eventType: "Widget.AgeGate.Challenge", data: { status, challengeId } }, ended];
}

export function renderWidgetEnding(screen: Screen, widget: WidgetRow, result: WidgetResult): Page {
  const { kind, jurisdiction, details } = widget;
  const { status, sessionId } = result;
  const isNotices = kind === "direct-notices";
  return renderEnding(screen, {
    ...(isNotices ? NOTICES_WORDING : GATE_WORDING[status]),
    events: isNotices
      ? [{ eventType: "Widget.DataNotices.ConsentApproved", data: { jurisdiction } }]
      : gateEvents(result),
    sessionId,
    redirectUrl: details.redirectUrl,
    redirectValues: { sessionId, result: status },
  });
}
