import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { invalidInput } from "../../lib/refusal.js";
import { describeMinimumAge, needOf } from "../../rules/access.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import { placeOf } from "../../rules/jurisdictions.js";
import { verifiedAgeOf } from "../../rules/signals.js";
import type { World } from "../../world/world.js";
import { ageOf, gateOf } from "../access.js";
import { type Caller, ownerOf } from "../caller.js";
import { createChallenge } from "../challenges/challenges.js";
import { sessionOfPlayer } from "../lookups.js";
import { createSession, proveAgeAtGate } from "../sessions/sessions.js";
import { createAssuranceChallenge } from "../verification/assurance.js";
import { type AgeSources, claimProof, describeAge, weighAge } from "./signals.js";

interface AgeCheck extends AgeSources {
  readonly jurisdiction: string;
}

export type AgeCheckOutcome =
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
  const { reading, known } = weighAge(world, caller, placeOf(caller.product, jurisdiction), check);
  if (!known) {
    if (!check.platformAgeSignal)
      throw invalidInput("One of dateOfBirth, age, kuid or platformAgeSignal must be provided");
    const message =
      "platformAgeSignal.verificationId: it names no passed verification of your organization, and no other age was given";
    throw restingOn("unusable-verification", invalidInput(message));
  }

  const owner = ownerOf(caller);
  // Spreads come last: V8 is many times slower to add keys after one.
  const player = { jurisdiction, kuid, ...known };
  const applicant = { age: ageOf(world, known), consented: false, verifiedAge: verifiedAgeOf(reading) };
  const gate = gateOf(world, { jurisdiction, ...owner });
  const need = needOf(gate, applicant);
  if (need === "prohibited") {
    const source =
      known.ageSource === "signalled"
        ? `The signal's ageLow of ${applicant.age}`
        : describeAge(applicant.age, check);
    caller.explain?.(`${source} counted, and is below ${describeMinimumAge(gate)}.`);
    if (applicant.age >= Math.max(gate.place.minimumAge, gate.essential?.minimumAge ?? 0))
      world.guesses.note("essential-minimum-age");
    return { status: "PROHIBITED" };
  }

  const session = sessionOfPlayer(world, kuid, caller.product.id);
  const proof = claimProof(world, caller, reading, session?.id);
  if (kuid !== null) world.guesses.note(session ? "kuid-has-session" : "kuid-new-product");
  if (session) {
    if (known.ageSource === "signalled") world.guesses.note("signal-keeps-birth-date");
    return { status: "PASS", session: proof ? proveAgeAtGate(world, session, proof) : session };
  }

  switch (need) {
    case "consent": {
      const values = { type: "CHALLENGE_PARENTAL_CONSENT", details: { proof }, ...player } as const;
      return { status: "CHALLENGE", challenge: createChallenge(world, owner, values) };
    }
    case "assurance": {
      const values = { type: "CHALLENGE_AGE_GATE_AGE_ASSURANCE", details: {}, ...player } as const;
      return {
        status: "CHALLENGE",
        challenge: createAssuranceChallenge(world, owner, values, { redirectUrl }),
      };
    }
    case "nothing":
      if (check.age !== undefined && known.ageSource === "claimed") world.guesses.note("age-as-birth-date");
      if (gate.essential || caller.product.bundledProductIds.length > 0)
        world.guesses.note("pass-makes-one-session");
      return {
        status: "PASS",
        session: createSession(world, { ...owner, ...player, consented: false, proof }),
      };
  }
}
