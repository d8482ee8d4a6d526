import { describe, expect, test } from "vitest";
import { anyUuid, BUNDLE_GAME, GAME, OTHER_GAME, ok } from "../../support/api.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { attempt, loadPage, startWidget, widgetStatus } from "../../support/player.js";

const ASK_PARENT = "Ask a parent or guardian";
const ACCEPT = { step: "notices" };
const IS_ADULT = { step: "adult-check", outcome: "adult" };
const APPROVE = {
  step: "consent",
  decision: "approve",
  dateOfBirth: "2020-06-15",
  email: "parent@example.com",
};
const VERIFIED_ADULT = { name: "apple-ios", ageLow: 18, ageHigh: 25, declarationType: "governmentIDChecked" };
const result = (data) => ({ eventType: "Widget.AgeGate.Result", data });
const challenged = (status, challengeId) => ({
  eventType: "Widget.AgeGate.Challenge",
  data: { status, challengeId },
});

async function childWaiting(request = {}, product = GAME) {
  const kid = await startMock();
  const widget = await startWidget(kid, "e2e", { age: 10, ...request }, product);
  await loadPage(widget.url);
  const page = await loadPage(widget.url, ACCEPT);
  const [challenge] = await kid.control.challenges.list();
  return { kid, ...widget, page, challengeId: challenge.id };
}

describe("the gate", () => {
  test("an adult passes the end-to-end widget only after the notices", async () => {
    const kid = await startMock();
    const { id, url } = await startWidget(kid, "e2e", { options: { redirectUrl: "myapp://done" } });
    const notices = await loadPage(url, { step: "gate", dateOfBirth: "2000-01-31" });
    expect(notices).toMatchObject({ events: [], text: expect.stringContaining("Race data") });
    expect(await widgetStatus(kid, id)).toEqual({ status: "PENDING" });

    const page = await loadPage(url, ACCEPT);
    const { sessionId } = await widgetStatus(kid, id);
    expect(page.events).toEqual([result({ status: "PASS", sessionId })]);
    expect(page.redirect).toBe(`myapp://done?sessionId=${sessionId}&result=PASS`);
    expect((await ok(kid.as(GAME).get("/session/get", { sessionId }))).dateOfBirth).toBe("2000-01-31");
    expect(await kid.events()).toEqual([]);
  });

  const BY_AGE = { age: "30" };
  const BY_DATE = { dateOfBirth: "2000-01-31" };
  test.each([
    [["age-slider"], "How old are you?", BY_AGE, BY_DATE],
    [["date-of-birth", "platform-account"], "When were you born?", BY_DATE, BY_AGE],
    [["platform-account"], "When were you born?", BY_DATE, BY_AGE],
  ])(
    "with %j approved, it asks and takes nothing else",
    async (ageCollectionMethods, heading, taken, other) => {
      const kid = await startMock();
      await kid.control.products.update(GAME, { jurisdictions: { GB: { ageCollectionMethods } } });
      const { id, url } = await startWidget(kid, "age-gate", { jurisdiction: "GB" });
      for (const link of [url, `${url}&ask=age`])
        expect(await loadPage(link)).toMatchObject({ heading, text: expect.not.stringContaining("instead") });
      expect(await loadPage(url, { step: "gate", ...other })).toMatchObject({ status: 400, heading });
      await loadPage(url, { step: "gate", ...taken });
      expect(await widgetStatus(kid, id)).toEqual({ status: "PASS", sessionId: anyUuid });
    },
  );

  test("a player below the minimum age is turned away, and cannot try another age", async () => {
    const kid = await startMock();
    const { id, url } = await startWidget(
      kid,
      "e2e",
      { options: { redirectUrl: "myapp://done" } },
      OTHER_GAME,
    );
    await loadPage(url, { step: "gate", age: "7" });
    const page = await loadPage(url, { step: "gate", age: "30" });
    expect(page).toMatchObject({
      events: [result({ status: "PROHIBITED" })],
      redirect: "myapp://done?result=PROHIBITED",
    });
    expect(await widgetStatus(kid, id, OTHER_GAME)).toEqual({ status: "PROHIBITED" });
  });

  test("a verified adult signal skips the question, and an unverified one lowers the claim", async () => {
    const kid = await startMock();
    const verified = await startWidget(kid, "age-gate", { platformAgeSignal: VERIFIED_ADULT });
    expect((await loadPage(verified.url)).events).toEqual([result({ status: "PASS", sessionId: anyUuid })]);
    const { url } = await startWidget(kid, "age-gate", {
      platformAgeSignal: { name: "xbox", category: "child" },
    });
    expect((await loadPage(url)).heading).toBe("When were you born?");
    expect((await loadPage(url, { step: "gate", age: "30" })).heading).toBe(ASK_PARENT);
  });

  test("a known kuid gets its session with no question", async () => {
    const kid = await startMock();
    const { sessionId, kuid } = await kid.control.challenges.approve(
      (await crossProductChallenge(kid)).challengeId,
    );
    const { url } = await startWidget(kid, "age-gate", { kuid });
    expect((await loadPage(url)).events).toEqual([result({ status: "PASS", sessionId })]);
  });

  test("an age that came with the call beats a posted one", async () => {
    const { url } = await startWidget(await startMock(), "e2e", {
      age: 10,
      flags: { skipDataNotices: true },
    });
    expect((await loadPage(url, { step: "gate", age: "30" })).heading).toBe(ASK_PARENT);
  });

  test.each([
    [{ dateOfBirth: "" }, "Date of birth: fill this in"],
    [{ dateOfBirth: "2031-01-01" }, "is in the future"],
    [{ age: "30" }, "but the claimed age is adult"],
  ])("%j is named as a mistake and changes nothing", async (fields, cause) => {
    const kid = await startMock();
    const platformAgeSignal = { name: "xbox", category: "teen" };
    const { id, url } = await startWidget(kid, "age-gate", { platformAgeSignal }, OTHER_GAME);
    expect(await loadPage(url, { step: "gate", ...fields })).toMatchObject({
      status: 400,
      text: expect.stringContaining(cause),
    });
    expect(await widgetStatus(kid, id, OTHER_GAME)).toEqual({ status: "PENDING" });
  });

  test("automatic age assurance runs inside the widget, and skipVerification does not skip it", async () => {
    const kid = await startMock();
    const request = { jurisdiction: "GB", age: 20, flags: { skipDataNotices: true, skipVerification: true } };
    const { id, url } = await startWidget(kid, "e2e", request, OTHER_GAME);
    const page = await loadPage(url);
    const [{ id: challengeId }] = await kid.control.challenges.list();
    expect(page).toMatchObject({ heading: "Verify your age", events: [challenged("PENDING", challengeId)] });
    expect((await attempt(url, "id-document", "inconclusive")).events).toEqual([]);
    expect(await widgetStatus(kid, id, OTHER_GAME)).toEqual({ status: "IN_CHALLENGE" });
    const { events } = await attempt(url, "id-document", "adult");
    expect(events).toEqual([
      result({ ...(await widgetStatus(kid, id, OTHER_GAME)), status: "PASS", challengeId }),
    ]);
  });
});

describe("consent", () => {
  test("the page shows the challenge's code, and a new one when that has expired", async () => {
    const { kid, url, page, challengeId } = await childWaiting();
    const code = async () => (await ok(kid.as(GAME).get("/challenge/get", { challengeId }))).oneTimePassword;
    const stage = async () => (await fetch(url.replace("?", "/progress?"))).json();
    const [firstCode, firstStage] = [await code(), await stage()];
    expect(page.text).toContain(firstCode);
    expect(await kid.events()).toEqual([]);

    await kid.control.clock.advance(60 * 60);
    expect(await stage()).not.toEqual(firstStage);
    const { text } = await loadPage(url);
    expect(text).not.toContain(firstCode);
    expect(text).toContain(await code());
  });

  test("mail goes to the inbox, and the challenge is announced only once", async () => {
    const { kid, url, challengeId } = await childWaiting();
    expect(await loadPage(url, { step: "mail", email: "mum" })).toMatchObject({ status: 400, events: [] });
    const page = await loadPage(url, { step: "mail", email: "parent@example.com" });
    expect(page).toMatchObject({ events: [], text: expect.stringContaining("Sent to parent@example.com") });
    expect(await kid.control.emails.list()).toMatchObject([{ to: "parent@example.com", challengeId }]);
  });

  test("a denial posts the challenge's FAIL and the result", async () => {
    const { kid, id, url, challengeId } = await childWaiting({ options: { redirectUrl: "myapp://done" } });
    await loadPage(url, IS_ADULT);
    const page = await loadPage(url, { step: "consent", decision: "deny" });
    expect(page.events).toEqual([challenged("FAIL", challengeId), result({ status: "FAIL", challengeId })]);
    expect(page.redirect).toBe("myapp://done?result=FAIL");
    expect(await widgetStatus(kid, id)).toEqual({ status: "FAILED" });
  });

  test("on this device it needs the adult check first", async () => {
    const { kid, id, url } = await childWaiting();
    const { status, text } = await loadPage(url, { ...IS_ADULT, outcome: "child" });
    expect([status, text]).toEqual([200, expect.stringContaining("Only an adult can give consent")]);
    expect((await loadPage(url, { ...IS_ADULT, outcome: "other" })).status).toBe(400);
    expect((await loadPage(url, APPROVE)).heading).toBe("Hand this device to a parent or guardian");
    expect(await widgetStatus(kid, id)).toEqual({ status: "IN_CHALLENGE" });
  });
});

describe.each(["options", "flags"])("skip options under %s", (field) => {
  const PARTS = {
    skipDataNotices: "Puzzle progress",
    skipVerification: "Hand this device",
    skipPermissions: "leaderboard-and-rankings",
    skipPreferences: "Hours of play a day",
  };

  test.each(Object.keys(PARTS))("%s leaves out its part and no other", async (skip) => {
    const kid = await startMock();
    const { url } = await startWidget(kid, "e2e", { age: 10, [field]: { [skip]: true } }, BUNDLE_GAME);
    const pages = [
      await loadPage(url),
      await loadPage(url, ACCEPT),
      await loadPage(`${url}&view=device`),
      await loadPage(url, IS_ADULT),
    ];
    const seen = pages.map(({ text }) => text).join(" ");
    expect(Object.keys(PARTS).filter((name) => !seen.includes(PARTS[name]))).toEqual([skip]);
  });
});

test("with everything skipped, consent grants essential permissions and default preferences", async () => {
  const flags = {
    skipDataNotices: true,
    skipVerification: true,
    skipPermissions: true,
    skipPreferences: true,
  };
  const { kid, id, url } = await childWaiting({ flags, options: { skipPermissions: null } }, BUNDLE_GAME);
  await loadPage(url, { ...APPROVE, [`permission:${BUNDLE_GAME}`]: "forums" });
  const { sessionId } = await widgetStatus(kid, id, BUNDLE_GAME);
  const session = await ok(kid.as(BUNDLE_GAME).get("/session/get", { sessionId }));
  expect(session.permissions.filter(({ enabled }) => enabled)).toEqual([]);
  expect(session.allowances).toEqual([{ name: "daily-hours", type: "numerical", numericalValue: 2 }]);
});

test("a parent who comes by code gets the same shortened form", async () => {
  const { kid, challengeId } = await childWaiting({ flags: { skipPermissions: true } });
  const { text } = await loadPage((await ok(kid.as(GAME).get("/challenge/get", { challengeId }))).url);
  expect(text).toContain("Race data");
  expect(text).not.toContain("voice-chat");
});

test("notices without a session send no webhook", async () => {
  const kid = await startMock();
  const { id, url } = await startWidget(kid, "direct-notices", { options: { redirectUrl: "myapp://done" } });
  expect((await loadPage(url, ACCEPT)).redirect).toBe("myapp://done?result=PASS");
  expect(await widgetStatus(kid, id)).toEqual({ status: "PASS" });
  expect(await kid.events()).toEqual([]);
});

test("notices that are accepted twice change the session once", async () => {
  const kid = await startMock();
  const { sessionId } = (await ok(kid.as(GAME).post("/age-gate/check", { jurisdiction: "US", age: 30 })))
    .session;
  const { url } = await startWidget(kid, "direct-notices", { sessionId });
  await loadPage(url, ACCEPT);
  await loadPage(url, ACCEPT);
  expect(await kid.events()).toEqual([
    [GAME, "Session.ChangePermissions", { id: sessionId, productId: GAME }],
  ]);
});

test.each([
  ["direct-notices", {}, ACCEPT],
  [
    "manage-session-permissions",
    { jurisdiction: undefined, email: "parent@example.com" },
    { step: "manage" },
  ],
])("%s says so when its session has been revoked", async (name, request, fields) => {
  const kid = await startMock();
  const { sessionId } = await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);
  const { url } = await startWidget(kid, name, { ...request, sessionId });
  await kid.control.sessions.revoke(sessionId);
  const before = await kid.events();
  const ending = { status: 200, heading: "You cannot go on", events: [] };
  expect(await loadPage(url)).toMatchObject(ending);
  expect(await loadPage(url, fields)).toMatchObject(ending);
  expect(await kid.events()).toEqual(before);
});
