import { invalidField } from "../lib/parse.js";
import { invalidInput, quoted } from "../lib/refusal.js";
import { MAX_AGE } from "../schemas/primitives.js";
import type { AgeCategory, AgeStatus } from "../schemas/session.js";
import { restingOn } from "./guessed-refusals.js";

export interface AgeBounds {
  readonly digitalConsentAge: number;
  readonly civilAge: number;
}

export interface AgeClaim {
  readonly dateOfBirth?: string | undefined;
  readonly age?: number | undefined;
}

/** Dates are `YYYY-MM-DD` in UTC, which compare as text. That alone makes 29 February age on 1 March. */
export function ageOn(dateOfBirth: string, today: string): number {
  const years = Number(today.slice(0, 4)) - Number(dateOfBirth.slice(0, 4));
  // The clock can be set back to before a stored birth date.
  return Math.max(0, today.slice(5) < dateOfBirth.slice(5) ? years - 1 : years);
}

function daysIn(year: number, month: number): number {
  return new Date(Date.UTC(year, month, 0)).getUTCDate();
}

export function bornYearsAgo(age: number, today: string): string {
  const year = Number(today.slice(0, 4)) - age;
  const day = today.slice(5);
  return `${year}-${day === "02-29" && daysIn(year, 2) === 28 ? "02-28" : day}`;
}

/** A partial date means its last day, the youngest reading, or today if that is earlier. */
export function resolveDateOfBirth(text: string, today: string, field = "dateOfBirth"): string {
  const refuse = (cause: string): Error =>
    restingOn("invalid-age", invalidField(field.split("."), `${quoted(text)} ${cause}`));
  const [year = 0, month = 12, givenDay] = text.split("-").map(Number);
  const day = givenDay ?? daysIn(year, month);
  if (!/^\d{4}(-\d\d){0,2}$/.test(text) || month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) {
    throw refuse("is not a real date");
  }
  if (text > today) throw refuse("is in the future");
  const last = `${text.slice(0, 4)}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
  const date = last > today ? today : last;
  if (ageOn(date, today) > MAX_AGE) throw refuse(`is more than ${MAX_AGE} years ago`);
  return date;
}

export function claimedDateOfBirth(claim: AgeClaim, today: string): string | undefined {
  if (claim.dateOfBirth !== undefined && claim.age !== undefined) {
    throw invalidInput("Provide either dateOfBirth or age, not both");
  }
  if (claim.dateOfBirth !== undefined) return resolveDateOfBirth(claim.dateOfBirth, today);
  return claim.age === undefined ? undefined : bornYearsAgo(claim.age, today);
}

export function ageCategoryOf(age: number, bounds: AgeBounds): AgeCategory {
  if (age < bounds.digitalConsentAge) return "digital-minor";
  return age < bounds.civilAge ? "digital-youth" : "adult";
}

const AGE_STATUS: Readonly<Record<AgeCategory, AgeStatus>> = {
  "digital-minor": "DIGITAL_MINOR",
  "digital-youth": "DIGITAL_YOUTH",
  adult: "LEGAL_ADULT",
};

export function ageBandOf(
  age: number,
  bounds: AgeBounds,
): { ageStatus: AgeStatus; ageCategory: AgeCategory } {
  const ageCategory = ageCategoryOf(age, bounds);
  return { ageStatus: AGE_STATUS[ageCategory], ageCategory };
}

/** The top of an open-ended range, in platform signals and verification results. */
export const OPEN_ENDED_AGE = 100;

export function rangeOfCategory(category: AgeCategory, bounds: AgeBounds): { low: number; high: number } {
  const span = (low: number, high: number): { low: number; high: number } => ({
    low,
    high: Math.max(low, high),
  });
  if (category === "digital-minor") return span(0, bounds.digitalConsentAge - 1);
  if (category === "digital-youth") return span(bounds.digitalConsentAge, bounds.civilAge - 1);
  return span(bounds.civilAge, OPEN_ENDED_AGE);
}
