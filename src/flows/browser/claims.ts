import type { ChallengeRow, ClaimRow, SessionRow } from "../../db/tables.js";
import { LIMITS } from "../../lib/limits.js";
import { Refusal } from "../../lib/refusal.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import type { ClaimResponse } from "../../schemas/api/browser.js";
import type { World } from "../../world/world.js";
import type { Caller } from "../caller.js";
import { belongsTo, ownChallenge } from "../lookups.js";

const CLAIM_LIFE_MS = 10 * 60_000;
const PRUNE_EVERY = 100;

/** The token with which a backend learns what a check in the browser gave. */
export function issueClaimToken(
  world: World,
  type: ClaimRow["type"],
  { id: subjectId, productId, mode }: SessionRow | ChallengeRow,
): string {
  const { claims } = world.store;
  const id = `kgt_${world.ids.hex()}`;
  const { seq } = claims.insert({ id, productId, mode, type, subjectId, createdAt: world.clock.now() });
  if (seq % PRUNE_EVERY === 0) claims.prune(LIMITS.claimTokens);
  return id;
}

function invalidClaim(cause: string): Refusal {
  return restingOn(
    "claim-refusals",
    new Refusal(400, "CLAIM_TOKEN_INVALID", "The claim token is invalid").because(cause),
  );
}

export function redeemClaimToken(world: World, caller: Caller, token: string): ClaimResponse {
  const claim = world.store.claims.find(token);
  if (!claim) throw invalidClaim("The claim token is unknown, or was used before. It works once.");
  if (!belongsTo(caller, claim))
    throw invalidClaim(`The claim token is for product ${claim.productId} in ${claim.mode} mode.`);
  if (world.clock.now() >= claim.createdAt + CLAIM_LIFE_MS)
    throw invalidClaim("The claim token expired after 10 minutes on the mock's clock.");
  world.store.claims.delete({ where: { id: token } });
  if (claim.type === "session") return { type: "session", status: "PASS", sessionId: claim.subjectId };
  const { id, status, sessionId } = ownChallenge(world, caller, claim.subjectId);
  if (status !== "PENDING") world.guesses.note("claimed-challenge");
  return { type: "challenge", status, challengeId: id, sessionId: sessionId ?? undefined };
}
