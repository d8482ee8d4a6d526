import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { invalidInput } from "../../lib/refusal.js";
import { ageOn } from "../../rules/ages.js";
import { placeOf } from "../../rules/jurisdictions.js";
import { needsConsent } from "../../rules/permissions.js";
import type { World } from "../../world/world.js";
import { type Caller, ownerOf } from "../caller.js";
import { createChallenge } from "../challenges/challenges.js";
import { sessionOfPlayer } from "../lookups.js";
import { minimumAgeFor } from "../minimum-age.js";
import { createSession, proveAgeAtGate } from "../sessions/sessions.js";
import { createAssuranceChallenge } from "../verification/assurance.js";
import { type AgeSources, claimProof, weighAge } from "./signals.js";

interface AgeCheck extends AgeSources {
  readonly jurisdiction: string;
}

type AgeCheckOutcome =
  | { readonly status: "PROHIBITED" }
  | { readonly status: "PASS"; readonly session: SessionRow }
  | { readonly status: "CHALLENGE"; readonly challenge: ChallengeRow };

/** `redirectUrl` is where an age-assurance page goes when it ends. */
export function checkAge(
  world: World,
  caller: Caller,
  check: AgeCheck,
  redirectUrl?: string,
): AgeCheckOutcome {
  const { jurisdiction, kuid = null } = check;
  const today = world.clock.today();
  const place = placeOf(caller.product, jurisdiction);
  const { reading, dateOfBirth } = weighAge(world, caller, place, check);
  if (dateOfBirth === undefined) {
    throw invalidInput(
      check.platformAgeSignal
        ? "platformAgeSignal.verificationId: it names no passed verification of your organization, and no other age was given"
        : "One of dateOfBirth, age, kuid or platformAgeSignal must be provided",
    );
  }

  const age = ageOn(dateOfBirth, today);
  if (age < minimumAgeFor(world, caller.product, jurisdiction)) return { status: "PROHIBITED" };

  const session = sessionOfPlayer(world, kuid, caller.product.id);
  const proof = claimProof(world, caller, reading, session?.id);
  if (session) return { status: "PASS", session: proof ? proveAgeAtGate(world, session, proof) : session };

  const owner = ownerOf(caller);
  const player = { jurisdiction, dateOfBirth, kuid };
  if (needsConsent(place, age)) {
    const values = { type: "CHALLENGE_PARENTAL_CONSENT", details: { proof }, ...player } as const;
    return { status: "CHALLENGE", challenge: createChallenge(world, owner, values) };
  }
  if (place.automaticAgeAssurance && (proof?.ageVerification.verifiedAge ?? -1) < place.digitalConsentAge) {
    const values = { ...player, type: "CHALLENGE_AGE_GATE_AGE_ASSURANCE", details: {} } as const;
    const assurance = { requiredAge: place.digitalConsentAge, redirectUrl };
    return { status: "CHALLENGE", challenge: createAssuranceChallenge(world, owner, values, assurance) };
  }
  return { status: "PASS", session: createSession(world, { ...owner, ...player, proof }) };
}
