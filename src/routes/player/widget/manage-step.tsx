import type { SessionRow, WidgetRow } from "../../../db/tables.js";
import { existing } from "../../../flows/lookups.js";
import { Actions, LinkButton, type Page, seeOther } from "../../../ui/index.js";
import { SessionForm, submitSessionForm } from "../../parent/session-form.js";
import type { Draft } from "../../public/draft.js";
import { renderEnding, type Wording } from "../ending-page.js";
import { renderStep, type Screen } from "../screen.js";

const ENDINGS: ReadonlyMap<string | undefined, Wording> = new Map([
  ["saved", { tone: "success", title: "Your choices are saved", text: "They apply from now on." }],
  ["closed", { tone: "success", title: "Nothing was changed", text: "Your earlier choices still apply." }],
]);

function sessionOf({ call }: Screen, { sessionId }: WidgetRow): SessionRow {
  return existing(call.world.store.sessions, "session", sessionId ?? "");
}

/** A parent can come back to this widget for as long as its link lives. */
export function renderManage(screen: Screen, widget: WidgetRow, draft?: Draft): Page {
  const session = sessionOf(screen, widget);
  const ending = ENDINGS.get(screen.call.query("view"));
  if (ending) {
    return renderEnding(screen, {
      ...ending,
      events: [],
      sessionId: session.id,
      redirectUrl: widget.details.redirectUrl,
      redirectValues: { sessionId: session.id, result: "PASS" },
    });
  }
  return renderStep(screen, {
    heading: "Manage your child's permissions",
    lead: (
      <>
        For <bdi>{widget.details.email}</bdi>
      </>
    ),
    status: draft?.status,
    content: (
      <>
        <SessionForm
          world={screen.call.world}
          session={session}
          action={screen.href()}
          hidden={{ step: "manage" }}
          draft={draft}
        />
        <Actions>
          <LinkButton variant="secondary" href={screen.href({ view: "closed" })}>
            Close without changes
          </LinkButton>
        </Actions>
      </>
    ),
  });
}

export function submitManage(screen: Screen, widget: WidgetRow): Page {
  const { world, form } = screen.call;
  const draft = submitSessionForm(world, sessionOf(screen, widget), form, widget.details.email);
  return draft ? renderManage(screen, widget, draft) : seeOther(screen.href({ view: "saved" }));
}
