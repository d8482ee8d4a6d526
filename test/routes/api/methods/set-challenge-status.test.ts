import { expect, test } from "vitest";
import { ASP, anyUuid, GAME, ok, SECOND_ASP, TEN_YEAR_OLD } from "../../../support/api.js";
import {
  ADULT,
  AS_YOUTH,
  adultSession,
  childSession,
  consentedChild,
  GAME_PERMISSIONS,
  newChallenge,
  PARENT,
  pair,
  permissions,
  upgrade,
} from "../../../support/consent-bodies.js";
import { crossProductChallenge, startMock } from "../../../support/mock.js";
import { expectInvalid, expectNotFound, expectRefusal } from "../../../support/stored-rows.js";

const decide = (api, challengeId, fields = {}) =>
  api.post("/test/set-challenge-status", { challengeId, status: "PASS", ...TEN_YEAR_OLD, ...fields });

test.each([
  ["the claimed birth date, if it agrees with the age", {}, { dateOfBirth: "2019-11-03" }],
  ["the confirmed age otherwise", { age: 8 }, { dateOfBirth: "2022-06-15" }],
  ["the confirmed jurisdiction", { jurisdiction: "GB" }, { dateOfBirth: "2019-11-03", jurisdiction: "GB" }],
  [
    "an age that needs no guardian",
    { age: 15 },
    { ...AS_YOUTH, dateOfBirth: "2015-06-15", permissions: permissions(GAME_PERMISSIONS, "PLAYER") },
  ],
])("a pass grants the essential permissions, and takes %s", async (_name, fields, differences) => {
  const kid = await startMock();
  const game = kid.as(GAME);
  const { challengeId: id } = await newChallenge(game, { jurisdiction: "US-CA", dateOfBirth: "2019-11-03" });
  expect(await ok(decide(game, id, { approverEmail: PARENT, ...fields }))).toEqual({});

  const { sessionId, ...status } = await ok(game.get("/challenge/get-status", { challengeId: id }));
  expect(status).toEqual({ id, status: "PASS", approverEmail: PARENT, dob: differences.dateOfBirth });
  const session = await ok(game.get("/session/get", { sessionId }));
  expect(session).toEqual(childSession([], differences));
  const data = {
    ...status,
    productId: GAME,
    type: "CHALLENGE_PARENTAL_CONSENT",
    sessionId,
    kuid: session.kuid,
  };
  expect(await kid.events()).toEqual([[GAME, "Challenge.StateChange", data]]);
});

test.each([
  ["FAIL", { status: "FAIL", approverEmail: PARENT }],
  ["PASS below the minimum age", { age: 7 }],
])("%s fails the challenge, and makes no session", async (_name, fields) => {
  const kid = await startMock();
  await kid.control.products.update(GAME, { minimumAge: 8 });
  const { challengeId: id } = await newChallenge(kid.as(GAME));
  await ok(decide(kid.as(GAME), id, fields));
  expect(await kid.events()).toEqual([
    [
      GAME,
      "Challenge.StateChange",
      { id, productId: GAME, status: "FAIL", type: "CHALLENGE_PARENTAL_CONSENT" },
    ],
  ]);
  expect(await kid.control.sessions.list()).toEqual([]);
});

test("an upgrade gets what it asked for, and keeps what it had", async () => {
  const kid = await startMock();
  const game = kid.as(GAME);
  const { sessionId } = await consentedChild(kid, { permissions: ["in-game-purchases"] });
  const { challenge } = await ok(upgrade(game, sessionId, ["voice-chat"]));
  await ok(decide(game, challenge.challengeId));
  expect(await ok(game.get("/session/get", { sessionId }))).toEqual(
    childSession(["in-game-purchases", "voice-chat"], { sessionId }),
  );
});

test("the initiator may decide too, but no other account system", async () => {
  const kid = await startMock();
  const { challengeId: id } = await crossProductChallenge(kid);
  const notFound = expect.stringContaining("The challenge could not be found.");
  await expectNotFound(kid, () => decide(kid.as(SECOND_ASP), id), notFound);
  await ok(decide(kid.as(ASP), id, { status: "FAIL" }));
  const data = { id, productId: GAME, status: "FAIL", type: "CHALLENGE_PARENTAL_CONSENT" };
  expect(await kid.events()).toEqual(pair(ASP, GAME, "Challenge.StateChange", data));
});

test.each([
  ["PASS", "PASS", "approve"],
  ["PASS", "FAIL", "decide"],
  ["FAIL", "PASS", "approve"],
  ["FAIL", "FAIL", "decide"],
])("after %s, %s is refused", async (first, second, action) => {
  const kid = await startMock();
  const { challengeId } = await newChallenge(kid.as(GAME));
  await ok(decide(kid.as(GAME), challengeId, { status: first }));
  await expectInvalid(
    kid,
    () => decide(kid.as(GAME), challengeId, { status: second }),
    `challengeId: cannot ${action} a completed challenge; its status is ${first}`,
  );
});

test("a malformed approver is refused", async () => {
  const kid = await startMock();
  const { challengeId } = await newChallenge(kid.as(GAME));
  const call = () => decide(kid.as(GAME), challengeId, { approverEmail: "nobody" });
  await expectRefusal(kid, call, 400, "INVALID_EMAIL", 'approverEmail: "nobody" is not an email address');
});

async function withAssuranceAtGate() {
  const kid = await startMock();
  await kid.control.products.update(GAME, { automaticAgeAssurance: ["US"] });
  const { challengeId: id } = await crossProductChallenge(kid, GAME, ADULT);
  return { kid, id, data: { id, productId: GAME, type: "CHALLENGE_AGE_GATE_AGE_ASSURANCE" } };
}

test("age assurance at the gate passes with a verified age, no approver and its pairing", async () => {
  const { kid, id, data } = await withAssuranceAtGate();
  await ok(decide(kid.as(GAME), id, { age: 30, approverEmail: PARENT }));
  const outcome = { status: "PASS", sessionId: anyUuid, dob: "2000-06-15" };
  const events = await kid.events();
  expect(events).toEqual(pair(ASP, GAME, "Challenge.StateChange", { ...data, ...outcome }));
  const ageVerification = {
    verifiedAge: 30,
    verifiedAt: "2030-06-15T12:00:00Z",
    platformName: "k-id",
    declarationType: "KIDVerified",
  };
  expect(await ok(kid.as(GAME).get("/session/get", { sessionId: events[0][2].sessionId }))).toEqual(
    adultSession({ ageVerification }),
  );
});

test("age assurance fails if the confirmed age is below the consent age", async () => {
  const { kid, id, data } = await withAssuranceAtGate();
  await ok(decide(kid.as(GAME), id, { age: 12 }));
  expect(await kid.events()).toEqual(pair(ASP, GAME, "Challenge.StateChange", { ...data, status: "FAIL" }));
});
