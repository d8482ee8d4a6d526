import { type RedirectValues, redirectTarget } from "../../rules/redirects.js";
import { Actions, Alert, Button, LinkButton, type Page, renderMessagePage } from "../../ui/index.js";
import { type BrowserEvent, HOST_BRIDGE_SCRIPT, HostBridge } from "./host-bridge.js";
import type { Screen } from "./screen.js";
import { PLAYER_CSS } from "./styles.js";

export interface Wording {
  readonly tone: "success" | "warning";
  readonly title: string;
  readonly text: string;
}

interface Ending extends Wording {
  readonly events: readonly BrowserEvent[];
  /** For `Widget.ExitReview`. */
  readonly sessionId: string | undefined;
  readonly redirectUrl: string | undefined;
  readonly redirectValues: RedirectValues;
}

/** The last page of every flow: it posts the result and, outside a frame, goes to the caller's URL. */
export function renderEnding({ look }: Screen, ending: Ending): Page {
  const { events, sessionId, redirectUrl, redirectValues, ...wording } = ending;
  const target = redirectUrl === undefined ? undefined : redirectTarget(redirectUrl, redirectValues);
  const exit: BrowserEvent = { eventType: "Widget.ExitReview", data: { sessionId } };
  return renderMessagePage({
    ...look,
    ...wording,
    css: PLAYER_CSS,
    scripts: [HOST_BRIDGE_SCRIPT],
    extra: (
      <>
        {redirectUrl !== undefined && target === undefined && (
          <Alert tone="warning">
            This page does not go to <code>redirectUrl</code>, because its scheme is not safe.
          </Alert>
        )}
        <Actions>
          <Button type="button" id="done" data-event={JSON.stringify(exit)}>
            Done
          </Button>
          {/* Some browsers open an app link only on a tap. */}
          {target !== undefined && (
            <LinkButton variant="secondary" id="onward" href={target}>
              Back to the app
            </LinkButton>
          )}
        </Actions>
        <p id="done-note" role="status" class="muted small center" />
        <HostBridge events={events} />
      </>
    ),
  });
}
