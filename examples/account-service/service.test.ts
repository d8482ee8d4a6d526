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

  const call = async (init?: RequestInit) =>
    (await (await fetch(`${url}/players/p1/games/12345`, init)).json()) as Access;
  return {
    control: kid.control,
    askToPlay: (player: object) => call({ method: "POST", body: JSON.stringify(player) }),
    /** The player's access, once the service has taken this many webhooks. No sleep is needed. */
    async accessAfter(webhooks: number) {
      await kid.control.deliveries.list({ productId: ACCOUNT, state: "delivered", waitFor: webhooks });
      return call();
    },
  };
}

test("an adult plays at once, and a child under the game's minimum age never", async (context) => {
  const { askToPlay } = await setUp(context);
  assert.equal((await askToPlay({ ...CHILD, dateOfBirth: "2000-01-31" })).state, "allowed");
  assert.deepEqual(await askToPlay({ ...CHILD, dateOfBirth: "2026-01-31" }), { state: "prohibited" });
});

test("a child plays once the parent, who is mailed, approves", async (context) => {
  const { control, askToPlay, accessAfter } = await setUp(context);
  const { state, challengeId = "" } = await askToPlay(CHILD);
  assert.equal(state, "waiting");
  const emails = await control.emails.list({ challengeId });
  assert.deepEqual(
    emails.map(({ to, productId }) => [to, productId]),
    [["parent@example.com", 12345]],
  );

  const { sessionId } = await control.challenges.approve(challengeId, { open: true });
  assert.deepEqual(await accessAfter(2), { state: "allowed", sessionId });
});

test("a parent's no keeps the child out", async (context) => {
  const { control, askToPlay, accessAfter } = await setUp(context);
  const { challengeId = "" } = await askToPlay(CHILD);
  await control.challenges.deny(challengeId, { open: true });
  assert.deepEqual(await accessAfter(2), { state: "denied" });
});

test("an approval that is delivered again does not undo a revocation", async (context) => {
  const { control, askToPlay, accessAfter } = await setUp(context);
  const { challengeId = "" } = await askToPlay(CHILD);
  const { sessionId = "" } = await control.challenges.approve(challengeId, { open: true });
  const [, approval] = await control.deliveries.list({ productId: ACCOUNT, state: "delivered", waitFor: 2 });
  assert.ok(approval);
  await control.sessions.revoke(sessionId);
  assert.deepEqual(await accessAfter(3), { state: "revoked" });

  await control.deliveries.replay(approval.id);
  assert.deepEqual(await accessAfter(3), { state: "revoked" });
});

test("an approval that is refused during a change of secret arrives with the retry", async (context) => {
  const { control, askToPlay, accessAfter } = await setUp(context);
  const { challengeId = "" } = await askToPlay(CHILD);
  await control.products.update(ACCOUNT, { webhook: { secret: "too-early" } });
  const { sessionId } = await control.challenges.approve(challengeId, { open: true });
  await control.clock.advance(1);
  assert.equal((await accessAfter(0)).state, "waiting");

  await control.products.update(ACCOUNT, { webhook: { secret: "account-secret" } });
  await control.clock.advance(5);
  assert.deepEqual(await accessAfter(2), { state: "allowed", sessionId });
});

test("the receiver takes a signed event and refuses a forged one", async (context) => {
  const { control } = await setUp(context);
  const { ok, message } = await control.products.testWebhook(ACCOUNT);
  assert.ok(ok, message);
});

test("a player's mistake and an outage at k-ID are told apart", async (context) => {
  const { control, askToPlay } = await setUp(context);
  assert.match(JSON.stringify(await askToPlay({ ...CHILD, jurisdiction: "UK" })), /invalid jurisdiction/);
  await control.faults.create({ path: "/api/v1/age-gate/check", status: 500, times: 1 });
  assert.deepEqual(await askToPlay(CHILD), { error: "k-ID is unavailable" });
});
