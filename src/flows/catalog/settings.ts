import { merged } from "../../lib/merge-patch.js";
import { parseOrRefuse } from "../../lib/parse.js";
import { type Settings, settingsSchema } from "../../schemas/control.js";
import type { World } from "../../world/world.js";

export function seedSettingsOf(world: World): Settings {
  return { wrapSessionGet: world.catalog.seed.wrapSessionGet };
}

/** A field that is left out goes back to its default. */
export function replaceSeedSettings(world: World, input: unknown): void {
  world.replaceSeed({ ...world.catalog.seed, ...parseOrRefuse(settingsSchema, input, { fromText: true }) });
}

export function patchSeedSettings(world: World, patch: unknown): Settings {
  replaceSeedSettings(world, merged(seedSettingsOf(world), patch));
  return seedSettingsOf(world);
}
