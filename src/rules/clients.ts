import { isLoopback } from "../lib/http.js";
import { quoted } from "../lib/refusal.js";
import type { AttestRequest, BrowserSignal, ClientPlatform, ClientToken } from "../schemas/api/browser.js";
import type { Mode } from "../schemas/primitives.js";
import type { PublishableKey } from "../schemas/seed.js";
import type { PlatformAgeSignal } from "../schemas/signal.js";
import { OPEN_ENDED_AGE } from "./ages.js";

/** Where a call of the browser API says that it comes from. An origin counts if there is one: a page cannot fake it. */
export interface Source {
  readonly origin?: string | undefined;
  readonly appId?: string | undefined;
}

/** What a client token vouches for. */
export interface Trust {
  readonly platform: ClientPlatform;
  readonly trustLevel: ClientToken["trustLevel"];
}

function isLoopbackOrigin(origin: string): boolean {
  return /^https?:/.test(origin) && URL.canParse(origin) && isLoopback(new URL(origin).hostname);
}

/** Why a key does not take calls from there, if it does not. */
export function faultOfSource(
  { origins, appIds }: PublishableKey,
  { origin, appId }: Source,
): string | undefined {
  if (origin !== undefined) {
    if (origins.length === 0 ? isLoopbackOrigin(origin) : origins.includes(origin)) return undefined;
    const allowed =
      origins.length === 0 ? "lists no origins, so it takes only loopback ones" : "does not list it";
    return `The call came from ${quoted(origin)}, and the key ${allowed}. Add it to the key's origins.`;
  }
  if (appId === undefined) return "The call has neither an Origin nor a Kid-App-Id header.";
  if (appIds.length === 0 || appIds.includes(appId)) return undefined;
  return `The key does not list the app ${quoted(appId)}. Add it to the key's appIds.`;
}

/** The mock cannot check Apple's or Google's evidence, so with a live key it takes any as good. */
export function trustOf(mode: Mode, request: AttestRequest): Trust {
  const { platform, keyId, attestation, assertion, attestationChain = [] } = request;
  const hasEvidence = {
    web: true,
    ios: keyId !== undefined && (attestation ?? assertion) !== undefined,
    android: attestationChain.length > 0,
  }[platform];
  return { platform, trustLevel: mode === "live" && hasEvidence ? "verified" : "basic" };
}

const SIGNAL_PLATFORMS = { "apple-ios": "ios", "google-play": "android" } as const;
const VERIFIED_TIERS = ["TIER_C", "TIER_D"];

/** A device's signal in the server API's terms, or nothing if k-ID would ignore it. */
export function trustedSignalOf(
  signal: BrowserSignal,
  mode: Mode,
  trust: Trust,
): PlatformAgeSignal | undefined {
  const { name, ageLow, ageHigh, declarationType } = signal;
  if (trust.platform !== SIGNAL_PLATFORMS[name]) return undefined;
  if (mode === "live" && trust.trustLevel !== "verified") return undefined;
  const ofTier = VERIFIED_TIERS.includes(declarationType ?? "") ? "VERIFIED" : undefined;
  return {
    name,
    ageLow,
    ageHigh: ageHigh === -1 ? OPEN_ENDED_AGE : ageHigh,
    declarationType: name === "google-play" ? ofTier : declarationType,
  };
}
