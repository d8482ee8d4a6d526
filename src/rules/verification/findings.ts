import { invalidInput } from "../../lib/refusal.js";
import type { FinalStatus } from "../../schemas/challenge.js";
import { MAX_AGE } from "../../schemas/primitives.js";
import type { AgeRange, Finding, ReportedMethod } from "../../schemas/verification.js";
import {
  type AgeBounds,
  ageCategoryOf,
  ageOn,
  bornYearsAgo,
  OPEN_ENDED_AGE,
  rangeOfCategory,
} from "../ages.js";
import { restingOn } from "../guessed-refusals.js";
import { reportedRange, traitsOf } from "./methods.js";

export interface Verdict {
  readonly status: FinalStatus;
  readonly finding: Finding;
}

export interface Terms extends AgeBounds {
  readonly requiredAge: number;
  /** The criterion was given as a number, and not as a category. */
  readonly isExactCriterion?: boolean | undefined;
  readonly today: string;
}

export const CARD_AGE = 18;

/** A card or an email address shows an age of 18, or the civil age where a call asks for an adult. */
export function highestProvableAge(method: ReportedMethod, terms: Terms): number {
  if (!traitsOf(method).adultsOnly) return MAX_AGE;
  const asksForAdult = !terms.isExactCriterion && terms.requiredAge === terms.civilAge;
  return asksForAdult ? Math.max(CARD_AGE, terms.civilAge) : CARD_AGE;
}

function fittingRange(given: Finding, passes: boolean, method: ReportedMethod, terms: Terms): AgeRange {
  const { low, high } = given.ageCategory
    ? rangeOfCategory(given.ageCategory, terms)
    : { low: 0, high: Infinity };
  const age = Math.min(high, Math.max(low, passes ? terms.requiredAge : terms.requiredAge - 1));
  // A range that only names the threshold could leave the given category.
  const isLoose = given.ageCategory !== undefined && traitsOf(method).learns === "threshold";
  if (isLoose) return passes ? { low: age, high: Math.max(age, OPEN_ENDED_AGE) } : { low, high: age };
  const range = reportedRange(method, age, terms.requiredAge);
  return passes ? range : { low: range.low, high: age };
}

/** Completes a partly given result with values that fit the criteria, under the result's field rules. */
export function completeVerdict(
  given: Finding & { readonly method: ReportedMethod; readonly status?: FinalStatus | undefined },
  terms: Terms,
): Verdict {
  const { failureReason, method } = given;
  if (given.age && given.age.low > given.age.high) throw invalidInput("age: low must not be above high");
  if (given.status === "PASS" && failureReason) throw invalidInput("failureReason: only a FAIL can have one");
  if (failureReason && failureReason !== "age-criteria-not-met")
    return { status: "FAIL", finding: { failureReason } };

  const { learns, adultsOnly } = traitsOf(method);
  const exactAge = given.dob === undefined ? undefined : ageOn(given.dob, terms.today);
  const stated =
    given.age ?? (exactAge === undefined ? undefined : reportedRange(method, exactAge, terms.requiredAge));
  const oldest =
    stated?.low ?? (given.ageCategory ? rangeOfCategory(given.ageCategory, terms).high : Infinity);
  const status = given.status ?? (failureReason || oldest < terms.requiredAge ? "FAIL" : "PASS");
  const highest = highestProvableAge(method, terms);
  if (status === "PASS" && terms.requiredAge > highest) {
    const message = `method: ${method} proves an age of ${highest}, so it cannot pass a criterion of ${terms.requiredAge}`;
    throw restingOn("threshold-results", invalidInput(message));
  }
  const age = stated ?? fittingRange(given, status === "PASS", method, terms);
  const givesDate = learns === "date" && age.low === age.high;
  const provesAdult = adultsOnly && status === "PASS" && stated === undefined;
  return {
    status,
    finding: {
      failureReason: status === "FAIL" ? "age-criteria-not-met" : undefined,
      method,
      age,
      ageCategory: given.ageCategory ?? ageCategoryOf(provesAdult ? highest : age.low, terms),
      dob: givesDate ? (given.dob ?? bornYearsAgo(age.low, terms.today)) : undefined,
    },
  };
}
