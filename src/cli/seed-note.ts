import { existsSync } from "node:fs";
import type { Options } from "../schemas/options.js";

export const DEFAULT_SEED_FILE = "kid-mock.yaml";

/** Whoever ran `init` may expect its file to be found, as other tools find their settings. */
export function unusedSeedNote({ seed }: Options): string | undefined {
  if (seed !== undefined) return undefined;
  const file = [DEFAULT_SEED_FILE, "kid-mock.yml", "kid-mock.json"].find((name) => existsSync(name));
  return file && `${file} is here but is not in use. To serve it, add --seed ${file}`;
}
