import type { AgeSource } from "../schemas/session.js";
import type { AgeRange } from "../schemas/verification.js";
import { type Gate, treatsAlike } from "./access.js";
import { ageOn, bornYearsAgo, OPEN_ENDED_AGE } from "./ages.js";

/** A birth date, and who says that it is so. */
export interface KnownAge {
  readonly dateOfBirth: string;
  readonly ageSource: AgeSource;
}

/** What a verification found. Only a document or a register gives a date. */
export interface ProvedAge {
  readonly age: AgeRange;
  readonly dateOfBirth?: string | undefined;
}

/** A parent or a document vouches for it, so no derived date may take its place in a session. */
export function isWellFounded({ ageSource }: KnownAge): boolean {
  return ageSource === "confirmed" || ageSource === "verified";
}

/** The mock made the date up, from the lowest age of a range. */
export function isDerived({ ageSource }: KnownAge): boolean {
  return ageSource === "signalled" || ageSource === "estimated";
}

/** The lower of a player's age and a signal's counts. */
export function withSignal(known: KnownAge | undefined, ageLow: number, today: string): KnownAge {
  if (known && ageOn(known.dateOfBirth, today) <= ageLow) return known;
  return { dateOfBirth: bornYearsAgo(ageLow, today), ageSource: "signalled" };
}

/** The age that counts once a verification has passed. */
export function withProof(known: KnownAge, proved: ProvedAge, gate: Gate, today: string): KnownAge {
  const age = ageOn(known.dateOfBirth, today);
  if (proved.dateOfBirth !== undefined) {
    const provedAge = ageOn(proved.dateOfBirth, today);
    const isStricter =
      known.ageSource === "signalled" && age < provedAge && !treatsAlike(gate, age, provedAge);
    return isStricter ? known : { dateOfBirth: proved.dateOfBirth, ageSource: "verified" };
  }
  const { low, high } = proved.age;
  // An open-ended range says nothing against a higher age. An estimate does, where the difference matters.
  const stands = age <= low || high >= OPEN_ENDED_AGE || (age <= high && treatsAlike(gate, age, low));
  return stands ? known : { dateOfBirth: bornYearsAgo(low, today), ageSource: "estimated" };
}
