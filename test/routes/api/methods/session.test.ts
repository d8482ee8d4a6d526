import { describe, expect, test } from "vitest";
import { ASP, anyUuid, BUNDLE_GAME, GAME, ok } from "../../../support/api.js";
import {
  ADULT,
  AS_YOUTH,
  adultSession,
  adultsChallenge,
  childSession,
  consentedChild,
  eventsOf,
  GAME_PERMISSIONS,
  LOOT_BOXES,
  newSession,
  PARENT,
  permissions,
  UNKNOWN_ID,
  upgrade,
} from "../../../support/consent-bodies.js";
import { startMock } from "../../../support/mock.js";
import {
  changingNothing,
  expectInvalid,
  expectNotFound,
  expectRefusal,
} from "../../../support/stored-rows.js";

const NOT_FOUND = "The session could not be found.";

async function withChild(approval = {}) {
  const kid = await startMock();
  const { sessionId, kuid } = await consentedChild(kid, approval);
  return { kid, game: kid.as(GAME), sessionId, kuid };
}

test.each([
  ["get", "/session/get", {}],
  ["post", "/session/upgrade", { requestedPermissions: [{ name: "voice-chat" }] }],
  ["post", "/session/set-guardian-managed-permissions", { enabledPermissions: [] }],
  ["post", "/session/update-jurisdiction", { jurisdiction: "GB" }],
  ["post", "/session/delete", {}],
])("%s %s treats another product's or a deleted session as an unknown one", async (verb, path, fields) => {
  const { kid, game, sessionId: deletedId } = await withChild();
  await kid.control.sessions.revoke(deletedId);
  const foreignId = (await newSession(kid.as(BUNDLE_GAME))).sessionId;
  for (const sessionId of [foreignId, deletedId, UNKNOWN_ID, "no-uuid"]) {
    await expectNotFound(kid, () => game[verb](path, { sessionId, ...fields }), NOT_FOUND);
  }
});

describe("get", () => {
  test("by id or by kuid, it gives the bare session", async () => {
    const { kid, game, sessionId, kuid } = await withChild();
    const session = await ok(game.get("/session/get", { sessionId }));
    expect(session).toEqual(childSession([], { sessionId, kuid }));
    expect(await ok(game.get("/session/get", { kuid }))).toEqual(session);
    await expectNotFound(kid, () => kid.as(BUNDLE_GAME).get("/session/get", { kuid }), NOT_FOUND);
    const message = "One of sessionId or kuid must be provided";
    await expectInvalid(kid, () => game.get("/session/get", { sessionId: "", etag: "x" }), message);
  });

  test("a matching etag gives 304 and no body, until the session changes", async () => {
    const { kid, game, sessionId } = await withChild();
    const { etag } = await ok(game.get("/session/get", { sessionId, etag: "" }));
    const { status, body } = await game.get("/session/get", { sessionId, etag });
    expect({ status, body }).toEqual({ status: 304, body: undefined });
    await kid.control.sessions.permissions(sessionId, { enabled: ["voice-chat"] });
    expect(await ok(game.get("/session/get", { sessionId, etag }))).toEqual(childSession(["voice-chat"]));
  });

  test("wrapSessionGet wraps it", async () => {
    const products = [{ id: GAME, name: "Game", apiKeys: ["kgs_test_game"] }];
    const kid = await startMock({
      seed: { wrapSessionGet: true, organizations: [{ id: 1, name: "Studio", products }] },
    });
    const session = await newSession(kid.as(GAME));
    const { sessionId, etag } = session;
    expect(await ok(kid.as(GAME).get("/session/get", { sessionId }))).toEqual({ session, status: "PASS" });
    expect((await kid.as(GAME).get("/session/get", { sessionId, etag })).status).toBe(304);
  });

  test("a parent's preferences are its allowances, and a session with no parent has none", async () => {
    const kid = await startMock();
    const api = kid.as(BUNDLE_GAME);
    const hours = (numericalValue) => [{ name: "daily-hours", type: "numerical", numericalValue }];
    const allowancesOf = async ({ sessionId }) =>
      (await ok(api.get("/session/get", { sessionId }))).allowances;
    expect(await allowancesOf(await consentedChild(kid, { api }))).toEqual(hours(2));
    const child = await consentedChild(kid, { api, preferences: { "daily-hours": 5 } });
    expect(await allowancesOf(child)).toEqual(hours(5));
    await kid.control.sessions.permissions(child.sessionId, {
      enabled: [],
      preferences: { "daily-hours": 1 },
    });
    expect(await allowancesOf(child)).toEqual(hours(1));
    expect(await allowancesOf(await newSession(api))).toEqual([]);
  });
});

describe("upgrade", () => {
  async function withTeenager() {
    const kid = await startMock();
    await kid.control.products.update(GAME, {
      permissions: [
        { name: "profile", defaultOffUnder: 18 },
        { name: "forums", thresholdAge: 16 },
        { name: "trading", minimumAge: 18 },
      ],
    });
    const { sessionId } = await newSession(kid.as(GAME), { ...ADULT, age: 14 });
    const session = (enabled, differences = {}) =>
      adultSession({
        ...AS_YOUTH,
        sessionId,
        dateOfBirth: "2016-06-15",
        permissions: [
          ...permissions(["profile"], "PLAYER", enabled),
          ...permissions(["forums"], "GUARDIAN", enabled),
          ...permissions(["trading"], "PROHIBITED", []),
        ],
        ...differences,
      });
    return { kid, ask: (names) => ok(upgrade(kid.as(GAME), sessionId, names)), session };
  }

  test("a player-managed permission turns on at once, and a prohibited one stays off", async () => {
    const { kid, ask, session } = await withTeenager();
    expect(await ask(["trading"])).toEqual({ status: "PASS", session: session([]) });
    expect(await ask(["profile", "trading", "profile"])).toEqual({
      status: "PASS",
      session: session(["profile"]),
    });
    expect(await kid.events()).toEqual([]);
  });

  test("a guardian-managed one needs a challenge, whose pass gives the player a kuid", async () => {
    const { kid, ask, session } = await withTeenager();
    const body = await ask(["profile", "forums"]);
    expect(body).toEqual({
      status: "CHALLENGE",
      session: session(["profile"]),
      challenge: adultsChallenge(kid, body.challenge, "CHALLENGE_SESSION_UPGRADE"),
    });
    const { kuid } = await kid.control.challenges.approve(body.challenge.challengeId);
    expect(kuid).toEqual(anyUuid);
    expect(await ask(["forums"])).toEqual({
      status: "PASS",
      session: session(["profile", "forums"], { kuid }),
    });
  });

  test.each([
    [[], {}, "requestedPermissions: must not be empty"],
    [["voice-chat", "forums"], {}, 'requestedPermissions: product 12345 has no permission "forums"'],
    [["voice-chat", LOOT_BOXES], {}, "Can't mix permissions with and without verifiedAgeThreshold"],
    [[LOOT_BOXES], { platformAgeSignal: { name: "apple-ios" } }, "Platform must have age range specified"],
    [
      [LOOT_BOXES],
      { options: { facialAgeEstimation: { passIfOver: 18, failIfUnder: 25 } } },
      "options.facialAgeEstimation: failIfUnder must not be above passIfOver",
    ],
  ])("in Brazil, %j with %j is refused: %s", async (names, more, message) => {
    const { kid, game, sessionId } = await withChild({ check: { jurisdiction: "BR", age: 10 } });
    await expectInvalid(kid, () => upgrade(game, sessionId, names, more), message);
  });

  test("with conflict detection, a signal younger than the session is refused", async () => {
    const kid = await startMock();
    await kid.control.products.update(GAME, { ageConflictDetection: true });
    const { sessionId } = await newSession(kid.as(GAME));
    const platformAgeSignal = { name: "xbox", category: "child" };
    await expectRefusal(
      kid,
      () => upgrade(kid.as(GAME), sessionId, ["voice-chat"], { platformAgeSignal }),
      400,
      "AGE_CONFLICT",
      "platformAgeSignal: it says digital-minor, but the claimed age is adult",
    );
  });
});

describe("set-guardian-managed-permissions", () => {
  const PATH = "/session/set-guardian-managed-permissions";

  test("it replaces the set, keeps the essential one and sends no event", async () => {
    const { kid, game, sessionId } = await withChild({ permissions: ["voice-chat"] });
    const events = await eventsOf(kid, async () => {
      for (const enabledPermissions of [["text-chat-private", "in-game-purchases"], []]) {
        expect(await ok(game.post(PATH, { sessionId, enabledPermissions }))).toEqual({
          status: "PASS",
          session: childSession(enabledPermissions, { sessionId }),
        });
      }
    });
    expect(events).toEqual([]);
  });

  test("a name that the product lacks is refused", async () => {
    const { kid, game, sessionId } = await withChild();
    await expectInvalid(
      kid,
      () => game.post(PATH, { sessionId, enabledPermissions: ["voice-chat", "forums"] }),
      'enabledPermissions: product 12345 has no permission "forums"',
    );
  });
});

describe("update-jurisdiction", () => {
  const move = (kid, sessionId, jurisdiction) =>
    kid.as(GAME).post("/session/update-jurisdiction", { sessionId, jurisdiction });

  test("a session that needs no new consent moves at once, with no event", async () => {
    const { kid, sessionId } = await withChild({ permissions: ["voice-chat"] });
    const adultId = (await newSession(kid.as(GAME))).sessionId;
    const events = await eventsOf(kid, async () => {
      expect(await ok(move(kid, sessionId, "DE"))).toEqual({
        status: "PASS",
        session: childSession(["voice-chat"], { sessionId, jurisdiction: "DE" }),
      });
      expect(await ok(move(kid, adultId, "DE"))).toEqual({
        status: "PASS",
        session: adultSession({ sessionId: adultId, jurisdiction: "DE" }),
      });
    });
    expect(events).toEqual([]);
  });

  test("a teenager who needs consent in the new place moves when it is given", async () => {
    const kid = await startMock();
    const session = await newSession(kid.as(GAME), { ...ADULT, age: 14 });
    const { sessionId } = session;
    const type = "CHALLENGE_UPDATE_JURISDICTION";
    const denied = await ok(move(kid, sessionId, "DE"));
    expect(denied).toEqual({
      status: "CHALLENGE",
      session,
      challenge: adultsChallenge(kid, denied.challenge, type),
    });
    await kid.control.challenges.deny(denied.challenge.challengeId);
    expect(await ok(kid.as(GAME).get("/session/get", { sessionId }))).toEqual(session);

    const id = (await ok(move(kid, sessionId, "DE"))).challenge.challengeId;
    const approval = { approverEmail: PARENT, permissions: ["voice-chat"] };
    const dob = "2016-06-15";
    expect(await eventsOf(kid, () => kid.control.challenges.approve(id, approval))).toEqual([
      [
        GAME,
        "Challenge.StateChange",
        { id, productId: GAME, status: "PASS", type, sessionId, dob, approverEmail: PARENT, kuid: anyUuid },
      ],
      [GAME, "Session.ChangePermissions", { id: sessionId, productId: GAME }],
    ]);
    expect(await ok(kid.as(GAME).get("/session/get", { sessionId }))).toEqual(
      childSession(["voice-chat"], { sessionId, jurisdiction: "DE", dateOfBirth: dob }),
    );
  });

  test("what the new place puts under the guardian stays off once the player takes it over", async () => {
    const kid = await startMock();
    const { sessionId } = await consentedChild(kid, { dateOfBirth: "2016-06-15" });
    await ok(move(kid, sessionId, "DE"));
    await kid.control.clock.set({ now: "2032-06-15" });
    expect((await ok(kid.as(GAME).get("/session/get", { sessionId }))).permissions).toEqual(
      permissions(GAME_PERMISSIONS, "PLAYER", ["multiplayer"]),
    );
  });

  test("a place whose minimum age the player misses is refused", async () => {
    const { kid, sessionId } = await withChild();
    await kid.control.products.update(GAME, { jurisdictions: { BE: { minimumAge: 13 } } });
    const message = "jurisdiction: the player is below the minimum age there, 13";
    await expectInvalid(kid, () => move(kid, sessionId, "BE"), message);
  });
});

test("delete revokes the session, and leaves the player's others", async () => {
  const { kid, game, sessionId, kuid } = await withChild();
  const other = await consentedChild(kid, { api: kid.as(ASP), check: { jurisdiction: "US-CA", kuid } });
  const events = await eventsOf(kid, async () => {
    expect(await ok(game.post("/session/delete", { sessionId }))).toEqual({});
  });
  expect(events).toEqual([[GAME, "Session.Delete", { id: sessionId, productId: GAME }]]);
  await expectNotFound(kid, () => game.get("/session/get", { kuid }), NOT_FOUND);
  const kept = await changingNothing(kid, () => ok(kid.as(ASP).get("/session/get", { kuid })));
  expect(kept.sessionId).toBe(other.sessionId);
});
