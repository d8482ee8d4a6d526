import { packageFile } from "../lib/package-files.js";
import type { Seed } from "../schemas/seed.js";
import { readSeedFile } from "./file.js";

/** The build keeps only the value, so a default start needs no YAML parser. */
export const BUILT_IN_SEED: Seed = readSeedFile(packageFile("seeds", "default.yaml"));
