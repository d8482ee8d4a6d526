import { DAY_MS } from "../../lib/limits.js";
import { Refusal } from "../../lib/refusal.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import type { TokenPair } from "../../schemas/api/auth.js";
import { type Credential, fingerprintOf } from "../../world/catalog.js";
import type { World } from "../../world/world.js";

export function unauthorized(): Refusal {
  return new Refusal(401, "UNAUTHORIZED", "Unauthorized");
}

/** A token stands for the key that it was issued to, and dies with it. */
function credentialOfToken(world: World, kind: "access" | "refresh", token: string): Credential | undefined {
  if (token.split(".").length !== 3) return undefined;
  const reading = world.tokens.read(kind, token);
  if (reading.state === "invalid") return undefined;
  const credential =
    reading.state === "valid" ? world.catalog.credentialByFingerprint(reading.subject) : undefined;
  if (!credential) world.guesses.note("token-life");
  return credential;
}

export function causeOfBadToken(world: World, kind: "access" | "refresh", token: string): string {
  const { state } = world.tokens.read(kind, token);
  if (state === "expired") return `The ${kind} token has expired on the mock's clock.`;
  if (state === "valid") return `The key that this ${kind} token was issued to has been revoked.`;
  return `This is no ${kind} token of this mock: it is of another kind, was changed, or is from another sandbox or from before a reset.`;
}

/** A bearer is an API key or an access token. */
export function credentialOf(world: World, bearer: string): Credential | undefined {
  return world.catalog.credential(bearer) ?? credentialOfToken(world, "access", bearer);
}

export function issueTokens(world: World, { key }: Credential): TokenPair {
  const subject = fingerprintOf(key);
  const pairId = world.ids.uuid();
  return {
    accessToken: world.tokens.issue("access", subject, DAY_MS, pairId),
    refreshToken: world.tokens.issue("refresh", subject, 30 * DAY_MS, pairId),
  };
}

export function refreshTokens(world: World, bearer: Credential, refreshToken: string): TokenPair {
  const owner = credentialOfToken(world, "refresh", refreshToken);
  if (!owner) {
    const refusal = unauthorized().because(causeOfBadToken(world, "refresh", refreshToken));
    throw world.tokens.read("refresh", refreshToken).state === "invalid"
      ? refusal
      : restingOn("token-life", refusal);
  }
  if (owner.product.id !== bearer.product.id || owner.mode !== bearer.mode) {
    const cause = `The refresh token belongs to product ${owner.product.id} in ${owner.mode} mode.`;
    throw restingOn("token-refresh", unauthorized().because(cause));
  }
  world.guesses.note("token-refresh");
  return issueTokens(world, owner);
}
