import { expect, test } from "vitest";
import { GAME, ok, TEN_YEAR_OLD } from "../support/api.js";
import { startWithReceivers } from "../support/deliveries.js";
import { crossProductChallenge } from "../support/mock.js";

/** The game's receiver answers nothing until `release`, which checks that only one event is ever in flight. */
async function startWithSlowReceiver() {
  const unanswered = [];
  const { kid, game } = await startWithReceivers((response) => unanswered.push(response));
  async function release() {
    const { length } = await kid.control.deliveries.list({ productId: GAME });
    for (let count = 1; count <= length; count += 1) {
      await game.received(count);
      await kid.control.health();
      expect(unanswered).toHaveLength(1);
      unanswered.pop().end();
    }
    return game.requests.map(({ body }) => body.data.status ?? body.eventType);
  }
  const { challengeId } = await crossProductChallenge(kid);
  const { sessionId, kuid } = await kid.control.challenges.approve(challengeId, { permissions: [] });
  const upgrade = async () => {
    const request = { sessionId, requestedPermissions: [{ name: "voice-chat" }] };
    return (await ok(kid.as(GAME).post("/session/upgrade", request))).challenge.challengeId;
  };
  return { kid, game, release, sessionId, kuid, upgrade };
}

test("a pass, an upgrade, an open challenge and the account's deletion arrive in the manual's order", async () => {
  const { kid, release, sessionId, kuid, upgrade } = await startWithSlowReceiver();
  await kid.control.challenges.approve(await upgrade());
  await kid.control.sessions.permissions(sessionId, { enabled: [] });
  await kid.control.challenges.open(await upgrade());
  await kid.control.players.delete(kuid);

  expect(await release()).toEqual([
    "PASS",
    "PASS",
    "Session.ChangePermissions",
    "Session.ChangePermissions",
    "IN_PROGRESS",
    "FAIL",
    "Session.Delete",
    "Account.Delete",
  ]);
});

test("a player's new session is announced after the deletion of the old one", async () => {
  const { kid, release, sessionId, kuid } = await startWithSlowReceiver();
  await kid.control.sessions.revoke(sessionId);
  const { challengeId } = await crossProductChallenge(kid, GAME, { ...TEN_YEAR_OLD, kuid });
  await kid.control.challenges.approve(challengeId);
  expect(await release()).toEqual(["PASS", "Session.Delete", "PASS"]);
});

test("the order holds for what a snapshot had not sent yet", async () => {
  const { kid, game, release, sessionId, upgrade } = await startWithSlowReceiver();
  await upgrade();
  await kid.control.sessions.revoke(sessionId);
  const snapshot = await kid.control.snapshot.save();
  expect(await release()).toEqual(["PASS", "FAIL", "Session.Delete"]);

  game.requests.length = 0;
  await kid.control.snapshot.restore(snapshot);
  expect(await release()).toEqual(["PASS", "FAIL", "Session.Delete"]);
});
