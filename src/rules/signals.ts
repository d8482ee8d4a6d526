import { invalidInput, quoted, Refusal } from "../lib/refusal.js";
import { type AgeCategory, ageCategorySchema } from "../schemas/session.js";
import type { PlatformAgeSignal } from "../schemas/signal.js";
import type { AgeRange } from "../schemas/verification.js";
import { type AgeBounds, ageCategoryOf, OPEN_ENDED_AGE, rangeOfCategory } from "./ages.js";

interface Platform {
  /** The platform's words for a minor, a youth and an adult. */
  readonly categories?: readonly [string, string, string];
  readonly youngestAge?: number;
  readonly verifiedDeclarations?: readonly string[];
}

export const KID_PLATFORM = "k-id";
export const KID_DECLARATION = "KIDVerified";

const PLATFORMS: ReadonlyMap<string, Platform> = new Map<string, Platform>([
  [
    "apple-ios",
    {
      verifiedDeclarations: [
        "paymentChecked",
        "governmentIDChecked",
        "guardianPaymentChecked",
        "guardianGovernmentIDChecked",
        "confirmed",
      ],
    },
  ],
  ["google-play", { verifiedDeclarations: ["VERIFIED", "SUPERVISED"] }],
  ["xbox", { categories: ["child", "teen", "adult"] }],
  ["meta-horizon", { categories: ["CH", "TN", "AD"], youngestAge: 10 }],
  [KID_PLATFORM, { categories: ["digital-minor", "digital-youth", "adult"] }],
]);

/** A signal once it is read: the lowest age it allows, and what vouches for that age, if anything does. */
export interface SignalReading {
  readonly ageLow: number;
  readonly proof?: {
    readonly platformName: string;
    readonly declarationType: string;
    readonly verificationId?: string;
  };
}

function platformOf(name: string | undefined): Platform {
  if (name === undefined) throw invalidInput("Platform name must be provided");
  const platform = PLATFORMS.get(name);
  if (platform) return platform;
  throw invalidInput(`Unknown platform name ${quoted(name)}; use one of ${[...PLATFORMS.keys()].join(", ")}`);
}

export function hasCategories(platformName: string | undefined): boolean {
  return platformOf(platformName).categories !== undefined;
}

/** The signal's age range, or nothing for a `k-id` signal that has only a verification id. */
export function rangeOfSignal(signal: PlatformAgeSignal, bounds: AgeBounds): AgeRange | undefined {
  const { categories, youngestAge = 0 } = platformOf(signal.name);
  const { category, ageLow, ageHigh } = signal;
  if (ageLow !== undefined || ageHigh !== undefined) {
    if (category !== undefined) throw invalidInput("Provide either category or ageLow and ageHigh, not both");
    if (ageLow === undefined || ageHigh === undefined)
      throw invalidInput("ageLow and ageHigh must both be provided");
    if (ageLow > ageHigh) throw invalidInput("Invalid range: ageLow is above ageHigh");
    if (ageLow < 0 || ageHigh > OPEN_ENDED_AGE) {
      throw invalidInput("ageLow and ageHigh must satisfy 0 <= ageLow <= ageHigh <= 100");
    }
    return { low: ageLow, high: ageHigh };
  }
  if (!categories) throw invalidInput("Platform must have age range specified");
  if (category === undefined && signal.name === KID_PLATFORM && signal.verificationId) return undefined;
  const meaning = ageCategorySchema.options[categories.indexOf(category ?? "")];
  if (!meaning) throw invalidInput(`category: ${signal.name} takes one of ${categories.join(", ")}`);
  const { low, high } = rangeOfCategory(meaning, bounds);
  return { low: Math.min(Math.max(low, youngestAge), high), high };
}

/** `verified` is what the signal's verification found, if it passed and the caller may use it. */
export function readSignal(
  signal: PlatformAgeSignal,
  bounds: AgeBounds,
  verified: AgeRange | undefined,
): SignalReading | undefined {
  const range = rangeOfSignal(signal, bounds);
  const { name = "", declarationType, verificationId } = signal;
  if (name === KID_PLATFORM && verified) {
    // A caller's range cannot raise what the verification found.
    const ageLow = Math.min(verified.low, range?.low ?? verified.low);
    return { ageLow, proof: { platformName: name, declarationType: KID_DECLARATION, verificationId } };
  }
  if (!range) return undefined;
  return declarationType !== undefined && platformOf(name).verifiedDeclarations?.includes(declarationType)
    ? { ageLow: range.low, proof: { platformName: name, declarationType } }
    : { ageLow: range.low };
}

export function verifiedAgeOf(reading: SignalReading | undefined): number | undefined {
  return reading?.proof ? reading.ageLow : undefined;
}

export function refuseAgeConflict(
  claimedAge: number,
  reading: SignalReading,
  bounds: AgeBounds,
  described: string,
): void {
  const claimed = ageCategoryOf(claimedAge, bounds);
  const signalled = ageCategoryOf(reading.ageLow, bounds);
  const rank = (category: AgeCategory): number => ageCategorySchema.options.indexOf(category);
  if (rank(signalled) < rank(claimed)) {
    throw new Refusal(
      400,
      "AGE_CONFLICT",
      `platformAgeSignal: it says ${signalled}, but the claimed age is ${claimed}`,
    ).because(
      `${described} is in an older category than the signal's ageLow of ${reading.ageLow}, and the product has ageConflictDetection on.`,
    );
  }
}
