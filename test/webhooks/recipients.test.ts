import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { connect } from "../../src/db/driver.js";
import { ASP, GAME, OTHER_GAME, ok, SECRETS, TEN_YEAR_OLD } from "../support/api.js";
import { temporaryFolder } from "../support/cli.js";
import { answering, denyOne, settled, startWithReceivers } from "../support/deliveries.js";
import { startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

/** A product of another organization takes the id. Gives its receiver. */
async function reuseId(kid, id = GAME) {
  const stranger = await startReceiver();
  const { organizationId } = await kid.control.products.get(OTHER_GAME);
  await kid.control.products.create({ id, organizationId, name: "Stranger", webhook: { url: stranger.url } });
  return stranger;
}

const seedWith = (organizationId, webhook) => ({
  organizations: [
    {
      id: organizationId,
      name: "Studio",
      products: [{ id: GAME, name: "Game", apiKeys: ["kgs_test_game"], webhook }],
    },
  ],
});

describe("once a product is deleted and its id reused", () => {
  test("retries, delayed attempts and replays go to its last URL with its last secret, after a restore too", async () => {
    const { kid, game } = await startWithReceivers(answering(500));
    const retried = await denyOne(kid);
    await settled(kid);
    await kid.control.faults.create({ webhook: "delay", delayMs: 6_000 });
    const delayed = await denyOne(kid);
    const last = await startReceiver({ secret: "last" });
    await kid.control.products.update(GAME, { webhook: { url: last.url, secret: "last" } });
    await kid.control.products.delete(GAME);
    const stranger = await reuseId(kid);
    const snapshot = await kid.control.snapshot.save();

    await kid.control.clock.advance(5);
    await kid.control.clock.advance(1);
    await kid.control.deliveries.replay(1);
    expect(await last.received(3)).toEqual([retried, delayed, retried]);
    await kid.control.snapshot.restore(snapshot);
    await last.received(5);
    // The stranger's own deletion must not claim them either.
    await kid.control.products.delete(GAME);
    await kid.control.deliveries.replay(2);
    expect([game, last, stranger].map(({ requests }) => requests.length)).toEqual([1, 6, 0]);
  });

  test("a captured delivery cannot be replayed to the new product", async () => {
    const kid = await startMock();
    await denyOne(kid);
    await kid.control.products.delete(GAME);
    const stranger = await reuseId(kid);
    await expect(kid.control.deliveries.replay(1)).rejects.toThrow(
      "The recipient of delivery 1, product 12345, is gone and had no webhook URL",
    );
    expect(stranger.requests).toEqual([]);
  });

  test("the same holds for a database of format 1 in which it was deleted", async () => {
    const db = join(temporaryFolder(), "kid.db");
    copyFileSync(join(import.meta.dirname, "../fixtures/format-1/kid.db"), db);
    const last = await startReceiver({ secret: SECRETS[ASP] });
    const sqlite = connect(db);
    sqlite.exec("update deliveries set state = 'failed' where state = 'pending'");
    const { id } = sqlite
      .prepare(
        "update deliveries set productId = 7, url = ? where state = 'failed' and productId = ? returning id",
      )
      .get(last.url, ASP);
    sqlite.close();

    const kid = await startMock({ db });
    const stranger = await reuseId(kid, 7);
    await kid.control.deliveries.replay(id);
    expect([last.requests.length, stranger.requests.length]).toEqual([1, 0]);
    await kid.close();

    const migrated = connect(db);
    const rows = migrated.prepare("select * from deliveries").all();
    migrated.close();
    for (const { body, status, sessionId } of rows) {
      const { data } = JSON.parse(body);
      expect([status, sessionId]).toEqual([data.status ?? null, data.sessionId ?? sessionId]);
    }
  });
});

test("a product that moves to another organization lives on, and gets its retries at its present URL", async () => {
  const { kid } = await startWithReceivers(answering(500));
  const body = await denyOne(kid);
  await settled(kid);
  const present = await startReceiver({ secret: SECRETS[GAME] });
  const { organizationId } = await kid.control.products.get(OTHER_GAME);
  await kid.control.products.update(GAME, { organizationId, webhook: { url: present.url } });
  await kid.control.clock.advance(5);
  expect(await present.received(1)).toEqual([body]);
});

test.each([
  ["keeps the product in its organization", 1, [1, 1]],
  ["gives its id to another organization", 2, [2, 0]],
])("a restart with a seed that %s", async (_name, organizationId, counts) => {
  const db = join(temporaryFolder(), "kid.db");
  const [first, second] = [await startReceiver({ respond: answering(500) }), await startReceiver()];
  const before = await startMock({ db, seed: seedWith(1, { url: first.url }) });
  await denyOne(before);
  await settled(before);
  await before.close();

  await settled(await startMock({ db, seed: seedWith(organizationId, { url: second.url }) }));
  expect([first.requests.length, second.requests.length]).toEqual(counts);
});

test("events of live mode go to liveUrl, as do their retries, and to url without one", async () => {
  const { kid, game } = await startWithReceivers();
  const { key } = await kid.control.products.keys.create(GAME, { mode: "live" });
  const denyLive = async () => {
    const { challenge } = await ok(kid.as(key).post("/age-gate/check", TEN_YEAR_OLD));
    await kid.control.challenges.deny(challenge.challengeId);
  };
  await denyLive();
  await settled(kid);
  const live = await startReceiver({ secret: SECRETS[GAME], respond: answering(500) });
  await kid.control.products.update(GAME, { webhook: { liveUrl: live.url } });
  await denyLive();
  await denyOne(kid);
  await kid.control.clock.advance(5);
  await kid.control.products.delete(GAME);
  await kid.control.clock.advance(10);

  expect((await kid.control.deliveries.list()).map(({ url }) => url)).toEqual([game.url, live.url, game.url]);
  expect([game.requests.length, live.requests.length]).toEqual([2, 3]);
});
