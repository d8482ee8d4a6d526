import { expect, test } from "vitest";
import { ASP, GAME } from "../support/api.js";
import { serveCli } from "../support/cli.js";
import { outputOf, paste } from "../support/shell.js";
import { curlSnippetsOf, snippetsOf } from "../support/snippets.js";

test("the README's curl lines lead to a pair of events", async () => {
  const { url, control } = await serveCli();
  const [check, list, ...untried] = curlSnippetsOf("README.md", "http://localhost:4543", url);
  expect(untried).toEqual([]);

  const { challenge } = JSON.parse(await paste(check));
  await control.challenges.approve(challenge.challengeId);
  const { deliveries } = JSON.parse(await paste(list));
  expect(deliveries.map(({ productId, body }) => [productId, body.data.status])).toEqual([
    [ASP, "PASS"],
    [GAME, "PASS"],
  ]);
});

test("the README's script prints what it says, and ends by itself", async () => {
  const [script, ...untried] = snippetsOf("README.md", "js");
  expect(untried).toEqual([]);
  expect(
    await outputOf(process.execPath, ["--input-type=module", "-e", script], { env: { FORCE_COLOR: "0" } }),
  ).toBe("99999 IN_PROGRESS\n12345 IN_PROGRESS\n99999 PASS\n12345 PASS\n");
});
