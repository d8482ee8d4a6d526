import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { readSeedFile } from "../../src/seed/file.js";
import { CLI, spawnCli, temporaryFolder } from "../support/cli.js";
import { crossProductChallenge, startMock } from "../support/mock.js";
import { seedFile } from "../support/seed-files.js";
import { paste, ROOT } from "../support/shell.js";

const DEFAULT_SEED = join(ROOT, "seeds/default.yaml");

function schemaNamedIn(file) {
  return resolve(file, "..", /^# yaml-language-server: \$schema=(.*)\n/.exec(readFileSync(file, "utf8"))[1]);
}

test("init writes a seed that runs the main flow, with its suggestions switched on too", async () => {
  const cwd = temporaryFolder();
  const seed = join(cwd, "kid-mock.yaml");
  expect(await spawnCli(["init"], { cwd }).ended).toMatchObject({
    code: 0,
    stdout: "Wrote kid-mock.yaml. Edit it, then serve it: kid-mock --seed kid-mock.yaml\n",
  });
  const kid = await startMock({ seed });
  await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);
  expect((await kid.events()).map(([recipient]) => recipient)).toEqual([99999, 12345]);

  const uncommented = readFileSync(seed, "utf8").replace(/^( +)# ( *\w+:( |$))/gm, "$1$2");
  expect(readSeedFile(seedFile(uncommented)).organizations[0].products[1]).toMatchObject({
    essentialProductId: 99999,
    webhook: { url: "http://localhost:3000/webhooks/game" },
    jurisdictions: { BE: { minimumAge: 13 } },
  });
});

test("init's file, in any folder, and the built-in seed point editors at the schema", async () => {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, "my config"));
  await spawnCli(["init", "my config/seed.yml"], { cwd }).ended;
  for (const file of [join(cwd, "my config/seed.yml"), DEFAULT_SEED]) {
    expect(JSON.parse(readFileSync(schemaNamedIn(file), "utf8"))).toHaveProperty("properties.organizations");
  }
});

test.each([
  ["mine.yaml", "Cannot write mine.yaml: it already exists, and was left as it is."],
  ["gone/seed.yaml", "Cannot write gone/seed.yaml: its folder does not exist."],
  ["seed.json", "init writes YAML, so the name must end in .yaml or .yml"],
])("init %s is refused", async (file, message) => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "mine.yaml"), "mine");
  expect(await spawnCli(["init", file], { cwd }).ended).toMatchObject({
    code: 1,
    stderr: `kid-mock: ${message}\n`,
  });
  expect(readFileSync(join(cwd, "mine.yaml"), "utf8")).toBe("mine");
});

test("validate prints a seed that loads again unchanged, from a pipe too", async () => {
  const validate = `"${process.execPath}" "${CLI}" validate`;
  const printed = await paste(`${validate} "${DEFAULT_SEED}" | ${validate} /dev/stdin`);
  expect(JSON.parse(printed)).toEqual(readSeedFile(DEFAULT_SEED));
});

test("validate lists each problem with its line, and prints nothing else", async () => {
  const file = seedFile("organizations:\n  - id: one\n    name: Studio\n    prodcts: []\n");
  expect(await spawnCli(["validate", file]).ended).toEqual({
    code: 1,
    signal: null,
    stdout: "",
    stderr: `kid-mock: ${file}:2: organizations[0].id: must be a number, not the string "one"
${file}:4: organizations[0].prodcts: unknown key; the nearest valid key is "products"
`,
  });
});
