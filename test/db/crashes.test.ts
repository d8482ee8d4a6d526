import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ASP, GAME, SECRETS } from "../support/api.js";
import { serveCli, temporaryFolder } from "../support/cli.js";
import { until } from "../support/control.js";
import { closedPort, stateChange } from "../support/deliveries.js";
import { crossProductChallenge, NOW } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";
import { expectWholeApprovals } from "../support/whole-approvals.js";

const serveOn = (db) => serveCli(["--db", db, "--now", NOW, "--log-level", "error"]);

test("after SIGKILL with receivers that were down, the restart has every challenge and delivers both halves", async () => {
  const db = join(temporaryFolder(), "kid.db");
  const first = await serveOn(db);
  const receivers = {};
  for (const id of [ASP, GAME]) {
    receivers[id] = await startReceiver({ port: (await closedPort()).port });
    await first.control.products.update(id, { webhook: { url: receivers[id].url } });
  }
  for (const id of [ASP, GAME]) await receivers[id].close();
  const [{ challengeId }, open] = [await crossProductChallenge(first), await crossProductChallenge(first)];
  const { sessionId, kuid } = await first.control.challenges.approve(challengeId);
  await first.control.clock.advance(1);
  const acknowledged = await first.control.challenges.list();
  expect((await first.stop("SIGKILL")).signal).toBe("SIGKILL");

  for (const id of [ASP, GAME])
    receivers[id] = await startReceiver({ port: receivers[id].port, secret: SECRETS[id] });
  const second = await serveOn(db);
  const passed = (half) => [
    stateChange(challengeId, "PASS", { sessionId, kuid, dob: "2020-06-15", ...half }),
  ];
  expect(await receivers[ASP].received(1)).toEqual(passed({ onBehalfOfProductId: GAME }));
  expect(await receivers[GAME].received(1)).toEqual(passed({ initiatedByProductId: ASP }));
  const delivered = await second.control.deliveries.list({ state: "delivered", waitFor: 2 });
  expect(delivered.map(({ attempts }) => attempts.map(({ status }) => status))).toEqual([
    [undefined, 200],
    [undefined, 200],
  ]);
  expect(await second.control.challenges.list()).toEqual(acknowledged);
  expect((await second.control.challenges.approve(open.challengeId)).status).toBe("PASS");
});

test("SIGKILL at 20 random moments under load loses nothing acknowledged, and leaves no half of a pair", async () => {
  const db = join(temporaryFolder(), "kid.db");
  const receivers = {
    [ASP]: await startReceiver({ secret: SECRETS[ASP] }),
    [GAME]: await startReceiver({ secret: SECRETS[GAME] }),
  };
  const created = [];
  const approved = [];
  let cli = await serveOn(db);
  for (const id of [ASP, GAME])
    await cli.control.products.update(id, { webhook: { url: receivers[id].url } });

  for (const delayMs of fc.sample(fc.noBias(fc.integer({ min: 0, max: 100 })), { seed: 7, numRuns: 20 })) {
    const before = approved.length;
    async function load() {
      try {
        for (;;) {
          const { challengeId } = await crossProductChallenge(cli);
          created.push(challengeId);
          approved.push(await cli.control.challenges.approve(challengeId));
        }
      } catch (error) {
        if (!cli.child.killed) throw error;
      }
    }
    const clients = Promise.all(Array.from({ length: 4 }, load));
    await Promise.race([clients, until(() => approved.length > before)]);
    await setTimeout(delayMs);
    expect(await cli.stop("SIGKILL")).toMatchObject({ signal: "SIGKILL", stderr: "" });
    await clients;
    cli = await serveOn(db);
  }

  const { challenges, passed } = await expectWholeApprovals(cli.control);
  const stored = new Map(challenges.map((challenge) => [challenge.id, challenge]));
  expect(created.filter((id) => !stored.has(id))).toEqual([]);
  expect(approved.map(({ id }) => stored.get(id))).toEqual(approved);
  await cli.control.deliveries.list({ state: "delivered", waitFor: 2 * passed.length, timeoutMs: 60_000 });
  for (const receiver of Object.values(receivers)) {
    const heardOf = new Set(receiver.requests.map(({ body }) => body.data.id));
    expect([...heardOf].sort()).toEqual(passed.map(({ id }) => id).sort());
  }
}, 300_000);
