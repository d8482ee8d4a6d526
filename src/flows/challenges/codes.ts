import type { ChallengeRow } from "../../db/tables.js";
import type { World } from "../../world/world.js";

/** People type a code in any case, and break it up with spaces or hyphens. */
export function challengeOfCode(world: World, typed: string): ChallengeRow | undefined {
  return world.store.challenges.findBy("otp", typed.replace(/[\s-]/g, "").toUpperCase())[0];
}
