import { once } from "node:events";
import { request } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { Waits } from "../../../../src/runtime/waits.js";
import { GAME, KEYS, ok } from "../../../support/api.js";
import { newChallenge, PARENT } from "../../../support/consent-bodies.js";
import { startMock } from "../../../support/mock.js";

const TIMED_OUT = { status: "POLL_TIMEOUT" };

async function withChallenge() {
  const kid = await startMock();
  const { challengeId } = await newChallenge(kid.as(GAME));
  // Nothing outside shows that a call is being held, so this watches the real list of waits.
  const until = vi.spyOn(Waits.prototype, "until");
  onTestFinished(() => until.mockRestore());
  const waiting = (count) =>
    expect.poll(() => until.mock.contexts[0]?.count, { interval: 5, timeout: 60_000 }).toBe(count);
  const wait = (query = {}) => ok(kid.as(GAME).get("/challenge/await", { challengeId, ...query }));
  return { kid, challengeId, wait, waiting };
}

test.each([{}, { timeout: 0 }, { timeout: 1 }])("with %j, an open challenge times out", async (query) => {
  const { wait } = await withChallenge();
  expect(await wait(query)).toEqual(TIMED_OUT);
});

test("an approval wakes every waiting call, where opening the page and other decisions do not", async () => {
  const { kid, challengeId, wait, waiting } = await withChallenge();
  const answers = Promise.all([wait({ timeout: 180 }), wait({ timeout: 180 })]);
  await waiting(2);
  await kid.control.challenges.open(challengeId);
  await kid.control.challenges.deny((await newChallenge(kid.as(GAME))).challengeId);
  await waiting(2);
  const { sessionId } = await kid.control.challenges.approve(challengeId, { approverEmail: PARENT });
  const passed = { status: "PASS", sessionId, approverEmail: PARENT };
  expect(await answers).toEqual([passed, passed]);
  expect(await wait({ timeout: 180 })).toEqual(passed);
});

test("a denial wakes it", async () => {
  const { kid, challengeId, wait, waiting } = await withChallenge();
  const answer = wait({ timeout: 180 });
  await waiting(1);
  await kid.control.challenges.deny(challengeId);
  expect(await answer).toEqual({ status: "FAIL" });
});

test("a client that leaves frees its wait, and the challenge goes on", async () => {
  const { kid, challengeId, wait, waiting } = await withChallenge();
  const call = request(`${kid.apiUrl}/challenge/await?challengeId=${challengeId}&timeout=180`, {
    headers: { authorization: `Bearer ${KEYS[GAME]}` },
  }).end();
  await waiting(1);
  await once(call.destroy(), "error");
  await waiting(0);
  await kid.control.challenges.deny(challengeId);
  expect(await wait()).toEqual({ status: "FAIL" });
});

test("a server that stops answers it first", async () => {
  const { kid, wait, waiting } = await withChallenge();
  const answer = wait({ timeout: 180 });
  await waiting(1);
  await kid.close();
  expect(await answer).toEqual(TIMED_OUT);
});

test("a reset answers it, and the new journal has no trace of it", async () => {
  const { kid, wait, waiting } = await withChallenge();
  const answer = wait({ timeout: 180 });
  await waiting(1);
  await kid.control.reset();
  expect(await answer).toEqual(TIMED_OUT);
  expect([await kid.control.requests.list(), await kid.control.warnings.list()]).toEqual([[], []]);
});
