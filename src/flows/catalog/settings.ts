import { merged } from "../../lib/merge-patch.js";
import { parseOrRefuse } from "../../lib/parse.js";
import { type Settings, settingsSchema } from "../../schemas/control.js";
import { DEFAULT_AUTO_JURISDICTION } from "../../schemas/seed.js";
import type { World } from "../../world/world.js";

export function seedSettingsOf(world: World): Settings {
  const { wrapSessionGet, autoJurisdiction = DEFAULT_AUTO_JURISDICTION } = world.catalog.seed;
  return { wrapSessionGet, autoJurisdiction };
}

/** A field that is left out goes back to its default. */
export function replaceSeedSettings(world: World, input: unknown): void {
  world.replaceSeed({ ...world.catalog.seed, ...parseOrRefuse(settingsSchema, input, { fromText: true }) });
}

export function patchSeedSettings(world: World, patch: unknown): Settings {
  replaceSeedSettings(world, merged(seedSettingsOf(world), patch));
  return seedSettingsOf(world);
}
