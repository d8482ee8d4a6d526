import { expect } from "vitest";
import { GAME, ok, TEN_YEAR_OLD } from "./api.js";
import { startWithReceivers } from "./deliveries.js";

/** A mock with these quirks on, whose game and ASP each have a receiver that checks signatures. */
export async function startWithQuirks(quirks, respond = undefined) {
  const { kid, game, account } = await startWithReceivers(respond);
  await kid.control.settings.update({ quirks });
  return {
    kid,
    game,
    account,
    /** The data of every event that a receiver has taken, once all are sent. */
    async taken(receiver = game) {
      expect(await kid.control.deliveries.settle()).toEqual({ failures: [] });
      expect(receiver.forged).toEqual([]);
      return receiver.requests.map(({ body }) => body.data);
    },
  };
}

export async function newChallenge(kid) {
  return (await ok(kid.as(GAME).post("/age-gate/check", TEN_YEAR_OLD))).challenge.challengeId;
}

/** Decides through k-ID's own test method, which unlike the control API is open to quirks. */
export function decide(kid, challengeId, status = "PASS") {
  const decision = { challengeId, status, ...TEN_YEAR_OLD, approverEmail: "parent@example.com" };
  return ok(kid.as(GAME).post("/test/set-challenge-status", decision));
}

export const statusesOf = (events) => events.map(({ status }) => status);
