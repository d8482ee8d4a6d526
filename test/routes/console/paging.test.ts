import { expect, test } from "vitest";
import { GAME } from "../../support/api.js";
import { matches } from "../../support/html.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { DAY_SECONDS, startVerification } from "../../support/player.js";
import { visitorAt } from "./pages.js";

/** Follows Next to the end and Previous back, and gives the rows of each page, which must agree both ways. */
async function walk(kid, start, rowPattern) {
  const follow = async (path, word) => {
    const { html } = await visitorAt(kid.url).get(path);
    const [onward] = matches(html, new RegExp(`href="([^"]*)"[^>]*>${word}<`, "g"));
    return [{ path, rows: matches(html, rowPattern) }, ...(onward ? await follow(onward, word) : [])];
  };
  const forwards = await follow(start, "Next");
  const backwards = await follow(forwards.at(-1).path, "Previous");
  const pages = forwards.map(({ rows }) => rows);
  expect(backwards.map(({ rows }) => rows).reverse()).toEqual(pages);
  return pages;
}

const linksTo = (list) => new RegExp(`<td[^>]*><div><a href="/console/${list}/([\\w-]+)"`, "g");
const sizes = (pages) => pages.map((rows) => rows.length);

test("every list is paged, newest first, and a filter holds from page to page", async () => {
  const kid = await startMock();
  const ids = [];
  for (let made = 0; made < 55; made += 1) {
    const { challengeId } = await crossProductChallenge(kid);
    ids.unshift(challengeId);
    if (made % 2 === 0) continue;
    await kid.as(GAME).post("/challenge/send-email", { challengeId, email: "parent@example.com" });
    await kid
      .as(GAME)
      .post("/age-verification/perform-inference", { jurisdiction: "gb", criteria: { age: 18 } });
    await kid.control.challenges.approve(challengeId);
  }

  const all = await walk(kid, "/console/challenges", linksTo("challenges"));
  expect([sizes(all), all.flat()]).toEqual([[25, 25, 5], ids]);
  const waiting = await walk(kid, "/console/challenges?show=waiting", linksTo("challenges"));
  expect(waiting.flat()).toEqual(ids.filter((_id, index) => index % 2 === 0));
  for (const list of ["sessions", "verifications", "inbox"]) {
    expect(sizes(await walk(kid, `/console/${list}`, linksTo(list))), list).toEqual([25, 2]);
  }
  expect(sizes(await walk(kid, "/console/webhooks", linksTo("webhooks")))).toEqual([25, 25, 4]);
  expect(sizes(await walk(kid, "/", linksTo("calls")))).toEqual([25, 25, 25, 25, 9]);
  expect(sizes(await walk(kid, "/?show=warnings", linksTo("calls")))).toEqual([25, 2]);
});

test("lapsed verifications are left out as in the control API, and pages are filled up past them", async () => {
  const kid = await startMock();
  const start = async (count) => {
    const ids = [];
    while (ids.length < count) ids.unshift((await startVerification(kid)).id);
    return ids;
  };
  const passed = await start(27);
  for (const id of passed) await kid.control.verifications.complete(id);
  // More than one query reads at a time.
  await start(210);
  await kid.control.clock.advance(14 * DAY_SECONDS);
  const open = await start(26);

  const pages = await walk(kid, "/console/verifications", linksTo("verifications"));
  expect([sizes(pages), pages.flat()]).toEqual([
    [25, 25, 3],
    [...open, ...passed],
  ]);
  expect((await kid.control.verifications.list()).map(({ id }) => id).reverse()).toEqual(pages.flat());
  const waiting = await walk(kid, "/console/verifications?show=waiting", linksTo("verifications"));
  expect(waiting.flat()).toEqual(open);
});

test("products are paged across organizations, in the seed's order", async () => {
  const products = (from, count) =>
    Array.from({ length: count }, (_, at) => ({ id: from + at, name: "Game" }));
  const organizations = [
    { id: 1, name: "Large", products: products(1, 30) },
    { id: 2, name: "Small", products: products(31, 20) },
  ];
  const kid = await startMock({ seed: { organizations } });
  const pages = await walk(kid, "/console/products", /title="Product (\d+)"/g);
  expect([sizes(pages), pages.flat().map(Number)]).toEqual([[25, 25], products(1, 50).map(({ id }) => id)]);
});
