import { traitsOf } from "../../rules/verification-methods.js";
import type { ChallengeType, Status } from "../../schemas/challenge.js";
import type { VerificationMethod, VerificationResult } from "../../schemas/verification.js";
import type { WidgetResult } from "../../schemas/widgets.js";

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
