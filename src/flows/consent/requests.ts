import type { ChallengeRow } from "../../db/tables.js";
import { invalidInput } from "../../lib/refusal.js";
import { minimumAgeOf } from "../../rules/access.js";
import { claimedDateOfBirth } from "../../rules/ages.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import type { CreateBulkRequest, CreateCustomChallengeRequest } from "../../schemas/api/challenges.js";
import type { World } from "../../world/world.js";
import { gateOf } from "../access.js";
import { type Caller, ownerOf } from "../caller.js";
import { createChallenge } from "../challenges/challenges.js";
import { knownPlayer } from "../lookups.js";
import { isTooYoung } from "./offer.js";

/** One consent page for several products of the caller's organization. */
export function createBulkChallenge(world: World, caller: Caller, request: CreateBulkRequest): ChallengeRow {
  const { jurisdiction, kuid = null } = request;
  const requestedProductIds = [...new Set(request.requestedProductIds)];
  const requested = requestedProductIds.map((id) => {
    const product = world.catalog.findProduct(id);
    if (product?.organizationId === caller.product.organizationId) return product;
    throw invalidInput(`requestedProductIds: your organization has no product ${id}`);
  });
  const claimed = claimedDateOfBirth(request, world.clock.today());
  const dateOfBirth = kuid === null ? claimed : knownPlayer(world, caller.mode, kuid).dateOfBirth;
  if (dateOfBirth === undefined) throw invalidInput("One of kuid, dateOfBirth or age must be provided");
  const where = { mode: caller.mode, jurisdiction };
  const barred = [...requested, caller.product].find((each) => isTooYoung(world, each, where, dateOfBirth));
  if (barred) {
    const minimumAge = minimumAgeOf(gateOf(world, { ...where, productId: barred.id }));
    const cause = `the player is below the minimum age of product ${barred.id}, which is ${minimumAge}`;
    const message = requested.includes(barred)
      ? `requestedProductIds: ${cause}`
      : `The caller is part of every approval, and ${cause}`;
    throw restingOn("bulk-too-young", invalidInput(message));
  }
  world.guesses.note("bulk-answer");
  if (kuid === null) world.guesses.note("bulk-without-kuid");
  return createChallenge(world, ownerOf(caller), {
    type: "CHALLENGE_BULK_APPROVAL_REQUEST",
    jurisdiction,
    dateOfBirth,
    ageSource: kuid === null ? "claimed" : "confirmed",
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
  world.guesses.note("any-scenario-id");
  return createChallenge(world, ownerOf(caller), {
    type: "CHALLENGE_CUSTOM",
    jurisdiction: request.jurisdiction,
    dateOfBirth: null,
    ageSource: "claimed",
    kuid: null,
    details: { scenarioId: request.scenarioId },
  });
}
