import type { ChallengeRow } from "../../db/tables.js";
import { invalidInput } from "../../lib/refusal.js";
import { claimedDateOfBirth } from "../../rules/ages.js";
import type { CreateBulkRequest, CreateCustomChallengeRequest } from "../../schemas/challenge-methods.js";
import type { World } from "../../world/world.js";
import { type Caller, ownerOf } from "../caller.js";
import { createChallenge } from "../challenges/challenges.js";
import { knownPlayer } from "../lookups.js";

/** One consent page for several products of the caller's organization. */
export function createBulkChallenge(world: World, caller: Caller, request: CreateBulkRequest): ChallengeRow {
  const { jurisdiction, kuid = null } = request;
  const requestedProductIds = [...new Set(request.requestedProductIds)];
  for (const id of requestedProductIds) {
    if (world.catalog.findProduct(id)?.organizationId !== caller.product.organizationId) {
      throw invalidInput(`requestedProductIds: your organization has no product ${id}`);
    }
  }
  const claimed = claimedDateOfBirth(request, world.clock.today());
  const dateOfBirth = kuid === null ? claimed : knownPlayer(world, caller.mode, kuid).dateOfBirth;
  if (dateOfBirth === undefined) throw invalidInput("One of kuid, dateOfBirth or age must be provided");
  return createChallenge(world, ownerOf(caller), {
    type: "CHALLENGE_BULK_APPROVAL_REQUEST",
    jurisdiction,
    dateOfBirth,
    kuid,
    details: { requestedProductIds },
  });
}

/** Consent to a scenario of the product's own. It has no player. */
export function createCustomChallenge(
  world: World,
  caller: Caller,
  request: CreateCustomChallengeRequest,
): ChallengeRow {
  return createChallenge(world, ownerOf(caller), {
    type: "CHALLENGE_CUSTOM",
    jurisdiction: request.jurisdiction,
    dateOfBirth: null,
    kuid: null,
    details: { scenarioId: request.scenarioId },
  });
}
