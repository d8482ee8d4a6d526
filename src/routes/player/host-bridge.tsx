import type { JSX } from "preact";
import { traitsOf } from "../../rules/verification/methods.js";
import type { WidgetResult } from "../../schemas/api/widgets.js";
import type { ChallengeType, Status } from "../../schemas/challenge.js";
import type { VerificationMethod, VerificationResult } from "../../schemas/verification.js";

/** What a page posts to the frame or the app around it. Fields with no value are left out. */
export type BrowserEvent =
  | { eventType: "Widget.AgeGate.Challenge"; data: { status: "PENDING" | "FAIL"; challengeId: string } }
  | { eventType: "Widget.AgeGate.Result"; data: WidgetResult }
  | { eventType: "Widget.DataNotices.ConsentApproved"; data: { jurisdiction: string } }
  | { eventType: "Widget.ExitReview"; data: { sessionId?: string } }
  | {
      eventType: "Verification.Result";
      data: VerificationResult & { verificationId: string; provider?: string };
    }
  | { eventType: "Verification.Error"; method: VerificationMethod; status: "ERROR" }
  | {
      eventType: "Challenge.StateChange";
      data: { id: string; productId: number; status: Status; type: ChallengeType };
    };

export function resultEvent(result: VerificationResult): BrowserEvent {
  const provider = result.method && traitsOf(result.method).provider;
  return { eventType: "Verification.Result", data: { ...result, verificationId: result.id, provider } };
}

/** The page goes to `thenUrl` once `progressUrl` names another stage than this one. */
export interface Watch {
  readonly progressUrl: string;
  readonly stage: string;
  readonly thenUrl: string;
}

interface HostBridgeProps {
  /** Posted when the page loads. */
  events?: readonly BrowserEvent[] | undefined;
  watch?: Watch | undefined;
}

export function HostBridge({ events = [], watch }: HostBridgeProps): JSX.Element {
  return <div hidden id="host-bridge" data-bridge={JSON.stringify({ events, watch })} />;
}

/**
 * Events go to any origin, since `frame-ancestors` has already decided who may be the parent. Outside a frame
 * the parent is the window itself, where a script that an Android WebView injects listens.
 */
export const HOST_BRIDGE_SCRIPT = `(() => {
  const { events, watch } = JSON.parse(document.getElementById("host-bridge").dataset.bridge);
  const post = (event) => {
    parent.postMessage(event, "*");
    window.webkit?.messageHandlers?.kid?.postMessage(event);
  };
  events.forEach(post);

  const done = document.getElementById("done");
  done?.addEventListener("click", () => {
    post(JSON.parse(done.dataset.event));
    document.getElementById("done-note").textContent = "You can close this page now.";
  });

  const onward = document.getElementById("onward");
  if (onward && parent !== window) onward.hidden = true;
  else if (onward) setTimeout(() => location.replace(onward.href));

  if (!watch) return;
  let isLeaving = false;
  addEventListener("submit", () => { isLeaving = true; });
  addEventListener("pageshow", () => { isLeaving = false; });
  const hasMovedOn = async () => {
    const answer = await fetch(watch.progressUrl);
    if (!answer.ok) return answer.status < 500;
    return (await answer.json()).stage !== watch.stage;
  };
  const poll = async () => {
    if ((await hasMovedOn().catch(() => false)) && !isLeaving) location.replace(watch.thenUrl);
    else setTimeout(poll, 1000);
  };
  setTimeout(poll, 1000);
})();`;
