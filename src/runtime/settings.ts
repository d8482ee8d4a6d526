import { replaceSeedSettings, seedSettingsOf } from "../flows/catalog/settings.js";
import { merged } from "../lib/merge-patch.js";
import { parseOrRefuse } from "../lib/parse.js";
import { type Settings, settingsSchema } from "../schemas/control.js";
import type { World } from "../world/world.js";

/** The seed's settings, which are stored, and the quirks, which are not. */
export function settingsOf(world: World): Settings {
  const { isEmpty, names } = world.quirks;
  return { ...seedSettingsOf(world), quirks: isEmpty ? undefined : [...names] };
}

export function patchSettings(world: World, patch: unknown): Settings {
  const { quirks = [], ...stored } = parseOrRefuse(settingsSchema, merged(settingsOf(world), patch), {
    fromText: true,
  });
  world.transact(() => replaceSeedSettings(world, stored));
  world.quirks.choose(quirks);
  return settingsOf(world);
}
