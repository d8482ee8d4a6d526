import { MAX_AGE } from "../../schemas/primitives.js";
import type { MethodLists } from "../../schemas/seed.js";
import {
  type AgeRange,
  appealMethodSchema,
  type ReportedMethod,
  trustedAdultMethodSchema,
  type VerificationMethod,
} from "../../schemas/verification.js";
import { OPEN_ENDED_AGE } from "../ages.js";
import { countryOf, type Place } from "../jurisdictions.js";

interface MethodTraits {
  readonly label: string;
  /** What it learns: a birth date, an estimate a few years wide, or only that a threshold is met. */
  readonly learns: "date" | "estimate" | "threshold";
  /** As named in the browser's `Verification.Result`. */
  readonly provider: string;
  /** It can prove that someone is an adult, and nothing else. */
  readonly adultsOnly?: true;
  /** The one country where it is offered, if it is regional. */
  readonly country?: string;
}

export const METHOD_TRAITS: Readonly<Record<VerificationMethod, MethodTraits>> = {
  "age-estimation-scan": { label: "Facial age estimation", learns: "estimate", provider: "privately" },
  "id-document": { label: "ID document", learns: "date", provider: "veratad" },
  "age-key": { label: "AgeKey", learns: "threshold", provider: "kid-mock" },
  "credit-card": { label: "Credit card", learns: "threshold", provider: "kid-mock", adultsOnly: true },
  "email-estimation": {
    label: "Email estimation",
    learns: "threshold",
    provider: "kid-mock",
    adultsOnly: true,
  },
  "age-attestation": { label: "Attestation by an adult", learns: "date", provider: "kid-mock" },
  "social-security-number": {
    label: "Social Security number",
    learns: "date",
    provider: "kid-mock",
    country: "US",
  },
  "connect-id": { label: "ConnectID", learns: "threshold", provider: "kid-mock", country: "AU" },
  singpass: { label: "Singpass", learns: "date", provider: "kid-mock", country: "SG" },
  "korean-real-name": {
    label: "Korean real-name check",
    learns: "date",
    provider: "kid-mock",
    country: "KR",
  },
  privy: { label: "Privy", learns: "date", provider: "kid-mock", country: "ID" },
  cpf: { label: "CPF", learns: "date", provider: "kid-mock", country: "BR" },
};

export function traitsOf(method: ReportedMethod): MethodTraits {
  return METHOD_TRAITS[method === "age-estimation" ? "age-estimation-scan" : method];
}

const ESTIMATE_WIDTH = 4;

/** The range that a method reports for someone of this age. */
export function reportedRange(method: ReportedMethod, age: number, requiredAge: number): AgeRange {
  const { learns } = traitsOf(method);
  if (learns === "date") return { low: age, high: age };
  if (learns === "estimate") return { low: age, high: Math.min(age + ESTIMATE_WIDTH, MAX_AGE) };
  return age < requiredAge
    ? { low: 0, high: requiredAge - 1 }
    : { low: requiredAge, high: Math.max(requiredAge, OPEN_ENDED_AGE) };
}

interface MethodSource {
  readonly methods: readonly VerificationMethod[];
  /** The product's list that takes their place. A call without one gets its methods wherever the player is. */
  readonly list?: keyof MethodLists;
}

export interface VerificationKind extends MethodSource {
  readonly summary: string;
  readonly adultByDefault?: true;
  readonly takesScenario?: true;
}

const EVERY_METHOD = Object.keys(METHOD_TRAITS) as VerificationMethod[];

export const ASSURANCE_CHALLENGE: MethodSource = {
  methods: ["age-estimation-scan", "id-document"],
  list: "ageAssurance",
};

/** The eleven ways to start a verification, by the last part of their paths. */
export const VERIFICATION_KINDS: Readonly<Record<string, VerificationKind>> = {
  "perform-access-age-verification": {
    summary: "Verify an age by any method",
    methods: EVERY_METHOD,
    list: "ageAssurance",
  },
  "perform-trusted-adult-verification": {
    summary: "Verify that a parent or guardian is an adult",
    methods: EVERY_METHOD.filter((method) => trustedAdultMethodSchema.safeParse(method).success),
    list: "trustedAdult",
    adultByDefault: true,
  },
  "perform-age-appeal": {
    summary: "Appeal a result by ID or attestation",
    methods: appealMethodSchema.options,
    list: "ageAppeal",
  },
  "perform-custom-age-verification": {
    summary: "Verify an age for a scenario of the product's own",
    methods: EVERY_METHOD,
    list: "ageAssurance",
    takesScenario: true,
  },
  "jurisdiction-appeal": {
    summary: "Appeal a jurisdiction",
    methods: appealMethodSchema.options,
    list: "ageAppeal",
    adultByDefault: true,
  },
  "perform-facial-age-estimation": {
    summary: "Verify an age by facial estimation",
    methods: ["age-estimation-scan"],
  },
  "perform-id-verification": { summary: "Verify an age by ID document", methods: ["id-document"] },
  "perform-age-key-verification": { summary: "Verify an age by AgeKey", methods: ["age-key"] },
  "perform-connect-id-verification": { summary: "Verify an age by ConnectID", methods: ["connect-id"] },
  "perform-credit-card-verification": { summary: "Verify an age by credit card", methods: ["credit-card"] },
  "perform-inference": { summary: "Infer an age from an email address", methods: ["email-estimation"] },
};

export function isOfferedIn(method: VerificationMethod, jurisdiction: string): boolean {
  const { country } = METHOD_TRAITS[method];
  return country === undefined || country === countryOf(jurisdiction);
}

export interface MethodPlan {
  /** In order, with the fallbacks among them. */
  readonly methods: readonly VerificationMethod[];
  readonly fallbacks?: readonly VerificationMethod[] | undefined;
}

/** Other countries' methods are left out. If that leaves only fallbacks they come first; if nothing, the usual ones. */
export function methodsFor({ methods, list }: MethodSource, place: Place): MethodPlan {
  if (!list) return { methods };
  const isOffered = (method: VerificationMethod): boolean => isOfferedIn(method, place.jurisdiction);
  const listed = place.verificationMethods[list]?.filter(({ name }) => isOffered(name)) ?? [];
  if (listed.length === 0) return { methods: methods.filter(isOffered) };
  const fallbacks = listed.filter(({ fallback }) => fallback).map(({ name }) => name);
  return {
    methods: listed.map(({ name }) => name),
    fallbacks: fallbacks.length < listed.length ? fallbacks : [],
  };
}
