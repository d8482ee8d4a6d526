import { parseOrRefuse } from "../../lib/parse.js";
import { type SeedSettings, seedSettingsSchema } from "../../schemas/control.js";
import { DEFAULT_AUTO_JURISDICTION } from "../../schemas/seed.js";
import type { World } from "../../world/world.js";

export function seedSettingsOf(world: World): SeedSettings {
  const { wrapSessionGet, autoJurisdiction = DEFAULT_AUTO_JURISDICTION } = world.catalog.seed;
  return { wrapSessionGet, autoJurisdiction };
}

/** A field that is left out goes back to its default. */
export function replaceSeedSettings(world: World, input: unknown): void {
  world.replaceSeed({
    ...world.catalog.seed,
    ...parseOrRefuse(seedSettingsSchema, input, { fromText: true }),
  });
}
