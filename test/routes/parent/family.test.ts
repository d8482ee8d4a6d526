import { describe, expect, test } from "vitest";
import { connectKidMock } from "../../../src/index.js";
import { ASP, BUNDLE_GAME, GAME, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { enabledIn, getPage, PARENT, postForm, stateOf, submit } from "../../support/parent-pages.js";

const HOURS = `preference:${BUNDLE_GAME}:daily-hours`;
const OWN = "?email=parent%40example.com";

async function consent(kid, target, approval = { approverEmail: PARENT }, check = TEN_YEAR_OLD) {
  const { challengeId } = await crossProductChallenge(kid, target, check);
  const { sessionId, kuid } = await kid.control.challenges.approve(challengeId, approval);
  const session = `${kid.url}/family/sessions/${sessionId}`;
  const urls = { session, revoke: `${session}/revoke`, delete: `${kid.url}/family/children/${kuid}/delete` };
  return { sessionId, kuid, urls };
}

const familyOf = (kid, email) => getPage(`${kid.url}/family?${new URLSearchParams({ email })}`);
const kuidsOn = ({ text }) => [...text.matchAll(/kuid (\S+)/g)].map(([, kuid]) => kuid);

async function eventsOf(kid, action) {
  const earlier = (await kid.events()).length;
  await action();
  return (await kid.events()).slice(earlier);
}

function pair(eventType, data) {
  return [
    [ASP, eventType, { ...data, onBehalfOfProductId: data.productId }],
    [data.productId, eventType, { ...data, initiatedByProductId: ASP }],
  ];
}

describe("finding a family", () => {
  test("before any consent, the page says so", async () => {
    const kid = await startMock();
    expect((await getPage(`${kid.url}/family`)).text).toContain("No consent has been given yet");
    expect((await familyOf(kid, PARENT)).text).toContain("no children to show");
  });

  test("each parent sees their own children, whatever the case of the address", async () => {
    const kid = await startMock();
    const first = await consent(kid, GAME);
    const second = await consent(kid, GAME, { approverEmail: "Parent@Example.com" });
    const other = await consent(kid, GAME, { approverEmail: "a+b&c@example.com" });
    const unnamed = await consent(kid, GAME, {});

    const { links } = await getPage(`${kid.url}/family`);
    const families = await Promise.all(links.map((link) => getPage(kid.url + link)));
    expect(families.map(kuidsOn)).toEqual([[other.kuid], [second.kuid, first.kuid], [unnamed.kuid]]);
    expect(kuidsOn(await familyOf(kid, " PARENT@example.com "))).toEqual([second.kuid, first.kuid]);
  });

  test("a child stays with the first parent when a second approves another product", async () => {
    const kid = await startMock();
    const { kuid } = await consent(kid, GAME);
    await consent(kid, BUNDLE_GAME, { approverEmail: "second@example.com" }, { jurisdiction: "US-CA", kuid });
    expect((await getPage(`${kid.url}/family`)).links).toEqual([
      `/family${OWN}`,
      "/family?email=second%40example.com",
    ]);
    for (const email of [PARENT, "second@example.com"])
      expect(kuidsOn(await familyOf(kid, email))).toEqual([kuid]);
  });

  test("a malformed address stays in its field, with the cause", async () => {
    const page = await familyOf(await startMock(), "parent@");
    expect([page.status, page.fields]).toEqual([400, { email: ["parent@"] }]);
    expect(page.text).toContain('Your email: "parent@" is not an email address.');
  });

  test("parents are cut off at 20, and children come in pages of 10", async () => {
    const kid = await startMock();
    const kuids = [];
    for (let count = 0; count < 11; count++) kuids.unshift((await consent(kid, GAME)).kuid);
    for (let count = 0; count < 20; count++)
      await consent(kid, GAME, { approverEmail: `p${count}@example.com` });
    const parents = await getPage(`${kid.url}/family`);
    expect(parents.links).toHaveLength(20);
    expect(parents.text).toContain("Only the latest parents are listed");

    const first = await familyOf(kid, PARENT);
    const second = await getPage(kid.url + first.links.at(-1));
    expect([kuidsOn(first), kuidsOn(second)]).toEqual([kuids.slice(0, 10), kuids.slice(10)]);
    expect(second.text).not.toContain("More children");
  });
});

describe("changes", () => {
  test("saving sets permissions and preferences, and sends a pair", async () => {
    const kid = await startMock();
    const { sessionId, urls } = await consent(kid, BUNDLE_GAME);
    const page = await getPage(urls.session);
    const events = await eventsOf(kid, async () => {
      const { status, headers } = await submit(page, {
        [`permission:${BUNDLE_GAME}`]: "forums",
        [HOURS]: "4",
      });
      expect([status, headers.get("location")]).toEqual([303, `/family${OWN}&done=saved`]);
    });
    expect(events).toEqual(pair("Session.ChangePermissions", { id: sessionId, productId: BUNDLE_GAME }));
    const session = await ok(kid.as(BUNDLE_GAME).get("/session/get", { sessionId }));
    expect(enabledIn(session)).toEqual(["forums"]);
    expect(session.allowances).toEqual([{ name: "daily-hours", type: "numerical", numericalValue: 4 }]);
    expect((await getPage(urls.session)).fields).toEqual({
      [`permission:${BUNDLE_GAME}`]: ["forums"],
      [HOURS]: ["4"],
    });
  });

  test("a mistake is named and kept, and nothing is saved", async () => {
    const kid = await startMock();
    const { urls } = await consent(kid, BUNDLE_GAME);
    const before = await stateOf(kid);
    const again = await postForm(urls.session, { [HOURS]: "0" });
    expect([again.status, again.fields]).toEqual([400, { [HOURS]: ["0"] }]);
    expect(again.text).toContain("Hours of play a day: must be at least 1.");
    expect(await stateOf(kid)).toEqual(before);
  });

  test("an essential permission stays on", async () => {
    const kid = await startMock();
    const { sessionId, urls } = await consent(kid, GAME);
    await postForm(urls.session);
    expect(enabledIn(await ok(kid.as(GAME).get("/session/get", { sessionId })))).toEqual(["multiplayer"]);
  });

  test("after a thirteenth birthday the child decides, and a form from before it takes nothing away", async () => {
    const kid = await startMock();
    const { sessionId, urls } = await consent(kid, GAME);
    const stale = await getPage(urls.session);
    await kid.control.clock.set({ now: "2033-06-15T00:00:00Z" });
    expect((await getPage(urls.session)).text).toMatch(
      /Voice chat On, child decides.*nothing here for a parent/,
    );
    expect((await submit(stale, { [`permission:${GAME}`]: "multiplayer" })).status).toBe(303);
    expect(enabledIn(await ok(kid.as(GAME).get("/session/get", { sessionId })))).toContain("voice-chat");
  });

  test("revoking asks first, then fails the open upgrade and deletes the session", async () => {
    const kid = await startMock();
    const { sessionId, urls } = await consent(kid, GAME, { approverEmail: PARENT, permissions: [] });
    const upgrade = { sessionId, requestedPermissions: [{ name: "voice-chat" }] };
    const { challenge } = await ok(kid.as(GAME).post("/session/upgrade", upgrade));
    expect(await eventsOf(kid, () => getPage(urls.revoke))).toEqual([]);

    expect(await eventsOf(kid, async () => submit(await getPage(urls.revoke)))).toEqual([
      [
        GAME,
        "Challenge.StateChange",
        { id: challenge.challengeId, productId: GAME, status: "FAIL", type: challenge.type },
      ],
      ...pair("Session.Delete", { id: sessionId, productId: GAME }),
    ]);
    expect((await familyOf(kid, PARENT)).text).toContain("No product has access.");
    expect((await postForm(urls.revoke)).heading).toBe("This access was not found");
  });

  test("deleting an account tells each product, in pairs only where an ASP began the session", async () => {
    const kid = await startMock();
    const { sessionId, kuid, urls } = await consent(kid, BUNDLE_GAME);
    const own = await ok(kid.as(ASP).get("/session/get", { kuid }));
    const question = await getPage(urls.delete);
    expect(question.text).toContain("loses access to Puzzle Planet and Example Account.");

    expect(await eventsOf(kid, () => submit(question))).toEqual([
      ...pair("Session.Delete", { id: sessionId, productId: BUNDLE_GAME }),
      ...pair("Account.Delete", { kuid, productId: BUNDLE_GAME }),
      [ASP, "Session.Delete", { id: own.sessionId, productId: ASP }],
      [ASP, "Account.Delete", { kuid, productId: ASP }],
    ]);
    expect(kuidsOn(await familyOf(kid, PARENT))).toEqual([]);
    expect((await submit(question)).heading).toBe("This account was not found");
  });

  test("a session that needed no consent is in no family", async () => {
    const kid = await startMock();
    const { session } = await ok(kid.as(GAME).post("/age-gate/check", { jurisdiction: "US-CA", age: 30 }));
    expect((await postForm(`${kid.url}/family/sessions/${session.sessionId}/revoke`)).status).toBe(404);
    expect(await kid.control.sessions.list()).toHaveLength(1);
  });
});

describe("guards", () => {
  test.each(["https://elsewhere.example", "null"])(
    "a POST from the origin %s changes nothing",
    async (origin) => {
      const kid = await startMock();
      const { urls } = await consent(kid, GAME);
      const before = await stateOf(kid);
      for (const url of Object.values(urls)) {
        const { status, heading } = await postForm(url, {}, { origin });
        expect([status, heading]).toEqual([403, "This form came from another site"]);
      }
      expect(await stateOf(kid)).toEqual(before);
    },
  );

  test("no page can be framed, not even an error of a product that allows any frame", async () => {
    const kid = await startMock({ rateLimits: true });
    const { urls } = await consent(kid, GAME);
    const others = ["", OWN, "/nothing", "/sessions/gone"].map((path) => `${kid.url}/family${path}`);
    const pages = [];
    for (const url of [...others, ...Object.values(urls), ...Array(19).fill(urls.session)])
      pages.push(await getPage(url));
    expect(new Set(pages.map(({ status }) => status))).toEqual(new Set([200, 404, 429]));
    expect(new Set(pages.map(({ frameAncestors }) => frameAncestors))).toEqual(new Set(["'none'"]));
  });

  test("in a sandbox behind a public URL, links keep both prefixes, and no admin token is needed", async () => {
    const kid = await startMock({ publicUrl: "https://mock.example/kid", adminToken: "an-admin-token" });
    const { id } = await kid.control.sandboxes.create();
    const url = `${kid.url}/s/${id}`;
    const sandbox = { url, control: connectKidMock(url, { adminToken: "an-admin-token" }) };
    const { sessionId, kuid, urls } = await consent(sandbox, GAME);
    const base = `/kid/s/${id}/family`;
    expect((await familyOf(sandbox, PARENT)).links).toEqual([
      base,
      `${base}/sessions/${sessionId}${OWN}`,
      `${base}/children/${kuid}/delete${OWN}`,
    ]);
    expect(kuidsOn(await familyOf(kid, PARENT))).toEqual([]);
    const { headers } = await postForm(urls.revoke, {}, { origin: "https://mock.example" });
    expect(headers.get("location")).toBe(`${base}${OWN}&done=revoked`);
  });
});
