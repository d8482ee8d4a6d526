import type { ChallengeRow } from "../../db/tables.js";
import { ageOn, bornYearsAgo, resolveDateOfBirth } from "../../rules/ages.js";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import { refusalsRestingOn } from "../../rules/guessed-refusals.js";
import type { SetChallengeStatusRequest } from "../../schemas/api/challenges.js";
import { emit } from "../../webhooks/outbox.js";
import type { World } from "../../world/world.js";
import type { Caller } from "../caller.js";
import { type Approval, approveAsParent } from "../consent/approval.js";
import { candidatesOf } from "../consent/offer.js";
import { noteTestApproval } from "../guesses/approvals.js";
import { checkedEmail, ownChallenge } from "../lookups.js";
import { settleAssurance } from "../verification/assurance.js";
import { failChallenge, openChallenge, passChallenge, refuseIfClosed } from "./challenges.js";
import { type Child, childOf } from "./child.js";

interface Decision {
  /** Opens a pending challenge first, as a person must. */
  readonly open?: boolean | undefined;
}

function openIfAsked(world: World, challenge: ChallengeRow, { open }: Decision): ChallengeRow {
  return open && challenge.status === "PENDING" ? openChallenge(world, challenge) : challenge;
}

function grantScenario(
  world: World,
  challenge: ChallengeRow,
  approverEmail: string | undefined,
): ChallengeRow {
  const passed = passChallenge(world, challenge, undefined, approverEmail);
  const data = { challengeId: passed.id, scenarioId: passed.details.scenarioId ?? "" };
  emit(world, passed, "ParentalConsent.Granted", data);
  world.guesses.note("custom-challenge");
  return passed;
}

/** The player shows a document with the given or the claimed birth date. */
function proveAge(world: World, challenge: ChallengeRow, child: Child, approval: Approval): ChallengeRow {
  const { dateOfBirth = child.dateOfBirth, jurisdiction } = approval;
  const age = ageOn(dateOfBirth, world.clock.today());
  return settleAssurance(world, challenge, { age: { low: age, high: age }, dateOfBirth }, jurisdiction);
}

/** Every approval comes through here. The challenge fails instead if the access rule forbids its outcome. */
export function approveChallenge(
  world: World,
  found: ChallengeRow,
  given: Approval & Decision,
): ChallengeRow {
  refuseIfClosed(world, found, "approve");
  const challenge = openIfAsked(world, found, given);
  const approverEmail = given.approverEmail && checkedEmail("approverEmail", given.approverEmail);
  const child = childOf(world, challenge);
  if (!child) return grantScenario(world, challenge, approverEmail);
  const dateOfBirth = given.dateOfBirth && resolveDateOfBirth(given.dateOfBirth, world.clock.today());
  const pass = CHALLENGE_TYPES[challenge.type].passed.records === "verified-age" ? proveAge : approveAsParent;
  return pass(world, challenge, child, { ...given, dateOfBirth });
}

export function denyChallenge(world: World, challenge: ChallengeRow, decision: Decision = {}): ChallengeRow {
  refuseIfClosed(world, challenge, "decide");
  if (candidatesOf(world, challenge).all.length > 0) world.guesses.note("bundle-denial");
  return failChallenge(world, openIfAsked(world, challenge, decision));
}

/** `/test/set-challenge-status`: the same path as a parent's decision, for the owner's or the initiator's key. */
export function setChallengeStatus(world: World, caller: Caller, request: SetChallengeStatusRequest): void {
  const found = world.store.challenges.find(request.challengeId);
  const isInitiator = found?.initiatorId === caller.product.id && found.mode === caller.mode;
  const challenge = isInitiator ? found : ownChallenge(world, caller, request.challengeId);
  const { age, jurisdiction, approverEmail } = request;
  if (approverEmail !== undefined) checkedEmail("approverEmail", approverEmail);
  const action = request.status === "FAIL" ? "decide" : "approve";
  refusalsRestingOn("finished-challenge", () => refuseIfClosed(world, challenge, action));
  if (isInitiator) world.guesses.note("set-status-initiator-key");
  if (request.status === "FAIL") {
    denyChallenge(world, challenge);
    return;
  }
  const today = world.clock.today();
  const child = childOf(world, challenge);
  const player = child?.kuid ? world.store.players.find(child.kuid) : undefined;
  const agreeing = [child, player].find((known) => known && ageOn(known.dateOfBirth, today) === age);
  const dateOfBirth = agreeing?.dateOfBirth ?? bornYearsAgo(age, today);
  // An upgrade offers only the requested permissions, and gets them all; anything else gets the essential ones.
  const permissions = challenge.details.requestedPermissions ? undefined : [];
  const decided = approveChallenge(world, challenge, {
    approverEmail,
    jurisdiction,
    dateOfBirth,
    permissions,
  });
  if (child && (dateOfBirth !== child.dateOfBirth || jurisdiction !== child.jurisdiction))
    world.guesses.note("set-status-age");
  noteTestApproval(world, decided);
}
