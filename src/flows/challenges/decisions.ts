import type { ChallengeRow } from "../../db/tables.js";
import { ageOn, bornYearsAgo, resolveDateOfBirth } from "../../rules/ages.js";
import { isAgeAssurance } from "../../schemas/challenge.js";
import type { SetChallengeStatusRequest } from "../../schemas/challenge-methods.js";
import type { World } from "../../world/world.js";
import type { Caller } from "../caller.js";
import { type Approval, approveConsent, childOf } from "../consent/approval.js";
import { checkedEmail, ownChallenge } from "../lookups.js";
import { settleAssurance, verificationOfChallenge } from "../verification/assurance.js";
import { failChallenge, refuseIfFinished } from "./challenges.js";

/** Approves a challenge of any type. For age assurance, the player proves the given or the claimed age. */
export function approveChallenge(world: World, challenge: ChallengeRow, approval: Approval): ChallengeRow {
  if (!isAgeAssurance(challenge.type)) return approveConsent(world, challenge, approval);
  refuseIfFinished(challenge, "approve");
  const today = world.clock.today();
  const given = approval.dateOfBirth ?? childOf(world, challenge)?.dateOfBirth;
  const dateOfBirth = given
    ? resolveDateOfBirth(given, today)
    : bornYearsAgo(verificationOfChallenge(world, challenge).requiredAge, today);
  const age = ageOn(dateOfBirth, today);
  const { jurisdiction } = approval;
  return settleAssurance(world, challenge, { age: { low: age, high: age }, dateOfBirth, jurisdiction });
}

/** `/test/set-challenge-status`: the same path as a parent's decision, for the owner's or the initiator's key. */
export function setChallengeStatus(world: World, caller: Caller, request: SetChallengeStatusRequest): void {
  const found = world.store.challenges.find(request.challengeId);
  const isInitiator = found?.initiatorId === caller.product.id && found.mode === caller.mode;
  const challenge = isInitiator ? found : ownChallenge(world, caller, request.challengeId);
  const { age, jurisdiction, approverEmail } = request;
  if (approverEmail !== undefined) checkedEmail("approverEmail", approverEmail);
  if (request.status === "FAIL") {
    failChallenge(world, challenge);
    return;
  }
  const today = world.clock.today();
  const claimed = childOf(world, challenge)?.dateOfBirth;
  const dateOfBirth =
    claimed !== undefined && ageOn(claimed, today) === age ? claimed : bornYearsAgo(age, today);
  // An upgrade offers only the requested permissions, and gets them all; anything else gets the essential ones.
  const permissions = challenge.details.requestedPermissions ? undefined : [];
  approveChallenge(world, challenge, { approverEmail, jurisdiction, dateOfBirth, permissions });
}
