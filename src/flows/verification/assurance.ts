import type { AgeProof } from "../../db/details.js";
import type { ChallengeRow, SessionRow, VerificationRow } from "../../db/tables.js";
import { ageOn, bornYearsAgo } from "../../rules/ages.js";
import { completeVerdict, type Terms } from "../../rules/findings.js";
import { unlockedBy } from "../../rules/permissions.js";
import { KID_DECLARATION, KID_PLATFORM } from "../../rules/signals.js";
import type { AgeRange, FacialAgeEstimation } from "../../schemas/verification.js";
import { timestampOf } from "../../world/clock.js";
import type { World } from "../../world/world.js";
import type { Owner } from "../caller.js";
import {
  createChallenge,
  failChallenge,
  type NewChallenge,
  passChallenge,
} from "../challenges/challenges.js";
import { childOf } from "../consent/approval.js";
import { existing, sessionOfPlayer } from "../lookups.js";
import { minimumAgeFor } from "../minimum-age.js";
import { correctDateOfBirth } from "../sessions/players.js";
import {
  announcePermissions,
  createSession,
  proveAgeAtGate,
  recordAgeProof,
  turnOn,
} from "../sessions/sessions.js";

interface AssuranceTerms {
  readonly requiredAge: number;
  readonly redirectUrl?: string | undefined;
  readonly facialAgeEstimation?: FacialAgeEstimation | undefined;
}

/** An age-assurance challenge comes with the verification that will decide it. */
export function createAssuranceChallenge(
  world: World,
  owner: Owner,
  values: NewChallenge,
  { requiredAge, ...pageOptions }: AssuranceTerms,
): ChallengeRow {
  const challenge = createChallenge(world, owner, values);
  world.store.verifications.insert({
    id: world.ids.uuid(),
    productId: owner.productId,
    mode: owner.mode,
    status: "PENDING",
    jurisdiction: challenge.jurisdiction,
    // A player who is too young for the product must not be told that the check passed.
    requiredAge: Math.max(
      requiredAge,
      minimumAgeFor(world, world.catalog.product(owner.productId), challenge.jurisdiction),
    ),
    challengeId: challenge.id,
    sessionId: null,
    subjectEmail: null,
    details: { methods: ["age-estimation-scan", "id-document"], attempts: [], disabled: [], ...pageOptions },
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
  return { digitalConsentAge, civilAge, requiredAge: row.requiredAge, today: world.clock.today() };
}

/** An age that k-ID itself verified. */
export function proofByKid(world: World, verifiedAge: number): AgeProof {
  const verifiedAt = timestampOf(world.clock.now());
  return {
    ageVerification: {
      verifiedAge,
      verifiedAt,
      platformName: KID_PLATFORM,
      declarationType: KID_DECLARATION,
    },
  };
}

interface VerifiedAge {
  readonly age: AgeRange;
  readonly dateOfBirth?: string | undefined;
  readonly jurisdiction?: string | undefined;
}

/** Passes the challenge if the verified age is enough, and fails it otherwise. */
export function settleAssurance(world: World, challenge: ChallengeRow, verified: VerifiedAge): ChallengeRow {
  const today = world.clock.today();
  const { low, high } = verified.age;
  // The session may have moved, or had its birth date corrected, since the challenge began.
  const child = childOf(world, challenge);
  const claimed = child?.dateOfBirth;
  // An estimate corrects a claimed age only downwards.
  const claimStands = claimed !== undefined && ageOn(claimed, today) <= high;
  const dateOfBirth = verified.dateOfBirth ?? (claimStands ? claimed : bornYearsAgo(low, today));
  const jurisdiction = verified.jurisdiction ?? child?.jurisdiction ?? challenge.jurisdiction;
  const minimumAge = minimumAgeFor(world, world.catalog.product(challenge.productId), jurisdiction);
  const verification = verificationOfChallenge(world, challenge);
  const isEnough = low >= verification.requiredAge && ageOn(dateOfBirth, today) >= minimumAge;
  // The verification says what its challenge says, also when that is decided from outside its page.
  const found = {
    method: verification.finding?.method ?? "id-document",
    age: verified.age,
    dob: verified.dateOfBirth,
    status: isEnough ? "PASS" : "FAIL",
  } as const;
  world.store.verifications.update(verification, completeVerdict(found, termsOf(world, verification)));
  if (!isEnough) return failChallenge(world, challenge);

  const proof = proofByKid(world, low);
  const corrected = (session: SessionRow): SessionRow =>
    world.store.sessions.update(session, { dateOfBirth, jurisdiction });
  if (challenge.sessionId === null) {
    if (challenge.kuid !== null) correctDateOfBirth(world, challenge.kuid, dateOfBirth);
    const earlier = sessionOfPlayer(world, challenge.kuid, challenge.productId);
    const session = earlier
      ? proveAgeAtGate(world, corrected(earlier), proof)
      : createSession(world, { ...challenge, jurisdiction, dateOfBirth, proof });
    return passChallenge(world, challenge, session, undefined);
  }

  const proved = recordAgeProof(
    world,
    corrected(existing(world.store.sessions, "session", challenge.sessionId)),
    proof,
  );
  if (proved.kuid !== null) correctDateOfBirth(world, proved.kuid, dateOfBirth);
  const unlocked = unlockedBy(proved.ageVerification?.verifiedAge, world.catalog.placeOf(proved));
  const session = turnOn(
    world,
    proved,
    unlocked.filter((name) => challenge.details.requestedPermissions?.includes(name)),
  );
  const passed = passChallenge(world, challenge, session, undefined);
  announcePermissions(world, session);
  return passed;
}
