import { describe, expect, test } from "vitest";
import { ASP, apiAt, GAME, KEYS, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { APPROVAL, approve, getPage, PARENT, postForm, stateOf } from "../../support/parent-pages.js";

const ASKING = "Your child is asking to use Star Racer";

async function mailedLink(kid, { challengeId }, key = KEYS[ASP]) {
  await ok(kid.as(key, GAME).post("/challenge/send-email", { challengeId, email: PARENT }));
  return (await kid.control.emails.list({ challengeId }))[0].link;
}

async function expectTurnedAway(kid, url, status, heading) {
  const before = await stateOf(kid);
  const pages = [
    await getPage(url),
    await postForm(url, APPROVAL),
    await postForm(url, { decision: "deny" }),
  ];
  expect(pages.map((page) => [page.status, page.heading])).toEqual(Array(3).fill([status, heading]));
  expect(await stateOf(kid)).toEqual(before);
  return pages[0];
}

describe("codes and links", () => {
  test("the code, the mailed link and a typed code open one page, and only the first opening is an event", async () => {
    const kid = await startMock();
    const challenge = await crossProductChallenge(kid);
    const typed = ` ${challenge.oneTimePassword.toLowerCase().replace(/^.../, "$&-")} `;
    const entry = await getPage(`${kid.url}/authorize`);
    expect([entry.status, entry.heading]).toEqual([200, "Enter your code"]);

    const typedUrl = `${entry.action}?${new URLSearchParams({ otp: typed })}`;
    for (const url of [challenge.url, await mailedLink(kid, challenge), typedUrl]) {
      const page = await getPage(url);
      expect([page.status, page.heading, page.headers.get("set-cookie")]).toEqual([200, ASKING, null]);
    }
    const data = { id: challenge.challengeId, productId: GAME, status: "IN_PROGRESS", type: challenge.type };
    expect(await kid.events()).toEqual([
      [ASP, "Challenge.StateChange", { ...data, onBehalfOfProductId: GAME }],
      [GAME, "Challenge.StateChange", { ...data, initiatedByProductId: ASP }],
    ]);
  });

  test("a link checker's HEAD opens nothing", async () => {
    const kid = await startMock();
    await fetch((await crossProductChallenge(kid)).url, { method: "HEAD" });
    expect(await kid.events()).toEqual([]);
  });

  test("the address that was mailed is filled in", async () => {
    const kid = await startMock();
    const page = await getPage(await mailedLink(kid, await crossProductChallenge(kid)));
    expect(page.fields.email).toEqual([PARENT]);
  });

  test.each([
    ["NOPE<1>", 404, "This code is not valid"],
    [" ", 400, "Enter the code."],
  ])("the code %j stays in its field, with the cause", async (otp, status, cause) => {
    const kid = await startMock();
    const url = `${kid.url}/authorize?${new URLSearchParams({ otp })}`;
    const page = await expectTurnedAway(kid, url, status, "Enter your code");
    expect(page.fields).toEqual({ otp: [otp] });
    expect(page.text).toContain(cause);
  });
});

describe("a code or link that no longer works changes nothing", () => {
  test("a code lasts an hour", async () => {
    const kid = await startMock();
    const { url } = await crossProductChallenge(kid);
    await kid.control.clock.advance(3599);
    expect((await getPage(url)).heading).toBe(ASKING);
    await kid.control.clock.advance(1);
    await expectTurnedAway(kid, url, 410, "This code has expired");
  });

  test.each([
    ["kgs_test_account", 7 * 60],
    ["kgs_live_account", 14 * 24 * 3600],
  ])("a link mailed with %s lasts %i seconds", async (key, seconds) => {
    const kid = await startMock();
    const { challenge } = await ok(kid.as(key, GAME).post("/age-gate/check", TEN_YEAR_OLD));
    const link = await mailedLink(kid, challenge, key);
    await kid.control.clock.advance(seconds - 1);
    expect((await getPage(link)).heading).toBe(ASKING);
    await kid.control.clock.advance(1);
    await expectTurnedAway(kid, link, 410, "This link has expired");
  });

  test("a replaced code", async () => {
    const kid = await startMock();
    const { url, challengeId } = await crossProductChallenge(kid);
    const { otp } = await ok(kid.as(ASP, GAME).post("/challenge/generate-otp", { challengeId }));
    await expectTurnedAway(kid, url, 404, "Enter your code");
    expect((await getPage(`${kid.url}/authorize?otp=${otp}`)).heading).toBe(ASKING);
  });

  test.each([
    ["approve", "has been approved"],
    ["deny", "has been denied"],
  ])(
    "after %s, both the code and the link say how it ended, however old they are",
    async (decision, outcome) => {
      const kid = await startMock();
      const challenge = await crossProductChallenge(kid);
      const link = await mailedLink(kid, challenge);
      await postForm(link, { ...APPROVAL, decision });
      await kid.control.clock.advance(1800);
      for (const url of [challenge.url, link]) {
        expect((await expectTurnedAway(kid, url, 410, "This link was already used")).text).toContain(outcome);
      }
    },
  );

  test("a tampered, cut, empty, foreign or wrong-kind token", async () => {
    const kid = await startMock();
    const other = await startMock();
    const tokenOf = (url) => new URL(url).searchParams.get("token");
    const token = tokenOf(await mailedLink(kid, await crossProductChallenge(kid)));
    const [head, claims, signature] = token.split(".");
    const longer = { ...JSON.parse(Buffer.from(claims, "base64url").toString()), exp: 9e9 };
    const widget = await ok(kid.as(GAME).post("/widget/generate-age-gate-url", { jurisdiction: "US" }));
    const assurance = await ok(
      kid.as("kgs_test_other").post("/age-gate/check", { jurisdiction: "GB", age: 20 }),
    );
    for (const bad of [
      [head, Buffer.from(JSON.stringify(longer)).toString("base64url"), signature].join("."),
      token.slice(0, -5),
      "",
      tokenOf(await mailedLink(other, await crossProductChallenge(other))),
      tokenOf(widget.url),
      tokenOf(assurance.challenge.url),
    ]) {
      await expectTurnedAway(kid, `${kid.url}/authorize?token=${bad}`, 400, "This link is not valid");
    }
  });

  test("a link whose product was deleted", async () => {
    const kid = await startMock();
    const link = await mailedLink(kid, await crossProductChallenge(kid));
    await kid.control.products.delete(GAME);
    await expectTurnedAway(kid, link, 404, "This link no longer works");
  });
});

describe("under a prefix", () => {
  test("a sandbox's pages stay in the sandbox, and its code means nothing outside", async () => {
    const kid = await startMock();
    const sandbox = await kid.control.sandboxes.create();
    const { url, challengeId, oneTimePassword } = await crossProductChallenge(sandbox);
    expect((await getPage(`${kid.url}/authorize?otp=${oneTimePassword}`)).status).toBe(404);

    const done = await approve(await getPage(url));
    expect(done.links).toEqual([`/s/${sandbox.id}/family?email=parent%40example.com`]);
    const { status } = await ok(apiAt(sandbox.url, KEYS[GAME]).get("/challenge/get-status", { challengeId }));
    expect(status).toBe("PASS");
    expect(await kid.events()).toEqual([]);
  });

  test("forms and links keep the public URL's path, whether or not a proxy removes it", async () => {
    const kid = await startMock({ publicUrl: "https://mock.example/kid" });
    const { url, oneTimePassword } = await crossProductChallenge(kid);
    const path = `/authorize?otp=${oneTimePassword}`;
    expect(url).toBe(`https://mock.example/kid${path}`);
    expect((await getPage(kid.url + path)).action).toBe(`${kid.url}/kid${path}`);
    expect((await getPage(`${kid.url}/authorize`)).action).toBe(`${kid.url}/kid/authorize`);
    const done = await approve(await getPage(`${kid.url}/kid${path}`));
    expect(done.links).toEqual(["/kid/family?email=parent%40example.com"]);
  });
});
