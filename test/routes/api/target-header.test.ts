import { describe, expect, test } from "vitest";
import { METHODS } from "../../../src/routes/api/method-table.js";
import { ASP, BUNDLE_GAME, GAME, OTHER_GAME, ok, SECOND_ASP, TEN_YEAR_OLD } from "../../support/api.js";
import {
  adultSession,
  childSession,
  consentedChild,
  eventsOf,
  newChallenge,
  newSession,
  PARENT,
  pair,
  UNKNOWN_ID,
} from "../../support/consent-bodies.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { expectInvalid, expectNotFound, expectRefusal } from "../../support/stored-rows.js";

const failed = (id, productId = GAME) => ({
  id,
  productId,
  status: "FAIL",
  type: "CHALLENGE_PARENTAL_CONSENT",
});
const onlyForAccountSystems = (id) =>
  `Kid-Target-Product-Id: only an Account System Product may send this header, and product ${id} is not one`;

test("a check runs as the target: its minimum age, its permissions, and its session", async () => {
  const kid = await startMock();
  await kid.control.products.update(ASP, { minimumAge: 40 });
  await kid.control.products.update(GAME, { minimumAge: 11 });
  expect(await ok(kid.as(ASP, GAME).post("/age-gate/check", TEN_YEAR_OLD))).toEqual({ status: "PROHIBITED" });
  const session = await newSession(kid.as(ASP, GAME));
  const { sessionId } = session;
  expect(session).toEqual(adultSession());
  expect(await ok(kid.as(GAME).get("/session/get", { sessionId }))).toEqual(session);
  await ok(kid.as(GAME).post("/session/delete", { sessionId }));
  expect(await kid.events()).toEqual(pair(ASP, GAME, "Session.Delete", { id: sessionId, productId: GAME }));
});

test("without the header, an account system is an ordinary product", async () => {
  const kid = await startMock();
  const { challengeId } = await newChallenge(kid.as(ASP));
  await kid.control.challenges.deny(challengeId);
  expect(await kid.events()).toEqual([[ASP, "Challenge.StateChange", failed(challengeId, ASP)]]);
});

test("mail and codes through the header are the target's, and leave the initiator as it was", async () => {
  const kid = await startMock();
  const own = (await newChallenge(kid.as(GAME))).challengeId;
  const paired = (await crossProductChallenge(kid)).challengeId;
  for (const challengeId of [own, paired]) {
    await ok(kid.as(SECOND_ASP, GAME).post("/challenge/send-email", { challengeId, email: PARENT }));
    await ok(kid.as(SECOND_ASP, GAME).post("/challenge/generate-otp", { challengeId }));
    await kid.control.challenges.deny(challengeId);
  }
  const mail = { productId: GAME, subject: expect.stringContaining("Star Racer") };
  expect(await kid.control.emails.list()).toMatchObject([mail, mail]);
  expect(await kid.events()).toEqual([
    [GAME, "Challenge.StateChange", failed(own)],
    ...pair(ASP, GAME, "Challenge.StateChange", failed(paired)),
  ]);
});

test("the header reaches only the named target's challenges", async () => {
  const kid = await startMock();
  for (const maker of [kid.as(ASP, GAME), kid.as(ASP)]) {
    const { challengeId } = await newChallenge(maker);
    const call = () => kid.as(ASP, BUNDLE_GAME).post("/challenge/generate-otp", { challengeId });
    await expectNotFound(kid, call, "The challenge could not be found.");
  }
});

test("a check with a kuid fetches the target's own session without pairing it", async () => {
  const kid = await startMock();
  const { sessionId, kuid } = await consentedChild(kid);
  expect(await newSession(kid.as(ASP, GAME), { jurisdiction: "US-CA", kuid })).toEqual(
    childSession([], { sessionId, kuid }),
  );
  expect(await eventsOf(kid, () => kid.control.sessions.revoke(sessionId))).toEqual([
    [GAME, "Session.Delete", { id: sessionId, productId: GAME }],
  ]);
});

test("the flag applies to the next request, and a challenge stays paired", async () => {
  const kid = await startMock();
  const { challengeId } = await crossProductChallenge(kid);
  await kid.control.products.update(ASP, { accountSystem: false });
  const call = () => kid.as(ASP, GAME).post("/age-gate/check", TEN_YEAR_OLD);
  await expectRefusal(kid, call, 403, "UNAUTHORIZED", onlyForAccountSystems(ASP));
  await kid.control.challenges.deny(challengeId);
  expect(await kid.events()).toEqual(pair(ASP, GAME, "Challenge.StateChange", failed(challengeId)));
});

test.each([
  [false, []],
  [true, ["/challenge/get", "/challenge/get-status", "/session/get"]],
])(
  "with targetHeaderOnReads %s, three methods and %j look at the header",
  async (targetHeaderOnReads, reads) => {
    const kid = await startMock();
    await kid.control.organizations.update(1, { targetHeaderOnReads });
    const refusing = [];
    for (const { verb, path } of METHODS) {
      const { status } = await kid.as(GAME, GAME)[verb.toLowerCase()](path, {});
      if (status === 403) refusing.push(path);
    }
    expect(refusing.sort()).toEqual(
      ["/age-gate/check", "/challenge/generate-otp", "/challenge/send-email", ...reads].sort(),
    );
  },
);

const WAYS_OUT =
  "To read it, use the webhook, the target's own key, or the organization setting targetHeaderOnReads with the header.";
const CHALLENGE_HINT = `The challenge could not be found. A challenge made with Kid-Target-Product-Id belongs to the target, so send-email and generate-otp need the header too. ${WAYS_OUT}`;
const SESSION_HINT = `The session could not be found. A session made with Kid-Target-Product-Id belongs to the target. ${WAYS_OUT}`;

describe.each([
  ["/challenge/get", "challengeId", CHALLENGE_HINT],
  ["/challenge/get-status", "challengeId", CHALLENGE_HINT],
  ["/session/get", "sessionId", SESSION_HINT],
  ["/session/get", "kuid", SESSION_HINT],
])("%s by %s", (path, field, hint) => {
  async function withTargetsChild() {
    const kid = await startMock();
    const child = await consentedChild(kid, { api: kid.as(ASP, GAME) });
    return { kid, read: (api, id = child[field]) => api.get(path, { [field]: id }) };
  }

  test("by default the account system finds nothing, and is told the ways out", async () => {
    const { kid, read } = await withTargetsChild();
    await expectNotFound(kid, () => read(kid.as(ASP)), hint);
    await expectNotFound(kid, () => read(kid.as(ASP, GAME)), hint);
    await expectNotFound(kid, () => read(kid.as(ASP), UNKNOWN_ID), hint);
  });

  test("targetHeaderOnReads gives it the target's answer, after the same checks", async () => {
    const { kid, read } = await withTargetsChild();
    await kid.control.organizations.update(1, { targetHeaderOnReads: true });
    const { headers, body } = await read(kid.as(ASP, GAME));
    expect(body).toEqual(await ok(read(kid.as(GAME))));
    expect(headers.get("kid-mock-warning")).toBeNull();

    await expectNotFound(kid, () => read(kid.as(ASP)), hint);
    await expectNotFound(kid, () => read(kid.as(ASP, BUNDLE_GAME)), hint.replace(/ A .*/, ""));
    const stranger = () => read(kid.as(BUNDLE_GAME, GAME));
    await expectRefusal(kid, stranger, 403, "UNAUTHORIZED", onlyForAccountSystems(BUNDLE_GAME));
    for (const [target, cause] of [
      ["007", 'must be one positive integer in plain digits, not "007"'],
      [OTHER_GAME, "your organization has no such product"],
      [SECOND_ASP, "product 88888 is an Account System Product, so it cannot be a target"],
    ]) {
      await expectInvalid(kid, () => read(kid.as(ASP, target)), `Kid-Target-Product-Id: ${cause}`);
    }
  });
});
