import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { useCopiedSqlite } from "./sqlite.js";

/** A `*.precomputed.ts` module runs now, and only its exported values go into the bundle. */
const precompute: Plugin = {
  name: "precompute",
  setup(bundler): void {
    bundler.onLoad({ filter: /\.precomputed\.ts$/ }, async ({ path }) => {
      const values: Record<string, unknown> = await import(pathToFileURL(path).href);
      const lines = Object.entries(values).map(
        ([name, value]) => `export const ${name} = ${JSON.stringify(value)};`,
      );
      return { contents: lines.join("\n"), loader: "js" };
    });
  },
};

/** Fastify asks for these only to compile route schemas and for `inject`, and the app uses neither. */
const NEVER_LOADED = ["@fastify/ajv-compiler", "@fastify/fast-json-stringify-compiler", "light-my-request"];

/** One CommonJS file starts much faster than a tree of modules, and Jest can load it. */
export const BUNDLE = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: NEVER_LOADED,
  // Start-up grows with the file's size. Names and some line breaks stay, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  // They are in the licence file.
  legalComments: "none",
  define: { "import.meta.dirname": "__dirname" },
  plugins: [precompute, useCopiedSqlite],
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

/** It wraps the CommonJS bundle, so that `import` and `require` share one copy and `instanceof` holds. */
function writeModuleEntry(): void {
  const names = Object.keys(createRequire(import.meta.url)(resolve("dist/index.cjs")));
  writeFileSync("dist/index.js", `export { ${names.join(", ")} } from "./index.cjs";\n`);
}

/** The launcher reads one byte as one character. esbuild escapes all others, except in regular expressions. */
function refuseWideCharacters(file: string): void {
  const line = readFileSync(file, "utf8")
    .split("\n")
    .find((each) => /\P{ASCII}/u.test(each));
  if (line) throw new Error(`${file} must be ASCII. Use a \\u escape in the source of: ${line}`);
}

/** Builds the library and the command. Resolves to the paths of the files that went into them. */
export async function buildBundles(): Promise<string[]> {
  const results = await Promise.all([
    build({
      ...BUNDLE,
      entryPoints: ["src/index.ts"],
      inject: ["scripts/build/real-timers.ts"],
      outfile: "dist/index.cjs",
    }),
    build({
      ...BUNDLE,
      entryPoints: ["src/cli/main.ts"],
      outfile: "dist/command.cjs",
      banner: { js: "(function (require, __dirname) {" },
      footer: { js: "})" },
      // The launcher's script has no module loader.
      supported: { "dynamic-import": false },
    }),
    build({
      ...BUNDLE,
      entryPoints: ["src/cli/launcher.ts"],
      outfile: "dist/cli.cjs",
      banner: { js: "#!/usr/bin/env node" },
    }),
  ]);
  refuseWideCharacters("dist/command.cjs");
  chmodSync("dist/cli.cjs", 0o755);
  writeModuleEntry();
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
