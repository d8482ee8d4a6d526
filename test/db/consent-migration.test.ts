import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUNDLE_GAME, GAME, ok } from "../support/api.js";
import { ADULT, upgrade } from "../support/consent-bodies.js";
import { startMock } from "../support/mock.js";

/** Saved by a version that wrote format 1, counted an upgrade as consent, and kept no source for a birth date. */
const FIXTURE = join(import.meta.dirname, "../fixtures/format-1/side-paths");
const { ids, sessions } = JSON.parse(readFileSync(`${FIXTURE}.json`, "utf8"));

async function restored() {
  const kid = await startMock();
  await kid.control.snapshot.restore(readFileSync(`${FIXTURE}.db`));
  return kid;
}

test("every session reads as it did, etag and allowances included", async () => {
  expect(await (await restored()).control.sessions.list()).toEqual(sessions);
});

test.each([
  ["upgraded", BUNDLE_GAME, "CHALLENGE"],
  ["bulkCaller", BUNDLE_GAME, "CHALLENGE"],
  ["consented", GAME, "PASS"],
])("the %s session's move to a place that needs consent", async (name, product, status) => {
  const move = { sessionId: ids[name], jurisdiction: "NL" };
  expect((await ok((await restored()).as(product).post("/session/update-jurisdiction", move))).status).toBe(
    status,
  );
});

test("a session that moved with no consent keeps working", async () => {
  const kid = await restored();
  const sessionId = ids.movedUnasked;
  const { challenge } = await ok(upgrade(kid.as(BUNDLE_GAME), sessionId, ["leaderboard-and-rankings"]));
  expect(await kid.control.challenges.approve(challenge.challengeId)).toMatchObject({
    status: "PASS",
    sessionId,
  });
});

test("an open challenge keeps its signalled age, for its own session alone", async () => {
  const kid = await restored();
  expect((await kid.control.challenges.approve(ids.signalledChallenge)).dateOfBirth).toBe("2020-06-15");
  expect((await kid.control.sessions.get(ids.consented)).dateOfBirth).toBe("2014-09-03");
});

test("a verification that was started for a session backs no second one", async () => {
  const platformAgeSignal = { name: "k-id", verificationId: ids.verification };
  const { body } = await (await restored()).as(GAME).post("/age-gate/check", { ...ADULT, platformAgeSignal });
  expect(body.errorMessage).toContain("already backs another active session");
});
