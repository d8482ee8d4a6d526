// Which guesses an answer about an age rests on.
import { DAY_MS } from "../../lib/limits.js";
import { type Gate, minimumAgeOf, treatsAlike } from "../../rules/access.js";
import { ageOn } from "../../rules/ages.js";
import { JURISDICTION_TABLE } from "../../rules/jurisdiction-table.js";
import { countryOf, type Place } from "../../rules/jurisdictions.js";
import { hasCategories, KID_PLATFORM, type SignalReading } from "../../rules/signals.js";
import type { SeedProduct } from "../../schemas/seed.js";
import type { PlatformAgeSignal } from "../../schemas/signal.js";
import type { World } from "../../world/world.js";

/** A younger player is a minor everywhere, and an older one an adult. */
const DISPUTED_AGES = { low: 13, high: 20 };

type Market = Pick<Place, "product" | "jurisdiction">;

function overrideOf({ product, jurisdiction }: Market): SeedProduct["jurisdictions"][string] {
  return { ...product.jurisdictions[countryOf(jurisdiction)], ...product.jurisdictions[jurisdiction] };
}

/** With an age, only the treatment of that age is in question. */
export function noteJurisdictionAges(world: World, market: Market, age?: number): void {
  if (age !== undefined && (age < DISPUTED_AGES.low || age > DISPUTED_AGES.high)) return;
  const row = JURISDICTION_TABLE[market.jurisdiction] ?? JURISDICTION_TABLE[countryOf(market.jurisdiction)];
  if (row === JURISDICTION_TABLE.US || row === JURISDICTION_TABLE.BR) return;
  const { digitalConsentAge, civilAge } = overrideOf(market);
  if (digitalConsentAge === undefined || civilAge === undefined) world.guesses.note("jurisdiction-ages");
}

export function noteRequirements(world: World, gate: Gate): void {
  const { place } = gate;
  if (minimumAgeOf(gate) > place.minimumAge) world.guesses.note("essential-minimum-age");
  noteJurisdictionAges(world, place);
  const { shouldDisplay, ageAssuranceRequired, ageCollectionMethods } = overrideOf(place);
  if ([shouldDisplay, ageAssuranceRequired, ageCollectionMethods].includes(undefined))
    world.guesses.note("requirements-defaults");
}

export function noteBirthDate(world: World, place: Place, given: string | undefined): void {
  if (given === undefined) return;
  if (given.length < "YYYY-MM-DD".length) {
    world.guesses.note("partial-birth-date");
    return;
  }
  // Most calls end here, and are spared the dates below. A gap of 27 or more can span the end of a month.
  const gap = Math.abs(Number(given.slice(8)) - Number(world.clock.today().slice(8)));
  if (gap > 1 && gap < 27) return;
  const ageIn = (ms: number): number =>
    ageOn(given, new Date(world.clock.now() + ms).toISOString().slice(0, 10));
  const [yesterday, tomorrow] = [ageIn(-DAY_MS), ageIn(DAY_MS)];
  if (yesterday !== tomorrow && !treatsAlike({ place, essential: undefined }, yesterday, tomorrow))
    world.guesses.note("birthday-boundary");
}

export function noteSignalForm(
  world: World,
  place: Place,
  { name, category, ageLow }: PlatformAgeSignal,
): void {
  if (category !== undefined) noteJurisdictionAges(world, place);
  const isGuess =
    category === undefined
      ? ageLow !== undefined && name !== KID_PLATFORM && hasCategories(name)
      : place.digitalConsentAge === place.civilAge;
  if (isGuess) world.guesses.note("signal-categories");
}

/** For a signal whose age counts. */
export function noteSignalAge(world: World, signal: PlatformAgeSignal, reading: SignalReading): void {
  const isOneAge = signal.ageLow === reading.ageLow && signal.ageHigh === reading.ageLow;
  if (!isOneAge) world.guesses.note("signal-age-low");
}
