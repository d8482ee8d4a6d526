import { describe, expect, test } from "vitest";
import { METHODS } from "../../../src/routes/api/method-table.js";
import { ASP, GAME, KEYS, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { consentedChild, newChallenge, PARENT } from "../../support/consent-bodies.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { rawCall } from "../../support/raw-call.js";
import { changingNothing, expectNotFound, expectRefusal } from "../../support/stored-rows.js";

const REQUIREMENTS = ["/age-gate/get-requirements", { jurisdiction: "US" }];

describe("keys", () => {
  test("every method needs one", async () => {
    const kid = await startMock();
    for (const { verb, path } of METHODS) {
      const { status, body } = await rawCall(kid.apiUrl + path, verb, {});
      expect([path, status, body]).toEqual([
        path,
        401,
        { error: "UNAUTHORIZED", errorMessage: "Unauthorized" },
      ]);
    }
  });

  test.each(["kgs_test_game", "Basic kgs_test_game", "Bearer", "Bearer kgs_test_GAME", "Bearer a.b.c"])(
    "Authorization: %s is refused",
    async (authorization) => {
      const kid = await startMock();
      const call = () => rawCall(`${kid.apiUrl}/session/get`, "GET", { authorization });
      await expectRefusal(kid, call, 401, "UNAUTHORIZED", "Unauthorized");
    },
  );

  test("a revoked key is refused from the next call", async () => {
    const kid = await startMock();
    const call = () => kid.as(GAME).get(...REQUIREMENTS);
    await ok(call());
    await kid.control.products.keys.delete(GAME, KEYS[GAME]);
    await expectRefusal(kid, call, 401, "UNAUTHORIZED", "Unauthorized");
  });
});

describe("modes", () => {
  test.each([
    ["kgs_test_game", "kgs_live_game"],
    ["kgs_live_game", "kgs_test_game"],
  ])("what %s made is unknown to %s", async (maker, stranger) => {
    const kid = await startMock();
    const { sessionId, kuid } = await consentedChild(kid, { api: kid.as(maker) });
    const { challengeId } = await newChallenge(kid.as(maker));
    const api = kid.as(stranger);
    const player = { jurisdiction: "US-CA", kuid };
    for (const [call, subject] of [
      [() => api.get("/challenge/get", { challengeId }), "The challenge"],
      [() => api.get("/challenge/get-status", { challengeId }), "The challenge"],
      [() => api.post("/challenge/send-email", { challengeId, email: PARENT }), "The challenge"],
      [() => api.get("/session/get", { sessionId }), "The session"],
      [() => api.get("/session/get", { kuid }), "The session"],
      [() => api.post("/session/delete", { sessionId }), "The session"],
      [() => api.post("/age-gate/check", player), "kuid: the player"],
      [
        () => api.post("/challenge/create-bulk", { ...player, requestedProductIds: [ASP] }),
        "kuid: the player",
      ],
    ]) {
      await expectNotFound(kid, call, `${subject} could not be found.`);
    }
  });

  test("a call for a target is in the key's mode, and a test key cannot decide it", async () => {
    const kid = await startMock();
    const { challengeId } = await newChallenge(kid.as("kgs_live_account", GAME));
    await ok(kid.as("kgs_live_game").get("/challenge/get", { challengeId }));
    for (const product of [ASP, GAME]) {
      const decision = { challengeId, status: "PASS", ...TEN_YEAR_OLD };
      await expectNotFound(
        kid,
        () => kid.as(product).post("/test/set-challenge-status", decision),
        expect.stringContaining("The challenge could not be found."),
      );
    }
  });

  test.each(["/test/set-challenge-status", "/test/set-age-verification-status"])(
    "%s refuses a live key",
    async (path) => {
      const kid = await startMock();
      const call = () => kid.as("kgs_live_game").post(path, {});
      await expectRefusal(kid, call, 403, "UNAUTHORIZED", "Test methods need a test-mode key");
    },
  );
});

describe("rate limits", () => {
  async function statusesOf(api, count) {
    const statuses = {};
    for (let sent = 0; sent < count; sent += 1) {
      const { status } = await api.get(...REQUIREMENTS);
      statuses[status] = (statuses[status] ?? 0) + 1;
    }
    return statuses;
  }

  test("they are off by default", async () => {
    const kid = await startMock();
    expect(await statusesOf(kid.as(GAME), 12)).toEqual({ 200: 12 });
  });

  test("the eleventh test call in a second of the mock's clock gets 429, no body and no effect", async () => {
    const kid = await startMock({ rateLimits: true });
    expect(await statusesOf(kid.as(GAME), 10)).toEqual({ 200: 10 });
    const { status, headers, body } = await changingNothing(kid, () =>
      kid.as(GAME).post("/age-gate/check", TEN_YEAR_OLD),
    );
    expect([status, headers.get("retry-after"), body]).toEqual([429, "1", undefined]);
    await kid.control.clock.advance(0.999);
    expect(await statusesOf(kid.as(GAME), 1)).toEqual({ 429: 1 });
    await kid.control.clock.advance(0.001);
    expect(await statusesOf(kid.as(GAME), 11)).toEqual({ 200: 10, 429: 1 });
  });

  test("a product's keys share its budget, and live mode has its own of 500", async () => {
    const kid = await startMock({ rateLimits: true });
    const { key } = await kid.control.products.keys.create(GAME);
    expect(await statusesOf(kid.as(GAME), 6)).toEqual({ 200: 6 });
    expect(await statusesOf(kid.as(key), 6)).toEqual({ 200: 4, 429: 2 });
    expect(await statusesOf(kid.as("kgs_live_game"), 501)).toEqual({ 200: 500, 429: 1 });
  });

  test("calls for a target count against the account system", async () => {
    const kid = await startMock({ rateLimits: true });
    for (let sent = 0; sent < 10; sent += 1) await crossProductChallenge(kid);
    expect(await statusesOf(kid.as(ASP), 1)).toEqual({ 429: 1 });
    expect(await statusesOf(kid.as(GAME), 10)).toEqual({ 200: 10 });
  });
});
