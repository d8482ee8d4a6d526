import type { Product } from "../schemas/seed.js";
import { ageCategoryOf } from "./ages.js";
import { type Place, placeOf } from "./jurisdictions.js";
import { managerOf, NO_CHOICES, permissionsOf } from "./permissions.js";

/** One product in one jurisdiction, with the essential product that it cannot be used without. */
export interface Gate {
  readonly place: Place;
  readonly essential: Place | undefined;
}

export function gateAt(
  product: Product,
  jurisdiction: string,
  findProduct: (id: number) => Product | undefined,
): Gate {
  const essential =
    product.essentialProductId === undefined ? undefined : findProduct(product.essentialProductId);
  return { place: placeOf(product, jurisdiction), essential: essential && placeOf(essential, jurisdiction) };
}

export interface Applicant {
  readonly age: number;
  /** A parent consented to this product. */
  readonly consented: boolean;
  readonly verifiedAge?: number | undefined;
}

export type Need = "prohibited" | "consent" | "assurance" | "nothing";

function ownMinimumAge({ minimumAge, permissions }: Place): number {
  return permissions.reduce(
    (highest, settings) => (settings.essential ? Math.max(highest, settings.minimumAge ?? 0) : highest),
    minimumAge,
  );
}

function ownAccessAge(place: Place): number {
  return place.permissions.reduce((highest, settings) => {
    const { essential, thresholdAge = 0 } = settings;
    const needsGuardian = essential && managerOf(settings, place, thresholdAge - 1) === "GUARDIAN";
    return needsGuardian ? Math.max(highest, thresholdAge) : highest;
  }, place.digitalConsentAge);
}

/** Below this age the product, its essential product or an essential permission of either is prohibited. */
export function minimumAgeOf({ place, essential }: Gate): number {
  return Math.max(ownMinimumAge(place), essential ? ownMinimumAge(essential) : 0);
}

/** Which setting gives the minimum age, in words. */
export function describeMinimumAge(gate: Gate): string {
  const age = minimumAgeOf(gate);
  const place = gate.essential && ownMinimumAge(gate.place) < age ? gate.essential : gate.place;
  const product = `${place === gate.place ? "product" : "the essential product"} ${place.product.id}`;
  if (place.minimumAge === age) return `the minimum age of ${product}, which is ${age} there`;
  const permission = place.permissions.find(({ essential, minimumAge }) => essential && minimumAge === age);
  return `the minimum age of the essential permission ${permission?.name} of ${product}, which is ${age} there`;
}

/** From this age no parent is needed: it is past the consent age, and no guardian manages an essential permission. */
export function accessAgeOf({ place, essential }: Gate): number {
  return Math.max(ownAccessAge(place), essential ? ownAccessAge(essential) : 0);
}

/** What a player still needs for a session. Every path that makes one, or changes its age or place, asks this. */
export function needOf(gate: Gate, { age, consented, verifiedAge = -1 }: Applicant): Need {
  if (age < minimumAgeOf(gate)) return "prohibited";
  if (consented) return "nothing";
  const accessAge = accessAgeOf(gate);
  if (age < accessAge) return "consent";
  return gate.place.automaticAgeAssurance && verifiedAge < accessAge ? "assurance" : "nothing";
}

/** Whether two ages get the same category, the same answer at the gate and the same permissions. */
export function treatsAlike(gate: Gate, first: number, second: number): boolean {
  const treatmentOf = (age: number): string =>
    JSON.stringify([
      ageCategoryOf(age, gate.place),
      needOf(gate, { age, consented: false }),
      permissionsOf(gate.place, { age, choices: NO_CHOICES }),
    ]);
  return treatmentOf(first) === treatmentOf(second);
}
