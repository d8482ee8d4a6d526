import { expect, test } from "vitest";
import { BUNDLE_GAME, GAME, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { APPROVAL, approve, getPage, postForm, stateOf } from "../../support/parent-pages.js";

test("an unknown path and an oversized form get pages, not JSON", async () => {
  const kid = await startMock();
  const { url } = await crossProductChallenge(kid);
  const pages = [
    await getPage(`${kid.url}/authorize/more`),
    await postForm(url, { ...APPROVAL, email: "x".repeat(2 ** 20) }),
  ];
  expect(pages.map(({ status, heading, headers }) => [status, heading, headers.get("content-type")])).toEqual(
    [
      [404, "There is no such page", "text/html; charset=utf-8"],
      [400, "That did not work", "text/html; charset=utf-8"],
    ],
  );
  expect(pages[1].text).toContain("larger than the limit");
  expect(await kid.events()).toEqual([]);
});

test.each([
  [[], undefined],
  [["https://game.example", "https://*.game.example"], "https://game.example https://*.game.example"],
])("the target origins %j govern every page of a challenge", async (targetOrigins, expected) => {
  const kid = await startMock();
  await kid.control.products.update(GAME, { targetOrigins });
  const stale = await crossProductChallenge(kid);
  await kid.control.clock.advance(3600);
  const { url } = await crossProductChallenge(kid);
  const form = await getPage(url);
  const pages = [
    form,
    await approve(form, { email: "" }),
    await approve(form),
    await getPage(url),
    await getPage(stale.url),
  ];
  expect(pages.map(({ status, frameAncestors }) => [status, frameAncestors])).toEqual(
    [200, 400, 200, 410, 410].map((status) => [status, expected]),
  );
});

test.each([
  ["kgs_test_game", 20],
  ["kgs_live_game", 100],
])("with rate limits, the pages of %s have a budget of %i a second", async (key, budget) => {
  const kid = await startMock({ rateLimits: true });
  const { challenge } = await ok(kid.as(key).post("/age-gate/check", TEN_YEAR_OLD));
  for (let count = 0; count < budget; count++) expect((await getPage(challenge.url)).status).toBe(200);

  const before = await stateOf(kid);
  const refused = await postForm(challenge.url, APPROVAL);
  expect([refused.status, refused.heading, refused.headers.get("retry-after")]).toEqual([
    429,
    "Too many requests",
    "1",
  ]);
  expect(await stateOf(kid)).toEqual(before);

  // Neither the API nor another product shares that budget.
  await ok(kid.as(key).post("/age-gate/check", TEN_YEAR_OLD));
  expect((await getPage((await crossProductChallenge(kid, BUNDLE_GAME)).url)).status).toBe(200);
  await kid.control.clock.advance(1);
  expect((await postForm(challenge.url, APPROVAL)).heading).toBe("Approved");
});

test("without rate limits there is no budget", async () => {
  const kid = await startMock();
  const { url } = await crossProductChallenge(kid);
  for (let count = 0; count < 25; count++) expect((await getPage(url)).status).toBe(200);
});
