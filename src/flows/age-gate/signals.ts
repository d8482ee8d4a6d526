import type { AgeProof } from "../../db/details.js";
import { invalidInput } from "../../lib/refusal.js";
import { type AgeClaim, ageOn, bornYearsAgo, claimedDateOfBirth } from "../../rules/ages.js";
import type { Place } from "../../rules/jurisdictions.js";
import { readSignal, refuseAgeConflict, type SignalReading } from "../../rules/signals.js";
import type { PlatformAgeSignal } from "../../schemas/signal.js";
import type { AgeRange } from "../../schemas/verification.js";
import { timestampOf } from "../../world/clock.js";
import type { World } from "../../world/world.js";
import type { Caller } from "../caller.js";
import { knownPlayer } from "../lookups.js";
import { otherSessionBackedBy } from "../sessions/sessions.js";

function verifiedRange(
  world: World,
  caller: Caller,
  verificationId: string | undefined,
): AgeRange | undefined {
  const row = verificationId === undefined ? undefined : world.store.verifications.find(verificationId);
  if (row?.status !== "PASS" || row.revokedFor !== null || row.mode !== caller.mode) return undefined;
  const isOurs = world.catalog.product(row.productId).organizationId === caller.product.organizationId;
  return isOurs ? row.finding?.age : undefined;
}

export function readCallersSignal(
  world: World,
  caller: Caller,
  place: Place,
  signal: PlatformAgeSignal | undefined,
): SignalReading | undefined {
  return signal && readSignal(signal, place, verifiedRange(world, caller, signal.verificationId));
}

export function checkAgeConflict(
  world: World,
  place: Place,
  dateOfBirth: string | undefined,
  reading: SignalReading | undefined,
): void {
  if (place.product.ageConflictDetection && dateOfBirth !== undefined && reading) {
    refuseAgeConflict(ageOn(dateOfBirth, world.clock.today()), reading, place);
  }
}

/** The lower of the claimed age and the signal's counts. */
function youngerOf(
  world: World,
  claimed: string | undefined,
  reading: SignalReading | undefined,
): string | undefined {
  if (!reading) return claimed;
  const today = world.clock.today();
  const claimStands = claimed !== undefined && ageOn(claimed, today) <= reading.ageLow;
  return claimStands ? claimed : bornYearsAgo(reading.ageLow, today);
}

export interface AgeSources extends AgeClaim {
  readonly kuid?: string | undefined;
  readonly platformAgeSignal?: PlatformAgeSignal | undefined;
}

interface WeighedAge {
  readonly claimed: string | undefined;
  readonly reading: SignalReading | undefined;
  /** The one that counts, if any source gives one. */
  readonly dateOfBirth: string | undefined;
}

/** A known player's birth date beats the claim, and a signal can lower either or conflict with it. */
export function weighAge(world: World, caller: Caller, place: Place, sources: AgeSources): WeighedAge {
  const { kuid, platformAgeSignal } = sources;
  const claimed = claimedDateOfBirth(sources, world.clock.today());
  const reading = readCallersSignal(world, caller, place, platformAgeSignal);
  const known = kuid === undefined ? claimed : knownPlayer(world, caller.mode, kuid).dateOfBirth;
  checkAgeConflict(world, place, known, reading);
  return { claimed, reading, dateOfBirth: youngerOf(world, known, reading) };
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
    throw invalidInput(
      "platformAgeSignal.verificationId: it already backs another active session of this product",
    );
  }
  return proof;
}
