import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSeedFile } from "../../src/seed/file.js";
import { temporaryFolder } from "../support/cli.js";
import { startMock } from "../support/mock.js";
import { seedFile } from "../support/seed-files.js";
import { outputOf, ROOT } from "../support/shell.js";
import { projectWithMock, snippetsOf } from "../support/snippets.js";

const env = { FORCE_COLOR: "0" };

test.each(snippetsOf("docs/library.md", "js").map((script, index) => [index + 1, script]))(
  "script %i of the library's page prints what its comment says",
  async (_number, script) => {
    const [, promised] = /console\.log.* \/\/ (.*\n)/.exec(script);
    expect(await outputOf(process.execPath, ["--input-type=module", "-e", script], { env })).toBe(promised);
  },
);

test("the Vitest recipe passes, under fake timers", async () => {
  const cwd = projectWithMock();
  writeFileSync(join(cwd, "recipe.test.mjs"), snippetsOf("docs/recipes.md", "js")[0]);
  // A linked package would be transformed, which an installed one is not.
  const config = "export default { test: { server: { deps: { external: [/dist/] } } } };";
  writeFileSync(join(cwd, "vitest.config.mjs"), config);
  const args = [
    join(ROOT, "node_modules/vitest/vitest.mjs"),
    "run",
    "--reporter=json",
    "--testTimeout=60000",
  ];
  const report = JSON.parse(await outputOf(process.execPath, [...args, "--hookTimeout=60000"], { cwd }));
  expect(report).toMatchObject({ numTotalTests: 2, numPassedTests: 2 });
});

const hasPython = spawnSync("python3", ["--version"]).status === 0;

test.skipIf(!hasPython)(
  "the Python recipe passes, and says why if its secret is wrong (needs python3)",
  async () => {
    const kid = await startMock();
    const [recipe] = snippetsOf("docs/recipes.md", "python");
    function run(script) {
      const cwd = temporaryFolder();
      writeFileSync(join(cwd, "test_receiver.py"), script);
      return outputOf("python3", ["-m", "unittest"], { cwd, env: { KID_MOCK_URL: kid.url } });
    }
    await run(recipe);
    expect(await kid.control.deliveries.list()).toMatchObject([{ eventType: "Test", state: "delivered" }]);
    await expect(run(recipe.replace("game-secret", "wrong"))).rejects.toThrow("The receiver answered 401");
  },
);

test("the seed page's example loads, and the page names every field", () => {
  const [example] = snippetsOf("docs/seed.md", "yaml");
  expect(readSeedFile(seedFile(example)).organizations[0].products).toHaveLength(2);

  const fields = [];
  JSON.parse(readFileSync(join(ROOT, "seeds/seed.schema.json"), "utf8"), (key, value) => {
    if (key === "properties") fields.push(...Object.keys(value));
    return value;
  });
  const page = readFileSync(join(ROOT, "docs/seed.md"), "utf8");
  expect(fields).toContain("defaultOffUnder");
  expect(fields.filter((field) => !page.includes(`\`${field}\``))).toEqual(["$schema"]);
});
