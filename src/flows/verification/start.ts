import type { VerificationRow } from "../../db/tables.js";
import { invalidInput } from "../../lib/refusal.js";
import { resolveDateOfBirth } from "../../rules/ages.js";
import { type Place, placeOf } from "../../rules/jurisdictions.js";
import { isOfferedIn, methodsFor, type VerificationKind } from "../../rules/verification/methods.js";
import type { StartVerificationRequest } from "../../schemas/api/verifications.js";
import type { FacialAgeEstimation } from "../../schemas/verification.js";
import type { World } from "../../world/world.js";
import type { Caller } from "../caller.js";
import { noteVerificationStart } from "../guesses/verifications.js";
import { checkedEmail, ownSession } from "../lookups.js";

function requiredAgeOf(caller: Caller, place: Place, criteria: StartVerificationRequest["criteria"]): number {
  if (!criteria) return place.civilAge;
  const { age, minimumAge, ageCategory } = criteria;
  if ([age, minimumAge, ageCategory].filter((value) => value !== undefined).length !== 1) {
    throw invalidInput("criteria: provide either age or ageCategory");
  }
  if (minimumAge !== undefined) {
    caller.warn({
      code: "FIELD_ALIAS",
      message: "k-ID's clients do not send criteria.minimumAge. Use criteria.age.",
    });
  }
  return age ?? minimumAge ?? (ageCategory === "ADULT" ? place.civilAge : place.digitalConsentAge);
}

export function refuseCrossedEstimates({ passIfOver, failIfUnder }: FacialAgeEstimation = {}): void {
  if (passIfOver !== undefined && failIfUnder !== undefined && failIfUnder > passIfOver) {
    throw invalidInput("options.facialAgeEstimation: failIfUnder must not be above passIfOver");
  }
}

export function startVerification(
  world: World,
  caller: Caller,
  kind: VerificationKind,
  request: StartVerificationRequest,
): VerificationRow {
  const { jurisdiction, subject, options, sessionId } = request;
  const place = placeOf(caller.product, jurisdiction);
  const requiredAge = requiredAgeOf(caller, place, request.criteria);
  refuseCrossedEstimates(options?.facialAgeEstimation);
  if (subject?.claimedDateOfBirth) {
    resolveDateOfBirth(subject.claimedDateOfBirth, world.clock.today(), "subject.claimedDateOfBirth");
  }
  const plan = methodsFor(kind, place);
  noteVerificationStart(world, place, kind, request);
  if (plan.methods.includes("connect-id") && !isOfferedIn("connect-id", jurisdiction)) {
    const message = `ConnectID is meant for Australia, not ${jurisdiction}. Use perform-access-age-verification there.`;
    caller.warn({ code: "CONNECT_ID_OUTSIDE_AUSTRALIA", message });
  }
  return world.store.verifications.insert({
    id: world.ids.uuid(),
    productId: caller.product.id,
    mode: caller.mode,
    status: "PENDING",
    jurisdiction,
    requiredAge,
    challengeId: null,
    sessionId: sessionId === undefined ? null : ownSession(world, caller, sessionId).id,
    subjectEmail:
      subject?.email === undefined ? null : checkedEmail("subject.email", subject.email).toLowerCase(),
    details: {
      ...plan,
      attempts: [],
      disabled: [],
      isExactCriterion: request.criteria !== undefined && request.criteria.ageCategory === undefined,
      redirectUrl: options?.redirectUrl,
      facialAgeEstimation: options?.facialAgeEstimation,
    },
    finding: null,
    revokedFor: null,
    createdAt: world.clock.now(),
  });
}
