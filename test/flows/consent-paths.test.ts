import { describe, expect, test } from "vitest";
import { ASP, anyUuid, BUNDLE_GAME, GAME, OTHER_GAME, ok } from "../support/api.js";
import {
  consentedChild,
  eventsOf,
  newChallenge,
  newSession,
  PARENT,
  upgrade,
} from "../support/consent-bodies.js";
import { startMock } from "../support/mock.js";
import { approve, enabledIn, getPage } from "../support/parent-pages.js";
import { attempt } from "../support/player.js";

const FOURTEEN = { jurisdiction: "US-CA", age: 14 };
const AGED_NINE = { dateOfBirth: "2021-01-01" };

/** Each event as `recipient status-or-type`. */
const outline = (events) => events.map(([recipient, type, data]) => `${recipient} ${data.status ?? type}`);
const productsWithSessions = async (kid) =>
  (await kid.control.sessions.list()).map(({ productId }) => productId);
const move = (api, sessionId, jurisdiction) =>
  ok(api.post("/session/update-jurisdiction", { sessionId, jurisdiction }));

/** A fourteen-year-old who needed no consent, and has asked a parent for the forums. */
async function forumsUpgrade() {
  const kid = await startMock();
  const api = kid.as(BUNDLE_GAME);
  const { sessionId } = await newSession(api, FOURTEEN);
  const { challenge } = await ok(upgrade(api, sessionId, ["forums"]));
  return { kid, api, sessionId, challengeId: challenge.challengeId };
}

describe("a proved age that needs consent", () => {
  test.each([
    ["id-document", "14", "FAIL", []],
    ["age-estimation-scan", "14", "FAIL", []],
    ["id-document", "16", "PASS", [GAME]],
  ])("at the gate, %s with %s is %s", async (method, age, status, sessions) => {
    const kid = await startMock();
    await kid.control.products.update(GAME, {
      automaticAgeAssurance: ["GB"],
      permissions: [{ name: "chat", essential: true, thresholdAge: 16 }],
    });
    const { url } = await newChallenge(kid.as(GAME), { jurisdiction: "GB", age: 25 });
    expect((await attempt(url, method, "age", { age })).events[0].data.status).toBe(status);
    expect(outline(await kid.events())).toEqual([`${GAME} IN_PROGRESS`, `${GAME} ${status}`]);
    expect(await productsWithSessions(kid)).toEqual(sessions);
  });

  test.each([
    ["the simulator", (_kid, { url }) => attempt(url, "id-document", "age", { age: "12" })],
    [
      "the control API",
      (kid, { challengeId }) => kid.control.challenges.approve(challengeId, { dateOfBirth: "2018-01-01" }),
    ],
    [
      "the test method, in another place",
      (kid, { challengeId }) =>
        ok(
          kid
            .as(GAME)
            .post("/test/set-challenge-status", { challengeId, status: "PASS", age: 14, jurisdiction: "DE" }),
        ),
    ],
  ])("fails an upgrade through %s, and leaves the session", async (_name, decide) => {
    const kid = await startMock();
    await kid.control.products.update(GAME, { permissions: ["direct-marketing"] });
    const session = await newSession(kid.as(GAME), { jurisdiction: "BR", age: 25 });
    const { sessionId } = session;
    const { challenge } = await ok(upgrade(kid.as(GAME), sessionId, ["direct-marketing"]));
    await decide(kid, challenge);
    expect((await kid.control.challenges.get(challenge.challengeId)).status).toBe("FAIL");
    expect(await ok(kid.as(GAME).get("/session/get", { sessionId }))).toEqual(session);
  });

  test("passes for a child who has consent", async () => {
    const kid = await startMock();
    await kid.control.products.update(GAME, { permissions: ["direct-marketing"] });
    const { sessionId } = await consentedChild(kid, { check: { jurisdiction: "BR", age: 12 } });
    const { challenge } = await ok(upgrade(kid.as(GAME), sessionId, ["direct-marketing"]));
    await attempt(challenge.url, "id-document", "age", { age: "12" });
    expect(enabledIn(await kid.control.sessions.get(sessionId))).toEqual(["direct-marketing"]);
  });
});

describe("a parent's correction", () => {
  test.each([
    ["puts below the minimum age", { minimumAge: 13 }, "DE"],
    ["puts in need of consent that was never given", {}, "US-CA"],
  ])("revokes another session that it %s", async (_name, settings, jurisdiction) => {
    const kid = await startMock();
    await kid.control.products.update(OTHER_GAME, settings);
    const { sessionId, kuid } = await consentedChild(kid, { check: { jurisdiction: "DE", age: 14 } });
    const other = await ok(kid.as(OTHER_GAME).post("/age-gate/check", { jurisdiction, kuid }));
    if (other.challenge) await kid.control.challenges.approve(other.challenge.challengeId);
    const { challenge } = await ok(upgrade(kid.as(GAME), sessionId, ["voice-chat"]));

    const events = await eventsOf(kid, () =>
      kid.control.challenges.approve(challenge.challengeId, AGED_NINE),
    );
    expect(outline(events)).toEqual([
      `${OTHER_GAME} Session.Delete`,
      `${GAME} PASS`,
      `${GAME} Session.ChangePermissions`,
    ]);
    expect(await kid.control.sessions.list()).toMatchObject([{ sessionId, ...AGED_NINE }]);
  });

  test("in an upgrade ends a session that now needs consent, and says so", async () => {
    const { kid, api, challengeId } = await forumsUpgrade();
    const { url } = await ok(api.get("/challenge/get", { challengeId }));
    const page = await approve(await getPage(url), { dateOfBirth: "2019-01-01" });
    expect(page.heading).toBe("Your child needs your consent");
    expect(outline(await kid.events())).toEqual(
      ["IN_PROGRESS", "FAIL", "Session.Delete"].map((each) => `${BUNDLE_GAME} ${each}`),
    );
    expect(await kid.control.sessions.list()).toEqual([]);
  });

  test("that ends the essential product's session asks for that product again", async () => {
    const kid = await startMock();
    const { kuid } = await consentedChild(kid, { check: { jurisdiction: "DE", age: 14 } });
    const account = await newSession(kid.as(ASP), { jurisdiction: "US-CA", kuid });
    const { challengeId } = await newChallenge(kid.as(BUNDLE_GAME), { jurisdiction: "DE", kuid });

    const events = await eventsOf(kid, () => kid.control.challenges.approve(challengeId, AGED_NINE));
    expect(outline(events)).toEqual([`${ASP} Session.Delete`, `${BUNDLE_GAME} PASS`, `${ASP} PASS`]);
    const renewed = await ok(kid.as(ASP).get("/session/get", { kuid }));
    expect(renewed).toMatchObject({ ...AGED_NINE, jurisdiction: "DE" });
    expect(renewed.sessionId).not.toBe(account.sessionId);
  });
});

describe("a move", () => {
  test("needs consent after an approved upgrade, and brings the essential product", async () => {
    const { kid, api, sessionId, challengeId } = await forumsUpgrade();
    const { kuid } = await kid.control.challenges.approve(challengeId, { approverEmail: PARENT });
    const { status, session, challenge } = await move(api, sessionId, "DE");
    expect([status, session.jurisdiction, challenge.type]).toEqual([
      "CHALLENGE",
      "US-CA",
      "CHALLENGE_UPDATE_JURISDICTION",
    ]);

    const page = await getPage(challenge.url);
    expect(page.text).toContain("Puzzle progress");
    expect(page.text).toContain("One account");
    const events = await eventsOf(kid, () => approve(page));
    expect(outline(events)).toEqual([
      `${BUNDLE_GAME} PASS`,
      `${BUNDLE_GAME} Session.ChangePermissions`,
      `${ASP} PASS`,
    ]);
    expect(await kid.control.sessions.list()).toMatchObject([
      { productId: BUNDLE_GAME, sessionId, kuid, jurisdiction: "DE" },
      { productId: ASP, sessionId: anyUuid, kuid, jurisdiction: "DE" },
    ]);
    expect((await move(api, sessionId, "NL")).status).toBe("PASS");
  });

  test.each(["GB", "NL"])("to %s fails the one that is open", async (jurisdiction) => {
    const kid = await startMock();
    const { sessionId } = await newSession(kid.as(GAME), FOURTEEN);
    const { challenge } = await move(kid.as(GAME), sessionId, "DE");
    await move(kid.as(GAME), sessionId, jurisdiction);
    const { challengeId: id, type } = challenge;
    expect(await kid.events()).toEqual([
      [GAME, "Challenge.StateChange", { id, productId: GAME, status: "FAIL", type }],
    ]);
  });
});

describe("the essential product", () => {
  async function strictAccount() {
    const kid = await startMock();
    await kid.control.products.update(ASP, {
      permissions: [{ name: "public-profile", essential: true, thresholdAge: 16 }],
      jurisdictions: { GB: { bannedPermissions: ["public-profile"] } },
    });
    return { kid, api: kid.as(BUNDLE_GAME) };
  }

  test("needs consent at the gate, and both products are on the page", async () => {
    const { kid, api } = await strictAccount();
    expect(
      (await ok(api.get("/age-gate/get-default-permissions", FOURTEEN)))
        .requiresParentConsentForDataProcessing,
    ).toBe(true);
    const page = await getPage((await newChallenge(api, FOURTEEN)).url);
    expect(page.text).toMatch(/Puzzle Planet.*Example Account/s);
    await approve(page);
    expect(
      (await kid.control.sessions.list()).map(({ productId, managedBy }) => [productId, managedBy]),
    ).toEqual([
      [BUNDLE_GAME, "GUARDIAN"],
      [ASP, "GUARDIAN"],
    ]);
  });

  test("needs consent on a move", async () => {
    const { api } = await strictAccount();
    const { sessionId } = await newSession(api, { jurisdiction: "GB", age: 14 });
    expect((await move(api, sessionId, "US-CA")).status).toBe("CHALLENGE");
  });

  test("raises the age to prove", async () => {
    const { kid, api } = await strictAccount();
    await kid.control.products.update(BUNDLE_GAME, { automaticAgeAssurance: ["US"] });
    const { url } = await newChallenge(api, { jurisdiction: "US-CA", age: 25 });
    expect((await attempt(url, "id-document", "age", { age: "15" })).text).toContain("16 or older");
    expect(await kid.control.sessions.list()).toEqual([]);
  });

  test.each(["/age-gate/check", "/challenge/create-bulk"])(
    "imposes its permissions on %s, though approved earlier",
    async (path) => {
      const kid = await startMock();
      await kid.control.products.update(ASP, { permissions: [{ name: "voice-chat", essential: true }] });
      await kid.control.products.update(GAME, { essentialProductId: ASP });
      const { kuid } = await consentedChild(kid, { api: kid.as(ASP) });
      const [caller, more] = path === "/age-gate/check" ? [GAME, {}] : [ASP, { requestedProductIds: [GAME] }];
      const { challenge } = await ok(kid.as(caller).post(path, { jurisdiction: "US-CA", kuid, ...more }));
      await kid.control.challenges.approve(challenge.challengeId, { permissions: [] });
      expect(enabledIn(await ok(kid.as(GAME).get("/session/get", { kuid })))).toEqual([
        "multiplayer",
        "voice-chat",
      ]);
    },
  );
});

describe("a bulk request", () => {
  const request = { jurisdiction: "US-CA", requestedProductIds: [BUNDLE_GAME] };

  test.each([
    [
      BUNDLE_GAME,
      `requestedProductIds: the player is below the minimum age of product ${BUNDLE_GAME}, which is 13`,
    ],
    [ASP, `requestedProductIds: the player is below the minimum age of product ${BUNDLE_GAME}, which is 13`],
    [
      GAME,
      `The caller is part of every approval, and the player is below the minimum age of product ${GAME}, which is 13`,
    ],
  ])("is refused for a child who is too young for %i", async (productId, errorMessage) => {
    const kid = await startMock();
    const { kuid } = await consentedChild(kid);
    await kid.control.products.update(productId, { minimumAge: 13 });
    const { status, body } = await kid.as(GAME).post("/challenge/create-bulk", { ...request, kuid });
    expect([status, body]).toEqual([400, { error: "INVALID_INPUT", errorMessage }]);
  });

  test("fails when a correction leaves nothing to approve", async () => {
    const kid = await startMock();
    await kid.control.products.update(BUNDLE_GAME, { minimumAge: 10 });
    const { kuid } = await consentedChild(kid);
    const { challenge } = await ok(kid.as(GAME).post("/challenge/create-bulk", { ...request, kuid }));
    expect((await kid.control.challenges.approve(challenge.challengeId, AGED_NINE)).status).toBe("FAIL");
    expect(await productsWithSessions(kid)).toEqual([GAME]);
  });
});
