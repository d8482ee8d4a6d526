import type { ChallengeRow, VerificationRow } from "../../../db/tables.js";
import { presentResult } from "../../../flows/verification/verifications.js";
import { CHALLENGE_TYPES } from "../../../rules/challenge-types.js";
import type { VerificationResult } from "../../../schemas/verification.js";
import type { Page } from "../../../ui/index.js";
import { renderEnding, type Wording } from "../ending-page.js";
import { type BrowserEvent, resultEvent } from "../host-bridge.js";
import type { Screen } from "../screen.js";

function wordingOf(
  { failureReason }: VerificationResult,
  { requiredAge, finding }: VerificationRow,
): Wording {
  if (!failureReason) {
    return { tone: "success", title: "Your age is verified", text: "The check passed." };
  }
  const text = {
    "age-criteria-not-met": `The check did not show that you are ${requiredAge} or older.`,
    "max-attempts-exceeded": finding ? "There are no attempts left." : "The check was closed.",
    "fraudulent-activity-detected": "The check was flagged as fraud.",
  }[failureReason];
  return { tone: "warning", title: "Your age could not be verified", text };
}

export function renderVerificationEnding(screen: Screen, row: VerificationRow): Page {
  const result = presentResult(row, true);
  return renderEnding(screen, {
    ...wordingOf(result, row),
    events: [resultEvent(result)],
    sessionId: row.sessionId ?? undefined,
    redirectUrl: row.details.redirectUrl,
    redirectValues: { verificationId: row.id, result: row.status },
  });
}

export function renderAssuranceEnding(screen: Screen, row: VerificationRow, challenge: ChallengeRow): Page {
  const { id, productId, status, type } = challenge;
  const result = presentResult(row, true);
  const sessionId = challenge.sessionId ?? undefined;
  const event: BrowserEvent =
    CHALLENGE_TYPES[type].passed.session === "created"
      ? resultEvent(result)
      : { eventType: "Challenge.StateChange", data: { id, productId, status, type } };
  return renderEnding(screen, {
    ...wordingOf(result, row),
    events: [event],
    sessionId,
    redirectUrl: row.details.redirectUrl,
    redirectValues: {
      challengeId: id,
      productId,
      sessionId: status === "PASS" ? sessionId : undefined,
      status,
    },
  });
}
