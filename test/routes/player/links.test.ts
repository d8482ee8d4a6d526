import { expect, test } from "vitest";
import { apiAt, GAME, KEYS, ok } from "../../support/api.js";
import { startMock } from "../../support/mock.js";
import {
  attempt,
  DAY_SECONDS,
  loadPage,
  startVerification,
  startWidget,
  verificationStatus,
} from "../../support/player.js";

/** One post that would finish any of these pages. */
const FINISH = { outcome: "adult", step: "gate", age: "30" };

/** A link of each kind, and the widget's id. */
async function everyLink(kid) {
  const game = kid.as(GAME);
  await kid.control.products.update(GAME, { automaticAgeAssurance: ["GB"] });
  const { sessionId } = (await ok(game.post("/age-gate/check", { jurisdiction: "BR", age: 25 }))).session;
  const requestedPermissions = [{ name: "loot-boxes-paid-gameplay-impacting" }];
  return [
    (await startVerification(kid)).url,
    (await startWidget(kid, "age-gate")).url,
    (await ok(game.post("/age-gate/check", { jurisdiction: "GB", age: 25 }))).challenge.url,
    (await ok(game.post("/session/upgrade", { sessionId, requestedPermissions }))).challenge.url,
  ];
}

async function expectRefused(kid, urls, status, heading) {
  const { challenges, sessions, verifications } = kid.control;
  const state = () => Promise.all([challenges.list(), sessions.list(), verifications.list(), kid.events()]);
  const before = await state();
  for (const url of urls) {
    expect(await loadPage(url), url).toMatchObject({ status, heading });
    expect(await loadPage(`${url}&method=id-document`, FINISH), url).toMatchObject({ status, heading });
  }
  expect(await state()).toEqual(before);
}

test("a missing, cut or changed token changes nothing", async () => {
  const kid = await startMock();
  const spoiled = (await everyLink(kid)).flatMap((url) => [
    url.replace(/token=.*/, "token="),
    url.slice(0, -10),
    url.slice(0, -1) + (url.endsWith("A") ? "E" : "A"),
    url.replace(/\.eyJ/, ".eyK"),
  ]);
  await expectRefused(kid, spoiled, 400, "This link is not valid");
});

test("a token of any other kind changes nothing", async () => {
  const kid = await startMock();
  const links = (await everyLink(kid)).map((url) => url.split("?"));
  const crossed = links.flatMap(([path]) =>
    links.filter(([other]) => other !== path).map(([, query]) => `${path}?${query}`),
  );
  await expectRefused(kid, crossed, 400, "This link is not valid");
});

test("an expired token changes nothing", async () => {
  const kid = await startMock();
  const links = await everyLink(kid);
  await kid.control.clock.advance(14 * DAY_SECONDS);
  await expectRefused(kid, links, 410, "This link has expired");
});

test("a short URL needs its own product, and opens no challenge's verification", async () => {
  const kid = await startMock();
  await everyLink(kid);
  const [own, ofChallenge] = await kid.control.verifications.list();
  for (const path of [`${own.id}?pid=1`, own.id, `${ofChallenge.id}?pid=${GAME}`, `unknown?pid=${GAME}`]) {
    expect(await loadPage(`${kid.url}/v/${path}`)).toMatchObject({
      status: 400,
      heading: "This link is not valid",
    });
  }
});

test("target origins become frame-ancestors, and no page sets a cookie", async () => {
  const kid = await startMock();
  const links = await everyLink(kid);
  expect((await loadPage(links[0])).headers.get("content-security-policy")).not.toContain("frame-ancestors");
  await kid.control.products.update(GAME, { targetOrigins: ["https://*.example.com"] });
  for (const url of links) {
    for (const { status, headers } of [
      await loadPage(url),
      await loadPage(`${url}&method=id-document`, FINISH),
    ]) {
      expect(status).toBe(200);
      expect(headers.get("content-security-policy")).toMatch(/; frame-ancestors https:\/\/\*\.example\.com$/);
      expect(headers.has("set-cookie")).toBe(false);
    }
  }
});

test("a sandbox's links stay in the sandbox", async () => {
  const kid = await startMock();
  const { url: base } = await kid.control.sandboxes.create();
  const sandbox = { as: (product) => apiAt(base, KEYS[product]) };
  const { id, url, shortUrl } = await startVerification(sandbox);
  expect((await loadPage(url.replace(base, kid.url))).status).toBe(400);
  expect((await loadPage(shortUrl)).url).toContain(`${base}/verify?`);
  expect((await attempt(url, "id-document", "adult")).url).toBe(url);
  expect((await verificationStatus(sandbox, id)).status).toBe("PASS");
});

test("under a public URL, every link on a page starts with its path", async () => {
  const publicUrl = "https://mock.example/kid";
  const kid = await startMock({ publicUrl });
  const direct = (url) => url.replace(publicUrl, kid.url);
  const verification = await startVerification(kid);
  const widget = await startWidget(kid, "e2e", { age: 10, flags: { skipDataNotices: true } });
  const short = await fetch(direct(verification.shortUrl), { redirect: "manual" });
  expect(short.headers.get("location")).toBe(verification.url);
  for (const url of [verification.url, widget.url]) {
    const { html } = await loadPage(direct(url));
    const targets = [...html.matchAll(/(?:href="|action="|Url&quot;:&quot;)([^"?]*)/g)].map(
      (match) => match[1],
    );
    expect(targets.length).toBeGreaterThan(3);
    for (const target of targets) expect(target).toMatch(/^(https:\/\/mock\.example)?\/kid\//);
  }
});

test("pages count against the rate budget, and their polls do not", async () => {
  const kid = await startMock({ rateLimits: true });
  const { url } = await startWidget(kid, "age-gate");
  for (let count = 0; count < 20; count++) expect((await loadPage(url)).status).toBe(200);
  expect(await loadPage(url)).toMatchObject({ status: 429, heading: "Too many requests" });
  expect(await (await fetch(url.replace("?", "/progress?"))).json()).toEqual({ stage: "gate" });
});
