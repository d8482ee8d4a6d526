import type { AgeProof } from "../../db/details.js";
import type { ChallengeRow, SessionRow, VerificationRow } from "../../db/tables.js";
import { accessAgeOf, minimumAgeOf, needOf } from "../../rules/access.js";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import { isWellFounded, type ProvedAge, withProof } from "../../rules/known-age.js";
import { KID_DECLARATION, KID_PLATFORM } from "../../rules/signals.js";
import { completeVerdict, type Terms } from "../../rules/verification/findings.js";
import { ASSURANCE_CHALLENGE, methodsFor } from "../../rules/verification/methods.js";
import type { FacialAgeEstimation } from "../../schemas/verification.js";
import { timestampOf } from "../../world/clock.js";
import type { World } from "../../world/world.js";
import { ageOf, gateOf } from "../access.js";
import type { Owner } from "../caller.js";
import {
  createChallenge,
  failChallenge,
  type NewChallenge,
  passChallenge,
} from "../challenges/challenges.js";
import { childOf } from "../challenges/child.js";
import { noteMethodList } from "../guesses/verifications.js";
import {
  announcePermissions,
  createSession,
  presentSession,
  proveAgeAtGate,
  recordAgeProof,
  setAgeAndPlace,
  turnOn,
} from "../sessions/sessions.js";

interface AssuranceTerms {
  /** The verified age that an upgrade's permissions ask for. */
  readonly threshold?: number;
  readonly redirectUrl?: string | undefined;
  readonly facialAgeEstimation?: FacialAgeEstimation | undefined;
}

/** An age-assurance challenge comes with the verification that will decide it. */
export function createAssuranceChallenge(
  world: World,
  owner: Owner,
  values: NewChallenge,
  { threshold = 0, ...pageOptions }: AssuranceTerms,
): ChallengeRow {
  const challenge = createChallenge(world, owner, values);
  const gate = gateOf(world, challenge);
  noteMethodList(world, gate.place, ASSURANCE_CHALLENGE.list);
  const accessAge = childOf(world, challenge)?.session?.consented ? 0 : accessAgeOf(gate);
  world.store.verifications.insert({
    id: world.ids.uuid(),
    productId: owner.productId,
    mode: owner.mode,
    status: "PENDING",
    jurisdiction: challenge.jurisdiction,
    // A player who is too young to go on without a parent must not be told that the check passed.
    requiredAge: Math.max(threshold, minimumAgeOf(gate), accessAge),
    challengeId: challenge.id,
    sessionId: null,
    subjectEmail: null,
    details: {
      ...methodsFor(ASSURANCE_CHALLENGE, gate.place),
      attempts: [],
      disabled: [],
      isExactCriterion: true,
      ...pageOptions,
    },
    finding: null,
    revokedFor: null,
    createdAt: world.clock.now(),
  });
  return challenge;
}

export function verificationOfChallenge(world: World, challenge: ChallengeRow): VerificationRow {
  const [verification] = world.store.verifications.findBy("challengeId", challenge.id);
  if (!verification) throw new Error(`Challenge ${challenge.id} has no verification`);
  return verification;
}

export function termsOf(world: World, row: VerificationRow): Terms {
  const { digitalConsentAge, civilAge } = world.catalog.placeOf(row);
  const { requiredAge, details } = row;
  const { isExactCriterion } = details;
  return { digitalConsentAge, civilAge, requiredAge, isExactCriterion, today: world.clock.today() };
}

/** An age that k-ID itself verified. */
export function proofByKid(world: World, verificationId: string, verifiedAge: number): AgeProof {
  const verifiedAt = timestampOf(world.clock.now());
  return {
    verificationId,
    ageVerification: {
      verifiedAge,
      verifiedAt,
      platformName: KID_PLATFORM,
      declarationType: KID_DECLARATION,
    },
  };
}

/** Turns on what an upgrade asked for, as far as it is the player's to have where the session is now. */
function turnOnRequested(world: World, session: SessionRow, { details }: ChallengeRow): SessionRow {
  const verifiedAge = session.ageVerification?.verifiedAge ?? 0;
  const names = presentSession(world, session)
    .permissions.filter(
      (each) => each.managedBy === "PLAYER" && verifiedAge >= (each.verifiedAgeThreshold ?? 0),
    )
    .map(({ name }) => name);
  return turnOn(
    world,
    session,
    names.filter((name) => details.requestedPermissions?.includes(name)),
  );
}

/** Passes the challenge if the proved age is enough, and fails it otherwise. It changes no other product's session. */
export function settleAssurance(
  world: World,
  challenge: ChallengeRow,
  proved: ProvedAge,
  confirmedJurisdiction?: string,
): ChallengeRow {
  // The session may have moved, or had its birth date corrected, since the challenge began.
  const child = childOf(world, challenge);
  if (!child) throw new Error(`Challenge ${challenge.id} has no player`);
  const { session: earlier, kuid } = child;
  const jurisdiction = confirmedJurisdiction ?? child.jurisdiction;
  const gate = gateOf(world, { ...challenge, jurisdiction });
  const keepsDate = earlier !== undefined && isWellFounded(child) && proved.dateOfBirth === undefined;
  const { dateOfBirth, ageSource } = keepsDate ? child : withProof(child, proved, gate, world.clock.today());
  const verifiedAge = proved.age.low;
  const age = Math.min(verifiedAge, ageOf(world, { dateOfBirth }));
  const verification = verificationOfChallenge(world, challenge);
  const isEnough =
    verifiedAge >= verification.requiredAge &&
    needOf(gate, { age, verifiedAge, consented: earlier?.consented ?? false }) === "nothing";
  // The verification says what its challenge says, also when that is decided from outside its page.
  const found = {
    method: verification.finding?.method ?? "id-document",
    age: proved.age,
    dob: proved.dateOfBirth,
    status: isEnough ? "PASS" : "FAIL",
  } as const;
  world.store.verifications.update(verification, completeVerdict(found, termsOf(world, verification)));
  if (!isEnough) {
    world.guesses.note("assurance-too-young");
    return failChallenge(world, challenge);
  }
  if (dateOfBirth !== child.dateOfBirth) world.guesses.note("assurance-birth-date");

  const proof = proofByKid(world, verification.id, verifiedAge);
  const values = { dateOfBirth, ageSource, jurisdiction };
  if (!earlier) {
    const { productId, mode, initiatorId } = challenge;
    const session = createSession(world, {
      ...values,
      productId,
      mode,
      initiatorId,
      kuid,
      consented: false,
      proof,
    });
    return passChallenge(world, challenge, session, undefined);
  }
  const updated = setAgeAndPlace(world, earlier, values);
  if (CHALLENGE_TYPES[challenge.type].passed.session === "created") {
    return passChallenge(world, challenge, proveAgeAtGate(world, updated, proof), undefined);
  }
  const session = turnOnRequested(world, recordAgeProof(world, updated, proof), challenge);
  const passed = passChallenge(world, challenge, session, undefined);
  announcePermissions(world, session);
  return passed;
}
