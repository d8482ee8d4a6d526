import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import { temporaryFolder } from "../support/cli.js";
import { outputOf, ROOT } from "../support/shell.js";

const OLD_BINARY = "node_modules/better-sqlite3-12/build/Release/better_sqlite3.node";

const project = mkdtempSync(join(tmpdir(), "kid-mock user "));
const installed = (...segments) => join(project, "node_modules/kid-mock", ...segments);
const bin = join(project, "node_modules/.bin/kid-mock");
const node = (...args) => outputOf(process.execPath, args, { cwd: project });
const tsc = (...args) =>
  node(
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "false",
    ...args,
  );

const MAIN_FLOW = {
  events: [
    [99999, "PASS"],
    [12345, "PASS"],
  ],
  statuses: [200, 200, 200, 200, 200, 200],
};

beforeAll(async () => {
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await outputOf("npm", ["install", "--prefer-offline", "--ignore-scripts", inject("tarball")], {
    cwd: project,
  });
  // Before Node 22.14, this saves compiling it again.
  if (existsSync(join(ROOT, OLD_BINARY))) cpSync(join(ROOT, OLD_BINARY), join(project, OLD_BINARY));
  cpSync(join(import.meta.dirname, "consumer"), project, { recursive: true });
  cpSync(join(project, "types.mts"), join(project, "types.cts"));
  cpSync(join(ROOT, "examples/account-service"), join(project, "example"), { recursive: true });
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

test("it holds what it needs at run time, and no source or tests", () => {
  const names = readdirSync(installed()).filter((name) => name !== "node_modules");
  expect(names.sort()).toEqual([
    "README.md",
    "dist",
    "docs",
    "migrations",
    "openapi",
    "package.json",
    "seeds",
  ]);
  const { exports } = JSON.parse(readFileSync(installed("package.json"), "utf8"));
  const targets = JSON.stringify(exports).match(/(?<=:")\.\/[^"]+/g);
  expect(targets.filter((target) => !existsSync(installed(target)))).toEqual([]);
});

test("it carries the licence of every package in its bundles", () => {
  const licences = readFileSync(installed("dist/THIRD-PARTY-LICENSES.txt"), "utf8");
  for (const name of [
    "better-sqlite3",
    "commander",
    "drizzle-orm",
    "fastify",
    "iso-3166",
    "pino",
    "preact",
    "swagger-ui-dist",
    "zod",
  ]) {
    expect(licences).toMatch(new RegExp(`^${name} \\d`, "m"));
  }
  expect(licences).toContain("Permission is hereby granted, free of charge");
  expect(licences).toContain("TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION");
});

test("the command runs the main flow from any folder, on the seed that init writes there", async () => {
  const cwd = temporaryFolder();
  await outputOf(bin, ["init"], { cwd });
  const args = [
    "run",
    "--seed",
    "kid-mock.yaml",
    "--db",
    "state.db",
    "--",
    "node",
    join(project, "over-http.cjs"),
  ];
  expect(JSON.parse(await outputOf(bin, args, { cwd }))).toEqual(MAIN_FLOW);
});

test("init points editors at the installed schema", async () => {
  mkdirSync(join(project, "config"));
  await outputOf(bin, ["init", "config/seed.yaml"], { cwd: project });
  expect(readFileSync(join(project, "config/seed.yaml"), "utf8").split("\n")[0]).toBe(
    "# yaml-language-server: $schema=../node_modules/kid-mock/seeds/seed.schema.json",
  );
});

test("import and require give the same library, and it runs the main flow", async () => {
  expect(JSON.parse(await node("in-process.mjs"))).toEqual({
    ...MAIN_FLOW,
    shared: ["KidMockError", "connectKidMock", "startKidMock", "verifyWebhookSignature"],
  });
});

// The project has no @types/node, and the library's types must not need it.
test.each([
  ["nodenext", "nodenext", ["types.mts", "types.cts"]],
  ["node16", "node16", ["types.mts", "types.cts"]],
  ["bundler", "preserve", ["types.mts", "types.cts"]],
])("its types hold under %s resolution", async (resolution, module, files) => {
  expect(
    await tsc("--target", "es2022", "--module", module, "--moduleResolution", resolution, ...files),
  ).toBe("");
});

test("the example type-checks against it", async () => {
  const nodeTypes = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
  expect(await tsc("--module", "nodenext", ...nodeTypes, "example/main.ts", "example/service.test.ts")).toBe(
    "",
  );
});
