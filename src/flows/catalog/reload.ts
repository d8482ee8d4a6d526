import { describeProblems } from "../../lib/parse.js";
import { invalidInput } from "../../lib/refusal.js";
import type { Seed } from "../../schemas/seed.js";
import { describeChanges, withoutRemoved } from "../../seed/changes.js";
import { checkSeed } from "../../seed/check.js";
import { mergeSeeds } from "../../seed/merge.js";
import { detachDeliveries, reassignedProducts } from "../../world/catalog-changes.js";
import type { World } from "../../world/world.js";

/** Puts an edited seed in the place of the world's own, and says what that changed. Its players are the caller's to make. */
export function reloadSeed(world: World, seed: Seed): string[] {
  const { catalog } = world;
  const before = catalog.seed;
  const checked = checkSeed(mergeSeeds(withoutRemoved(before, world.seed, seed), seed));
  if (!checked.ok) {
    throw invalidInput(
      `It conflicts with a product that is not in the file: ${describeProblems(checked.problems)}`,
    );
  }
  const changes = describeChanges(
    { ...before, players: world.seed.players },
    { ...checked.value, players: seed.players },
  );
  world.replaceSeed(checked.value);
  detachDeliveries(world.store, reassignedProducts(catalog, world.catalog), world.settings);
  world.seed = seed;
  return changes;
}
