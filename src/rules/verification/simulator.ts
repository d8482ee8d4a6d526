import { invalidInput } from "../../lib/refusal.js";
import { MAX_AGE } from "../../schemas/primitives.js";
import type { FacialAgeEstimation, Finding, VerificationMethod } from "../../schemas/verification.js";
import { ageCategoryOf, ageOn } from "../ages.js";
import { CPF_MINOR_AGE, type CpfHolder, holderOfCpf } from "./cpf.js";
import { completeVerdict, highestProvableAge, type Terms, type Verdict } from "./findings.js";
import { METHOD_TRAITS, type MethodPlan, reportedRange, traitsOf } from "./methods.js";

const ATTEMPTS_PER_METHOD = 3;
const CPF_ADULT_AGE = 18;
const YEARS_AN_ADULT = 12;
const YEARS_BEFORE_CONSENT = 3;

type Persona = "adult" | "teen" | "child";

export const PRESETS = ["adult", "teen", "child", "inconclusive", "fraudulent", "error"] as const;

/** What a tester makes a provider say. */
export type Simulation =
  | { readonly outcome: (typeof PRESETS)[number] }
  | { readonly outcome: "age"; readonly age: number }
  | { readonly outcome: "date"; readonly dateOfBirth: string }
  | { readonly outcome: "cpf"; readonly cpf: string };
export type Outcome = Simulation["outcome"];

/** An attempt that leaves the verification open, unless it was the last one. */
export type Setback = "inconclusive" | "fraudulent" | "error";

export interface SimulatorTerms extends Terms {
  readonly passIfOver: number;
  readonly failIfUnder: number;
}

export interface Attempts extends MethodPlan {
  readonly attempts: readonly VerificationMethod[];
  readonly disabled: readonly VerificationMethod[];
}

/** Both default to the criterion. `floor` is the lowest age that may pass, whatever the caller asked. */
export function facialThresholds(
  requiredAge: number,
  { passIfOver, failIfUnder = requiredAge }: FacialAgeEstimation = {},
  floor = 0,
): Pick<SimulatorTerms, "passIfOver" | "failIfUnder"> {
  const passing = Math.max(floor, passIfOver ?? Math.max(requiredAge, failIfUnder));
  return { passIfOver: passing, failIfUnder: Math.min(failIfUnder, passing) };
}

/** The adult always passes. A jurisdiction with no years in a category has no persona for it. */
export function personaAges(terms: SimulatorTerms): ReadonlyMap<Persona, number> {
  const { digitalConsentAge, civilAge, requiredAge, passIfOver } = terms;
  const adult = Math.min(MAX_AGE, Math.max(civilAge + YEARS_AN_ADULT, requiredAge, passIfOver));
  const ages = new Map<Persona, number>([["adult", adult]]);
  if (digitalConsentAge < civilAge) ages.set("teen", Math.floor((digitalConsentAge + civilAge - 1) / 2));
  if (digitalConsentAge > 0) ages.set("child", Math.max(0, digitalConsentAge - YEARS_BEFORE_CONSENT));
  return ages;
}

export function outcomesOf(method: VerificationMethod, terms: SimulatorTerms): Outcome[] {
  const { adultsOnly, learns } = METHOD_TRAITS[method];
  if (adultsOnly) return ["adult", "inconclusive", "error"];
  const custom: Outcome[] = learns === "estimate" ? ["age"] : ["age", "date"];
  if (method === "cpf") custom.push("cpf");
  return [...personaAges(terms).keys(), ...custom, "inconclusive", "fraudulent", "error"];
}

/** Fallbacks join after the first attempt: one that leaves a verification open gave no age. */
export function offeredMethods({
  methods,
  fallbacks = [],
  attempts,
}: Attempts): readonly VerificationMethod[] {
  return attempts.length > 0 ? methods : methods.filter((method) => !fallbacks.includes(method));
}

/** The method of a dictated result that names none: the first on offer that can find any age, or a date if needed. */
export function usualMethod(state: Attempts, needsDate: boolean): VerificationMethod {
  const offered = offeredMethods(state);
  const fitting = offered.find((method) =>
    needsDate ? METHOD_TRAITS[method].learns === "date" : !METHOD_TRAITS[method].adultsOnly,
  );
  return fitting ?? offered[0] ?? "id-document";
}

export function attemptsLeft(state: Attempts, method: VerificationMethod): number {
  const { attempts, disabled } = state;
  if (!offeredMethods(state).includes(method) || disabled.includes(method)) return 0;
  return ATTEMPTS_PER_METHOD - attempts.filter((used) => used === method).length;
}

/** The failure that ends a verification once no method has an attempt left. */
export function exhaustion(state: Attempts): Verdict | undefined {
  if (state.methods.some((method) => attemptsLeft(state, method) > 0)) return undefined;
  const failureReason = state.disabled.length > 0 ? "fraudulent-activity-detected" : "max-attempts-exceeded";
  return { status: "FAIL", finding: { failureReason } };
}

function judgeAge(
  method: VerificationMethod,
  age: number,
  dob: string | undefined,
  terms: SimulatorTerms,
): Verdict | "inconclusive" {
  const { learns, adultsOnly } = METHOD_TRAITS[method];
  if (terms.requiredAge > highestProvableAge(method, terms)) return "inconclusive";
  if (adultsOnly) return completeVerdict({ method, status: "PASS" }, terms);
  const found = { method, age: reportedRange(method, age, terms.requiredAge), dob };
  if (learns !== "estimate") return completeVerdict(found, terms);
  if (age >= terms.passIfOver) return completeVerdict({ ...found, status: "PASS" }, terms);
  return age < terms.failIfUnder ? completeVerdict({ ...found, status: "FAIL" }, terms) : "inconclusive";
}

/** The register only shows that a minor is no adult, which decides nothing below a criterion of 18. */
function judgeCpf(holder: CpfHolder, terms: SimulatorTerms): Verdict | Setback {
  if (holder === "adult") return judge("cpf", { outcome: "adult" }, terms);
  if (holder === "irregular" || terms.requiredAge < CPF_ADULT_AGE) return "inconclusive";
  return judgeAge("cpf", CPF_MINOR_AGE, undefined, terms);
}

/** What one attempt comes to. A simulated date must be a whole one. */
export function judge(
  method: VerificationMethod,
  simulation: Simulation,
  terms: SimulatorTerms,
): Verdict | Setback {
  if (!outcomesOf(method, terms).includes(simulation.outcome)) {
    throw invalidInput(`${METHOD_TRAITS[method].label} does not offer that outcome`);
  }
  switch (simulation.outcome) {
    case "age":
      return judgeAge(method, simulation.age, undefined, terms);
    case "date":
      return judgeAge(method, ageOn(simulation.dateOfBirth, terms.today), simulation.dateOfBirth, terms);
    case "cpf":
      return judgeCpf(holderOfCpf(simulation.cpf), terms);
    case "adult":
    case "teen":
    case "child":
      return judgeAge(method, personaAges(terms).get(simulation.outcome) ?? 0, undefined, terms);
    default:
      return simulation.outcome;
  }
}

/** An earlier finding under today's criterion. Nothing, if its range lies on both sides of that. */
export function judgeAgain({ method, age, dob }: Finding, terms: Terms): Verdict | undefined {
  if (!method || !age) return undefined;
  if (dob) return completeVerdict({ method, dob }, terms);
  if (age.low < terms.requiredAge && age.high >= terms.requiredAge) return undefined;
  const highest = highestProvableAge(method, terms);
  if (terms.requiredAge > highest) return undefined;
  const provesAdult = traitsOf(method).adultsOnly && age.low >= terms.requiredAge;
  const ageCategory = provesAdult ? ageCategoryOf(highest, terms) : undefined;
  return completeVerdict({ method, age: { ...age, low: Math.min(age.low, highest) }, ageCategory }, terms);
}
