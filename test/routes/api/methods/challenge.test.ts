import { describe, expect, test } from "vitest";
import { ASP, anyUuid, BUNDLE_GAME, GAME, OTHER_GAME, ok, TEN_YEAR_OLD } from "../../../support/api.js";
import {
  ADULT,
  adultsChallenge,
  consentedChild,
  newChallenge,
  PARENT,
  secondsOfLife,
  UNKNOWN_ID,
  upgrade,
} from "../../../support/consent-bodies.js";
import { startMock } from "../../../support/mock.js";
import { expectInvalid, expectNotFound, expectRefusal } from "../../../support/stored-rows.js";

const HOUR = 3600;

async function withChallenge(key = GAME, check = TEN_YEAR_OLD) {
  const kid = await startMock();
  const api = kid.as(key);
  const challenge = await newChallenge(api, check);
  return { kid, api, challenge, challengeId: challenge.challengeId };
}

test.each([
  ["get", "/challenge/get", {}],
  ["get", "/challenge/get-status", {}],
  ["get", "/challenge/await", {}],
  ["post", "/challenge/send-email", { email: PARENT }],
  ["post", "/challenge/generate-otp", {}],
  ["post", "/test/set-challenge-status", { status: "PASS", ...TEN_YEAR_OLD }],
])("%s %s treats another product's challenge as an unknown one", async (verb, path, fields) => {
  const { kid, challengeId: foreignId } = await withChallenge(BUNDLE_GAME);
  for (const challengeId of [foreignId, UNKNOWN_ID, "no-uuid"]) {
    const call = () => kid.as(GAME)[verb](path, { challengeId, ...fields });
    await expectNotFound(kid, call, "The challenge could not be found.");
  }
});

describe("get", () => {
  test("the code stays for an hour, and is then replaced", async () => {
    const { kid, api, challenge, challengeId } = await withChallenge();
    const get = () => ok(api.get("/challenge/get", { challengeId }));
    await kid.control.clock.advance(HOUR - 1);
    expect(await get()).toEqual(challenge);
    await kid.control.clock.advance(1);
    const renewed = await get();
    expect(renewed).toEqual({ ...adultsChallenge(kid, renewed), challengeId });
    expect(renewed.oneTimePassword).not.toBe(challenge.oneTimePassword);
    expect(await get()).toEqual(renewed);
  });

  test("a finished challenge keeps its last code", async () => {
    const { kid, api, challenge, challengeId } = await withChallenge();
    await kid.control.challenges.deny(challengeId);
    await kid.control.clock.advance(HOUR);
    expect(await ok(api.get("/challenge/get", { challengeId }))).toEqual(challenge);
  });

  test("an age-assurance challenge comes with a new link", async () => {
    const { kid, api, challenge, challengeId } = await withChallenge(OTHER_GAME, {
      jurisdiction: "GB",
      age: 30,
    });
    await kid.control.clock.advance(HOUR);
    const again = await ok(api.get("/challenge/get", { challengeId }));
    expect(again).toEqual({ ...challenge, url: expect.stringContaining("/age-gate/verify?token=") });
    expect(again.url).not.toBe(challenge.url);
  });
});

describe("get-status", () => {
  test("it follows the challenge, which never expires, and gives the outcome only on a pass", async () => {
    const { kid, api, challengeId: id } = await withChallenge();
    const status = () => ok(api.get("/challenge/get-status", { challengeId: id }));
    await kid.control.clock.advance(400 * 24 * HOUR);
    expect(await status()).toEqual({ id, status: "PENDING" });
    await kid.control.challenges.open(id);
    expect(await status()).toEqual({ id, status: "IN_PROGRESS" });
    const { sessionId } = await kid.control.challenges.approve(id, { approverEmail: PARENT });
    expect(await status()).toEqual({
      id,
      status: "PASS",
      sessionId,
      approverEmail: PARENT,
      dob: "2020-06-15",
    });
  });

  test("an upgrade that is open or denied does not name its session", async () => {
    const kid = await startMock();
    const { sessionId } = await consentedChild(kid);
    const id = (await ok(upgrade(kid.as(GAME), sessionId, ["voice-chat"]))).challenge.challengeId;
    const status = () => ok(kid.as(GAME).get("/challenge/get-status", { challengeId: id }));
    expect(await status()).toEqual({ id, status: "PENDING" });
    await kid.control.challenges.deny(id);
    expect(await status()).toEqual({ id, status: "FAIL" });
  });
});

describe("send-email", () => {
  test.each([
    ["kgs_test_game", 7 * 60],
    ["kgs_live_game", 14 * 24 * HOUR],
  ])("with %s, the link lasts %i s, and the challenge stays pending", async (key, seconds) => {
    const { kid, api, challengeId } = await withChallenge(key);
    expect(await ok(api.post("/challenge/send-email", { challengeId, email: PARENT, locale: "fr" }))).toEqual(
      {},
    );
    const emails = await kid.control.emails.list();
    const { link } = emails[0];
    expect(emails).toEqual([
      {
        id: 1,
        to: PARENT,
        subject: expect.stringContaining("Star Racer"),
        text: expect.stringContaining(link),
        html: expect.stringContaining(link),
        link: expect.stringMatching(`^${kid.url}/authorize\\?token=`),
        productId: GAME,
        challengeId,
      },
    ]);
    expect(secondsOfLife(link)).toBe(seconds);
    expect(await kid.events()).toEqual([]);
  });

  test("with no address it goes to the player's last approver, in any product", async () => {
    const kid = await startMock();
    const game = kid.as(GAME);
    const { sessionId, kuid } = await consentedChild(kid, { approverEmail: undefined });
    const { challenge, session } = await ok(upgrade(game, sessionId, ["voice-chat"]));
    const send = () => game.post("/challenge/send-email", { challengeId: challenge.challengeId, email: "" });
    expect(session.hasApproverEmail).toBe(false);
    const message = "email must be provided, as the player has no earlier approver";
    await expectRefusal(kid, send, 400, "INVALID_EMAIL", message);

    const check = { jurisdiction: "US-CA", kuid };
    await consentedChild(kid, { api: kid.as(ASP), check });
    await consentedChild(kid, { api: kid.as(BUNDLE_GAME), check, approverEmail: "other@example.com" });
    expect((await ok(game.get("/session/get", { sessionId }))).hasApproverEmail).toBe(true);
    await ok(send());
    expect((await kid.control.emails.list()).map(({ to }) => to)).toEqual(["other@example.com"]);
  });

  test.each(["parent", "parent@example", "a b@example.com", "a@example.com\r\nBcc: b@example.com", " "])(
    "%j is no address",
    async (email) => {
      const { kid, api, challengeId } = await withChallenge();
      const message = `email: ${JSON.stringify(email)} is not an email address`;
      const call = () => api.post("/challenge/send-email", { challengeId, email });
      await expectRefusal(kid, call, 400, "INVALID_EMAIL", message);
    },
  );
});

test("generate-otp replaces the code for an hour", async () => {
  const { kid, api, challenge, challengeId } = await withChallenge();
  await kid.control.clock.advance(HOUR / 2);
  const body = await ok(api.post("/challenge/generate-otp", { challengeId }));
  expect(body).toEqual({ otp: expect.stringMatching(/^[A-Z\d]{6}$/), expiresAt: "2030-06-15T13:30:00Z" });
  expect(body.otp).not.toBe(challenge.oneTimePassword);
  await kid.control.clock.advance(HOUR - 1);
  expect(await ok(api.get("/challenge/get", { challengeId }))).toEqual({
    ...challenge,
    oneTimePassword: body.otp,
    url: `${kid.url}/authorize?otp=${body.otp}`,
  });
});

describe.each([
  ["/challenge/send-email", { email: PARENT }, "send an email for"],
  ["/challenge/generate-otp", {}, "make a code for"],
])("%s", (path, fields, action) => {
  test.each([
    ["approve", "PASS"],
    ["deny", "FAIL"],
  ])("is refused after %s", async (decision, status) => {
    const { kid, api, challengeId } = await withChallenge();
    await kid.control.challenges[decision](challengeId);
    const message = `challengeId: cannot ${action} a completed challenge; its status is ${status}`;
    await expectInvalid(kid, () => api.post(path, { challengeId, ...fields }), message);
  });
});

test("an age-assurance challenge has no code to replace", async () => {
  const { kid, api, challengeId } = await withChallenge(OTHER_GAME, { ...ADULT, jurisdiction: "GB" });
  const message = "challengeId: cannot make a code for an age-assurance challenge; the player opens its url";
  await expectInvalid(kid, () => api.post("/challenge/generate-otp", { challengeId }), message);
});

describe("create-bulk", () => {
  const request = { jurisdiction: "US-CA", requestedProductIds: [BUNDLE_GAME] };
  const create = (kid, fields) => kid.as(GAME).post("/challenge/create-bulk", { ...request, ...fields });

  test.each([{ age: 10 }, { dateOfBirth: "2020-06" }])("%j gives one challenge", async (claim) => {
    const kid = await startMock();
    const body = await ok(create(kid, claim));
    expect(body).toEqual({
      status: "CHALLENGE",
      challenge: adultsChallenge(kid, body.challenge, "CHALLENGE_BULK_APPROVAL_REQUEST"),
    });
  });

  test.each([
    [{}, "One of kuid, dateOfBirth or age must be provided"],
    [{ age: 10, requestedProductIds: [] }, "requestedProductIds: must not be empty"],
    [
      { age: 10, requestedProductIds: [BUNDLE_GAME, OTHER_GAME] },
      "requestedProductIds: your organization has no product 54321",
    ],
    [{ age: 10, requestedProductIds: [404] }, "requestedProductIds: your organization has no product 404"],
  ])("%j is refused: %s", async (fields, message) => {
    const kid = await startMock();
    await expectInvalid(kid, () => create(kid, fields), message);
  });

  test("an unknown kuid is not found", async () => {
    const kid = await startMock();
    await expectNotFound(
      kid,
      () => create(kid, { kuid: UNKNOWN_ID }),
      "kuid: the player could not be found.",
    );
  });
});

describe("parental-consent/create-challenge", () => {
  async function withCustomChallenge() {
    const kid = await startMock();
    const request = { scenarioId: "tournament", jurisdiction: "US-CA" };
    const body = await ok(kid.as(GAME).post("/parental-consent/create-challenge", request));
    expect(body).toEqual({
      challengeId: anyUuid,
      longUrl: expect.stringMatching(`^${kid.url}/authorize\\?otp=[A-Z\\d]{6}$`),
    });
    return { kid, id: body.challengeId };
  }

  test("a pass has no session, and is followed by ParentalConsent.Granted", async () => {
    const { kid, id } = await withCustomChallenge();
    await kid.control.challenges.approve(id, { approverEmail: PARENT });
    const outcome = { id, status: "PASS", approverEmail: PARENT };
    expect(await ok(kid.as(GAME).get("/challenge/get-status", { challengeId: id }))).toEqual(outcome);
    expect(await kid.events()).toEqual([
      [GAME, "Challenge.StateChange", { ...outcome, productId: GAME, type: "CHALLENGE_CUSTOM" }],
      [GAME, "ParentalConsent.Granted", { challengeId: id, scenarioId: "tournament" }],
    ]);
    expect(await kid.control.sessions.list()).toEqual([]);
  });

  test("a denial grants nothing", async () => {
    const { kid, id } = await withCustomChallenge();
    await kid.control.challenges.deny(id);
    expect(await kid.events()).toEqual([
      [GAME, "Challenge.StateChange", { id, productId: GAME, status: "FAIL", type: "CHALLENGE_CUSTOM" }],
    ]);
  });
});
