import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/cli.js";
import { ROOT } from "../support/shell.js";

/** Preloaded, it says what V8 did with the saved code that the launcher gave it. */
const REPORTER = `
  const vm = require("node:vm");
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      if (options.cachedData) console.error(this.cachedDataRejected ? "refused" : "used");
    }
  };`;
const ORIGINAL = "run needs a command";
const EDITED = "RUN NEEDS A COMMAND";

/** Runs a copy of the built command, after `change` has had its bundle and its saved code. */
function runCopy(args, change = () => undefined, env = {}) {
  const cwd = temporaryFolder();
  const dist = join(cwd, "dist");
  mkdirSync(dist);
  for (const name of readdirSync(join(ROOT, "dist"))) {
    (/^(cli|command)/.test(name) ? cpSync : symlinkSync)(join(ROOT, "dist", name), join(dist, name));
  }
  for (const name of ["migrations", "node_modules"]) symlinkSync(join(ROOT, name), join(cwd, name));
  writeFileSync(join(cwd, "reporter.cjs"), REPORTER);
  const cache = readdirSync(dist).find((name) => name.endsWith(".cache"));
  change({ bundle: join(dist, "command.cjs"), cache: join(dist, cache) });
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--require", "./reporter.cjs", "dist/cli.cjs", ...args],
    { cwd, env: { PATH: process.env.PATH, ...env }, encoding: "utf8" },
  );
  return { status, stderr };
}

const edit = (file, change) => writeFileSync(file, change(readFileSync(file)));

test("the command starts from the code that the build saved", () => {
  expect(runCopy(["run", "true"])).toEqual({ status: 0, stderr: "used\n" });
});

test("it serves when V8 refuses that code, as any change of V8's flags or version makes it do", () => {
  const env = { NODE_OPTIONS: "--stack-trace-limit=11" };
  expect(runCopy(["run", "true"], undefined, env)).toEqual({ status: 0, stderr: "refused\n" });
});

test.each([
  ["partly zeroed", ({ cache }) => edit(cache, (bytes) => bytes.fill(0, 8192, 12_288))],
  ["cut short", ({ cache }) => edit(cache, (bytes) => bytes.subarray(0, 7))],
  ["missing", ({ cache }) => rmSync(cache)],
])("saved code that is %s is ignored", (_state, change) => {
  expect(runCopy(["run", "true"], change)).toEqual({ status: 0, stderr: "" });
});

test("a bundle that was edited to the same length runs as edited", () => {
  const change = ({ bundle }) => edit(bundle, (bytes) => String(bytes).replace(ORIGINAL, EDITED));
  expect(runCopy(["run"], change)).toEqual({
    status: 1,
    stderr: `kid-mock: ${EDITED}, as in: kid-mock run -- npm test\n`,
  });
});
