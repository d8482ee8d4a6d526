import { readFileSync } from "node:fs";
import { packageFile } from "../../src/lib/package-files.js";

/**
 * better-sqlite3 says `"gypfile": false`, as it needs no build. npm obeys that in a lockfile, but drops it whenever
 * it writes one. Without it, `npm ci` runs node-gyp and fails where there is no Python.
 */
export function lockfileWithoutGyp(): unknown {
  const lockfile = JSON.parse(readFileSync(packageFile("package-lock.json"), "utf8"));
  lockfile.packages["node_modules/better-sqlite3"].gypfile = false;
  return lockfile;
}
