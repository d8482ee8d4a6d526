import { createRequire } from "node:module";
import { join } from "node:path";

/** As source this file is in `src/lib`, and in a bundle it is in `dist`. */
const ROOT = join(import.meta.dirname, import.meta.dirname.endsWith(join("src", "lib")) ? "../.." : "..");

export function packageFile(...segments: string[]): string {
  return join(ROOT, ...segments);
}

/** Loads a dependency that most runs never need, so that it costs nothing at start-up. */
export function loadOnDemand<Module>(name: string): Module {
  return createRequire(packageFile("package.json"))(name) as Module;
}
