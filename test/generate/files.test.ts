import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { GENERATED_FILES } from "../../scripts/generate/files.js";
import { packageFile } from "../../src/lib/package-files.js";

test.each(Object.keys(GENERATED_FILES))("%s is up to date", async (name) => {
  // Git may have changed the line ends at checkout.
  const committed = readFileSync(packageFile(name), "utf8").replaceAll("\r\n", "\n");
  expect(committed, "Run `npm run generate` and commit the result").toBe(await GENERATED_FILES[name]());
});
