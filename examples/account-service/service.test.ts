import assert from "node:assert/strict";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { type TestContext, test } from "node:test";
import { fileURLToPath } from "node:url";
import { startKidMock } from "kid-mock";
import type { Access } from "./access-book.js";
import { createAccountService } from "./service.js";

const ACCOUNT = 99999;
const CHILD = { jurisdiction: "US-CA", dateOfBirth: "2020-01-31", parentEmail: "parent@example.com" };

/** Each test has its own mock and its own service. `strict` refuses whatever might not work against k-ID. */
async function setUp(context: TestContext) {
  const seed = fileURLToPath(new URL("seed.yaml", import.meta.url));
  const kid = await startKidMock({ seed, now: "2030-06-15", strict: true });
  const settings = { apiUrl: kid.apiUrl, apiKey: "kgs_test_account", webhookSecret: "account-secret" };
  const service = createAccountService(settings).listen(0, "127.0.0.1");
  context.after(async () => {
    await kid.close();
    service.close();
  });
  await once(service, "listening");
  const url = `http://127.0.0.1:${(service.address() as AddressInfo).port}`;
  await kid.control.products.update(ACCOUNT, { webhook: { url: `${url}/webhooks` } });

  const player = `${url}/players/p1/games/12345`;
  const post = (details: object) => fetch(player, { method: "POST", body: JSON.stringify(details) });
  return {
    kid,
    control: kid.control,
    post,
    askToPlay: async (details: object) => (await (await post(details)).json()) as Access,
    /** The player's access, once the service has taken every webhook. It neither sleeps nor counts events. */
    async access() {
      assert.deepEqual(await kid.control.deliveries.settle(), { failures: [] });
      return (await fetch(player)).json();
    },
  };
}

test("an adult plays at once, and a child under the game's minimum age never", async (context) => {
  const { askToPlay } = await setUp(context);
  assert.equal((await askToPlay({ ...CHILD, dateOfBirth: "2000-01-31" })).state, "allowed");
  assert.deepEqual(await askToPlay({ ...CHILD, dateOfBirth: "2026-01-31" }), { state: "prohibited" });
});

test("a child plays once the parent, who is mailed, approves", async (context) => {
  const { control, askToPlay, access } = await setUp(context);
  const { state, challengeId = "" } = await askToPlay(CHILD);
  assert.equal(state, "waiting");
  const emails = await control.emails.list({ challengeId });
  assert.deepEqual(
    emails.map(({ to, productId }) => [to, productId]),
    [["parent@example.com", 12345]],
  );

  const { sessionId } = await control.challenges.approve(challengeId, { open: true });
  assert.deepEqual(await access(), { state: "allowed", sessionId });
});

test("a parent's no keeps the child out", async (context) => {
  const { control, askToPlay, access } = await setUp(context);
  const { challengeId = "" } = await askToPlay(CHILD);
  await control.challenges.deny(challengeId, { open: true });
  assert.deepEqual(await access(), { state: "denied" });
});

test("a decision from k-ID's own test method counts as a parent's does", async (context) => {
  const { kid, askToPlay, access } = await setUp(context);
  const { challengeId } = await askToPlay(CHILD);
  await fetch(`${kid.apiUrl}/test/set-challenge-status`, {
    method: "POST",
    headers: { Authorization: "Bearer kgs_test_account", "Content-Type": "application/json" },
    body: JSON.stringify({ challengeId, status: "FAIL", age: 10, jurisdiction: "US-CA" }),
  });
  assert.deepEqual(await access(), { state: "denied" });
});

test("an approval that is delivered again does not undo a revocation", async (context) => {
  const { control, askToPlay, access } = await setUp(context);
  const { challengeId = "" } = await askToPlay(CHILD);
  const { sessionId = "" } = await control.challenges.approve(challengeId, { open: true });
  await control.sessions.revoke(sessionId);
  assert.deepEqual(await access(), { state: "revoked" });

  const [approval] = await control.deliveries.list({
    productId: ACCOUNT,
    subjectId: challengeId,
    status: "PASS",
  });
  assert.ok(approval);
  await control.deliveries.replay(approval.id);
  assert.deepEqual(await access(), { state: "revoked" });
});

for (const isRevoked of [false, true]) {
  const name = isRevoked ? "does not undo a revocation that overtook it" : "arrives with the retry";
  test(`an approval that is refused during a change of secret ${name}`, async (context) => {
    const { control, askToPlay, access } = await setUp(context);
    const { challengeId = "" } = await askToPlay(CHILD);
    await control.products.update(ACCOUNT, { webhook: { secret: "too-early" } });
    const { sessionId = "" } = await control.challenges.approve(challengeId, { open: true });
    const { failures } = await control.deliveries.settle();
    assert.deepEqual(new Set(failures.map(({ attempts }) => attempts[0]?.status)), new Set([401]));

    await control.products.update(ACCOUNT, { webhook: { secret: "account-secret" } });
    if (isRevoked) await control.sessions.revoke(sessionId);
    await control.clock.advance(5);
    assert.deepEqual(await access(), isRevoked ? { state: "revoked" } : { state: "allowed", sessionId });
  });
}

test("the receiver takes a signed event and refuses a forged one", async (context) => {
  const { control } = await setUp(context);
  const { ok, message } = await control.products.testWebhook(ACCOUNT);
  assert.ok(ok, message);
});

test("a player's mistake and an outage at k-ID are told apart", async (context) => {
  const { control, post, askToPlay } = await setUp(context);
  // k-ID's own words are passed on when there are any, so the status is what a caller can rely on.
  assert.equal((await post({ ...CHILD, jurisdiction: "UK" })).status, 400);
  await control.faults.create({ path: "/api/v1/age-gate/check", status: 500, times: 1 });
  assert.deepEqual(await askToPlay(CHILD), { error: "k-ID is unavailable" });
});
