import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/cli.js";
import { ROOT } from "../support/shell.js";

/** An installed package without any SQLite binary, among the given files. */
function installWith(files) {
  const folder = temporaryFolder();
  for (const path of ["dist", "migrations", "package.json"]) {
    const filter = (source) => !/(prebuilds|swagger-ui)$/.test(source);
    cpSync(join(ROOT, path), join(folder, path), { recursive: true, filter });
  }
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** Runs the command as if Node had this version of Node-API. test/package runs it on the real ones. */
function startOn(napi, files = {}) {
  const folder = installWith({
    "napi.cjs": `Object.defineProperty(process.versions, "napi", { value: "${napi}" });`,
    ...files,
  });
  const args = ["--require", "./napi.cjs", "dist/cli.cjs", "run", "true"];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, env: {}, encoding: "utf8" });
  return { status, stderr };
}

const BINARY = `dist/better-sqlite3/prebuilds/${process.platform}-${process.arch}.node`;
/** It must not be loaded, and says so if it is. */
const PROJECTS_VERSION_12 = {
  "node_modules/better-sqlite3/package.json": '{ "version": "12.11.1" }',
  "node_modules/better-sqlite3/index.js": "process.exit(134);",
};

test.each([
  ["missing", {}],
  ["for another system", { [BINARY]: "built for another system" }],
  ["missing, and the project has version 12", PROJECTS_VERSION_12],
])("where the included binary is %s, one line says how to build one", (_state, files) => {
  expect(startOn(10, files)).toEqual({
    status: 1,
    stderr: expect.stringMatching(
      /^kid-mock: SQLite has no binary for this \w+-\w+ system \(.+\)\. .*`npm run build-release --prefix .*`\n$/,
    ),
  });
});

test.each([
  ["was not installed", {}, "Cannot find module 'better-sqlite3-12'"],
  [
    "was not built",
    {
      "node_modules/better-sqlite3-12/index.js": `module.exports = function () {
        throw new Error("Could not locate the bindings file. Tried:\\n → build/better_sqlite3.node");
      };`,
    },
    "Could not locate the bindings file",
  ],
])("before Node 22.14, one line gives the remedies if version 12 %s", (_state, files, cause) => {
  const { status, stderr } = startOn(9, files);
  expect(status).toBe(1);
  expect(stderr).toContain(`kid-mock: SQLite has no binary for Node ${process.versions.node} (${cause}). `);
  expect(stderr).toMatch(/^.*Use the latest Node .*`npm ci --include=optional --ignore-scripts=false`.*\n$/);
});
