import type { AgeProof } from "../../db/details.js";
import { invalidInput } from "../../lib/refusal.js";
import { type AgeClaim, ageOn, claimedDateOfBirth } from "../../rules/ages.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import type { Place } from "../../rules/jurisdictions.js";
import { type KnownAge, withSignal } from "../../rules/known-age.js";
import { readSignal, refuseAgeConflict, type SignalReading } from "../../rules/signals.js";
import type { PlatformAgeSignal } from "../../schemas/signal.js";
import { timestampOf } from "../../world/clock.js";
import type { World } from "../../world/world.js";
import { type Caller, ownerOf } from "../caller.js";
import { noteBirthDate, noteJurisdictionAges, noteSignalAge, noteSignalForm } from "../guesses/ages.js";
import { knownPlayer, standingVerification } from "../lookups.js";
import { otherSessionBackedBy } from "../sessions/sessions.js";

export function readCallersSignal(
  world: World,
  caller: Caller,
  place: Place,
  signal: PlatformAgeSignal | undefined,
): SignalReading | undefined {
  if (!signal) return undefined;
  const { verificationId: id } = signal;
  const verification = id === undefined ? undefined : standingVerification(world, ownerOf(caller), id);
  const reading = readSignal(signal, place, verification?.finding?.age);
  noteSignalForm(world, place, signal);
  if (reading?.proof) noteSignalAge(world, signal, reading);
  return reading;
}

/** A known player's stored birth date counts in place of a claim. */
export function describeAge(age: number, { kuid }: Pick<AgeSources, "kuid">): string {
  return kuid === undefined
    ? `The claimed age of ${age}`
    : `The age of ${age}, from the birth date stored for the kuid,`;
}

export function checkAgeConflict(
  world: World,
  place: Place,
  dateOfBirth: string | undefined,
  reading: SignalReading | undefined,
  describe = (age: number): string => `The session's age of ${age}`,
): void {
  if (place.product.ageConflictDetection && dateOfBirth !== undefined && reading) {
    const age = ageOn(dateOfBirth, world.clock.today());
    refuseAgeConflict(age, reading, place, describe(age));
  }
}

export interface AgeSources extends AgeClaim {
  readonly kuid?: string | undefined;
  readonly platformAgeSignal?: PlatformAgeSignal | undefined;
}

interface WeighedAge {
  readonly claimed: string | undefined;
  readonly reading: SignalReading | undefined;
  /** The one that counts, if any source gives one. */
  readonly known: KnownAge | undefined;
}

/** A known player's birth date beats the claim, and a signal can lower either or conflict with it. */
export function weighAge(world: World, caller: Caller, place: Place, sources: AgeSources): WeighedAge {
  const { kuid, platformAgeSignal } = sources;
  const today = world.clock.today();
  const claimed = claimedDateOfBirth(sources, today);
  const reading = readCallersSignal(world, caller, place, platformAgeSignal);
  const dateOfBirth = kuid === undefined ? claimed : knownPlayer(world, caller.mode, kuid).dateOfBirth;
  checkAgeConflict(world, place, dateOfBirth, reading, (age) => describeAge(age, sources));
  const own: KnownAge | undefined =
    dateOfBirth === undefined
      ? undefined
      : { dateOfBirth, ageSource: kuid === undefined ? "claimed" : "confirmed" };
  const known = reading ? withSignal(own, reading.ageLow, today) : own;
  if (known) noteJurisdictionAges(world, place, ageOn(known.dateOfBirth, today));
  if (kuid === undefined) noteBirthDate(world, place, sources.dateOfBirth);
  else if (claimed && own && ageOn(claimed, today) !== ageOn(own.dateOfBirth, today))
    world.guesses.note("kuid-birth-date");
  if (platformAgeSignal && reading && known !== own) noteSignalAge(world, platformAgeSignal, reading);
  return { claimed, reading, known };
}

function proofOf(world: World, { ageLow, proof }: SignalReading): AgeProof | undefined {
  if (!proof) return undefined;
  const { verificationId, ...source } = proof;
  const ageVerification = { verifiedAge: ageLow, verifiedAt: timestampOf(world.clock.now()), ...source };
  return { ageVerification, verificationId };
}

/** The proof in a signal, for a session of the caller's that exists or is about to. */
export function claimProof(
  world: World,
  caller: Caller,
  reading: SignalReading | undefined,
  sessionId: string | undefined,
): AgeProof | undefined {
  const proof = reading && proofOf(world, reading);
  if (
    proof?.verificationId &&
    otherSessionBackedBy(world, proof.verificationId, caller.product.id, sessionId)
  ) {
    const message =
      "platformAgeSignal.verificationId: it already backs another active session of this product";
    throw restingOn("unusable-verification", invalidInput(message));
  }
  return proof;
}
