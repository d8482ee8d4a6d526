import { cpSync } from "node:fs";
import { build, type Plugin } from "esbuild";

const SOURCE = "node_modules/better-sqlite3";
/** Within dist. The package looks for `../prebuilds`, so its layout is kept. */
const ENTRY = "better-sqlite3/lib/index.cjs";

/** Points the bundles at the copy in dist. */
export const useCopiedSqlite: Plugin = {
  name: "use-copied-sqlite",
  setup(bundler): void {
    bundler.onResolve({ filter: /^better-sqlite3$/ }, () => ({ path: `./${ENTRY}`, external: true }));
  },
};

/** Copied, because as a dependency it would make a user's `npm ci` run node-gyp, which needs Python. */
export async function copySqlite(): Promise<void> {
  await build({
    entryPoints: [`${SOURCE}/lib/index.js`],
    outfile: `dist/${ENTRY}`,
    bundle: true,
    platform: "node",
    logLevel: "warning",
  });
  cpSync(`${SOURCE}/prebuilds`, "dist/better-sqlite3/prebuilds", { recursive: true });
}
