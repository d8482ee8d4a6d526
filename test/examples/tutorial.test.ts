import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { outputOf, ROOT } from "../support/shell.js";
import { projectWithMock, snippetsOf } from "../support/snippets.js";

const PAGE = "docs/tutorial.md";
const [receiver, receiverTest] = snippetsOf(PAGE, "js");
const mistakes = [...readFileSync(join(ROOT, PAGE), "utf8").matchAll(/^\| `(.+)` \| `(.+)` \| `(.+)` \|$/gm)];

/** The file runs by itself, which spares the second process of `node --test`. */
function run(script) {
  const cwd = projectWithMock();
  writeFileSync(join(cwd, "receiver.mjs"), receiver);
  writeFileSync(join(cwd, "receiver.test.mjs"), script);
  return outputOf(process.execPath, ["--test-reporter=tap", "receiver.test.mjs"], { cwd });
}

test("the tutorial's test passes", async () => {
  expect(await run(receiverTest)).toContain("# pass 1\n# fail 0\n");
});

test("each of the tutorial's mistakes fails the test, with the output that the page promises", async () => {
  expect(mistakes).toHaveLength(3);
  for (const [, right, wrong, output] of mistakes) {
    await expect(run(receiverTest.replace(right, wrong))).rejects.toThrow(output);
  }
});
