import { describe, expect, test } from "vitest";
import { ASP, anyUuid, GAME, OTHER_GAME, ok } from "../../support/api.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { attempt, loadPage } from "../../support/player.js";

const redirectUrl = "myapp://back?from=game";

describe("at the gate", () => {
  const type = "CHALLENGE_AGE_GATE_AGE_ASSURANCE";

  async function gateChallenge(settings = {}) {
    const kid = await startMock();
    await kid.control.products.update(GAME, { automaticAgeAssurance: ["GB"], ...settings });
    const check = { jurisdiction: "GB", age: 25, options: { playerAgeAssurance: { redirectUrl } } };
    return { kid, ...(await crossProductChallenge(kid, GAME, check)) };
  }

  const pair = (data) => [
    [ASP, "Challenge.StateChange", { ...data, productId: GAME, type, onBehalfOfProductId: GAME }],
    [GAME, "Challenge.StateChange", { ...data, productId: GAME, type, initiatedByProductId: ASP }],
  ];

  test("a pass makes the session, and every event keeps the pairing", async () => {
    const { kid, challengeId: id, url } = await gateChallenge();
    expect((await loadPage(url)).methods).toEqual(["age-estimation-scan", "id-document"]);
    const page = await attempt(url, "age-estimation-scan", "adult");
    const { sessionId } = await kid.control.challenges.get(id);

    expect(await kid.events()).toEqual([
      ...pair({ id, status: "IN_PROGRESS" }),
      ...pair({ id, status: "PASS", sessionId, dob: "2005-06-15" }),
    ]);
    const found = {
      method: "age-estimation-scan",
      provider: "privately",
      age: { low: 30, high: 34 },
      ageCategory: "adult",
    };
    expect(page.events).toEqual([
      {
        eventType: "Verification.Result",
        data: { id: anyUuid, verificationId: page.events[0].data.id, status: "PASS", ...found },
      },
    ]);
    expect(page.redirect).toBe(
      `${redirectUrl}&challengeId=${id}&productId=${GAME}&sessionId=${sessionId}&status=PASS`,
    );
  });

  test("a child fails it, and gets no session", async () => {
    const { kid, challengeId: id, url } = await gateChallenge();
    const page = await attempt(url, "id-document", "child");
    expect((await kid.events()).slice(2)).toEqual(pair({ id, status: "FAIL" }));
    expect(page.redirect).toBe(`${redirectUrl}&challengeId=${id}&productId=${GAME}&status=FAIL`);
    expect(await kid.control.sessions.list()).toEqual([]);
  });

  test("the product's minimum age raises the criterion", async () => {
    const { url } = await gateChallenge({ minimumAge: 17 });
    expect((await loadPage(url)).text).toContain("17 or older");
    expect((await attempt(url, "id-document", "teen")).events[0].data.status).toBe("FAIL");
  });

  test.each([
    [
      "approve",
      {
        status: "PASS",
        method: "id-document",
        provider: "veratad",
        age: { low: 25, high: 25 },
        ageCategory: "adult",
        dob: "2005-06-15",
      },
    ],
    ["deny", { status: "FAIL", failureReason: "max-attempts-exceeded" }],
  ])("after %s from outside, the page posts a whole result", async (decision, result) => {
    const { kid, challengeId, url } = await gateChallenge();
    await kid.control.challenges[decision](challengeId);
    expect((await loadPage(url)).events).toEqual([
      { eventType: "Verification.Result", data: { id: anyUuid, verificationId: anyUuid, ...result } },
    ]);
  });

  test("the link lives 7 minutes in test mode, and a new one keeps the attempts", async () => {
    const kid = await startMock();
    const { challenge } = await ok(
      kid.as(OTHER_GAME).post("/age-gate/check", { jurisdiction: "GB", age: 25 }),
    );
    await attempt(challenge.url, "id-document", "fraudulent");
    await kid.control.clock.advance(7 * 60);
    expect((await loadPage(challenge.url)).status).toBe(410);
    const { url } = await ok(
      kid.as(OTHER_GAME).get("/challenge/get", { challengeId: challenge.challengeId }),
    );
    expect((await loadPage(url)).methods).toEqual(["age-estimation-scan"]);
  });
});

describe("for an upgrade", () => {
  const type = "CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE";
  const name = "loot-boxes-paid-gameplay-impacting";

  async function upgradeChallenge(options = {}) {
    const kid = await startMock();
    const game = kid.as(GAME);
    const { sessionId } = (await ok(game.post("/age-gate/check", { jurisdiction: "BR", age: 25 }))).session;
    const { challenge } = await ok(
      game.post("/session/upgrade", { sessionId, requestedPermissions: [{ name }], options }),
    );
    return { kid, sessionId, ...challenge, session: () => ok(game.get("/session/get", { sessionId })) };
  }

  test.each([
    ["adult", "PASS", ["Session.ChangePermissions"]],
    ["teen", "FAIL", []],
  ])("the %s gets %s", async (outcome, status, laterEvents) => {
    const { kid, challengeId: id, url, sessionId, session } = await upgradeChallenge({ redirectUrl });
    const page = await attempt(url, "age-estimation-scan", outcome);
    expect(page.events).toEqual([
      { eventType: "Challenge.StateChange", data: { id, productId: GAME, status, type } },
    ]);
    const passed = status === "PASS";
    expect(page.redirect).toBe(
      `${redirectUrl}&challengeId=${id}&productId=${GAME}${passed ? `&sessionId=${sessionId}` : ""}&status=${status}`,
    );
    expect((await session()).permissions.find((each) => each.name === name).enabled).toBe(passed);
    expect((await kid.events()).map(([, eventType, data]) => data.status ?? eventType)).toEqual([
      "IN_PROGRESS",
      status,
      ...laterEvents,
    ]);
  });

  test("passIfOver can raise the bar, and cannot lower it", async () => {
    const strict = await upgradeChallenge({ facialAgeEstimation: { passIfOver: 25 } });
    expect((await attempt(strict.url, "age-estimation-scan", "age", { age: "20" })).text).toContain(
      "2 attempts left",
    );
    const lax = await upgradeChallenge({ facialAgeEstimation: { passIfOver: 14 } });
    expect((await attempt(lax.url, "age-estimation-scan", "teen")).events[0].data.status).toBe("FAIL");
  });

  test("a pass leaves the session where it has moved to meanwhile", async () => {
    const { kid, url, sessionId, session } = await upgradeChallenge();
    await ok(kid.as(GAME).post("/session/update-jurisdiction", { sessionId, jurisdiction: "GB" }));
    await attempt(url, "age-estimation-scan", "adult");
    expect(await session()).toMatchObject({ jurisdiction: "GB", ageVerification: { verifiedAge: 30 } });
  });
});
