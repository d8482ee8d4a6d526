import { hash } from "node:crypto";
import { uuidFrom } from "../lib/uuid.js";
import {
  type EventContext,
  type Fields,
  isDecision,
  isResult,
  type OutgoingEvent,
  type Quirk,
} from "./quirk.js";

const TYPES = ["CHALLENGE_MATERIAL_CHANGE", "CHALLENGE_PARENT_INVITE", "CHALLENGE_AGE_ATTESTATION"];

function withUnlistedReason(result: Fields | undefined): Fields | undefined {
  return result?.status === "FAIL" ? { ...result, failureReason: "unlisted-reason" } : undefined;
}

/** Its id is not drawn from the world's, so all other ids are the same with the quirk as without it. */
function eventAfter(decision: OutgoingEvent, { memory, afterCommit }: EventContext): OutgoingEvent {
  const { id, productId, status } = decision.data;
  const type = TYPES[memory.unknownEvents % TYPES.length];
  afterCommit(() => {
    memory.unknownEvents += 1;
  });
  return { ...decision, data: { id: uuidFrom(hash("sha256", `after ${id}`)), productId, status, type } };
}

export const unknownEvents: Quirk = {
  name: "unknown-events",
  summary:
    "Each decision is followed by an event about an unseen challenge of type CHALLENGE_MATERIAL_CHANGE, CHALLENGE_PARENT_INVITE or CHALLENGE_AGE_ATTESTATION, and a failed verification has an unlisted failureReason.",
  evidence: "documented as values only",
  advice:
    "Answer 200 to an event whose id or type you do not know, and have a default for a new failureReason.",
  needs: "a decision on a challenge, or a verification that fails",
  onEvent(event, context) {
    if (isDecision(event)) return [event, eventAfter(event, context)];
    const data = isResult(event) ? withUnlistedReason(event.data) : undefined;
    return data && [{ ...event, data }];
  },
  onAnswer(answer) {
    const body = answer.path === "/age-verification/get-status" ? withUnlistedReason(answer.body) : undefined;
    return body && { ...answer, body };
  },
};
