import type { ChallengeRow } from "../../db/tables.js";
import { invalidInput, notFound, quoted } from "../../lib/refusal.js";
import { isFinal } from "../../schemas/challenge.js";
import type { World } from "../../world/world.js";
import { hasExpiredCode } from "./challenges.js";

/** People type a code in any case, and break it up with spaces or hyphens. */
export function challengeOfCode(world: World, typed: string): ChallengeRow | undefined {
  return world.store.challenges.findBy("otp", typed.replace(/[\s-]/g, "").toUpperCase())[0];
}

/** For a test that plays the parent. An expired code is refused, as the consent page refuses it. */
export function challengeOfIdOrCode(world: World, idOrCode: string): ChallengeRow {
  const byId = world.store.challenges.find(idOrCode);
  if (byId) return byId;
  const challenge = challengeOfCode(world, idOrCode);
  if (!challenge) throw notFound(`There is no challenge ${quoted(idOrCode)}`);
  if (!isFinal(challenge.status) && hasExpiredCode(world, challenge)) {
    throw invalidInput(
      `The code ${quoted(idOrCode)} has expired. Get a new one from /challenge/generate-otp, or use the challenge's id`,
    );
  }
  return challenge;
}
