import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { connect } from "../../src/db/driver.js";
import { answersOf } from "../fixtures/answers.js";
import { ASP, GAME, SECRETS } from "../support/api.js";
import { temporaryFolder } from "../support/cli.js";
import { attempt, stateChange } from "../support/deliveries.js";
import { startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";
import { statusOfLink } from "../support/tour.js";

const FIXTURES = join(import.meta.dirname, "../fixtures");
const FORMATS = readdirSync(FIXTURES).filter((name) => name.startsWith("format-"));

/** A copy whose pending deliveries go to these receivers, and not to the port of the day that it was saved. */
function copyPointedAt(file, receivers) {
  const copy = join(temporaryFolder(), "copy.db");
  copyFileSync(file, copy);
  const sqlite = connect(copy);
  const point = sqlite.prepare("update deliveries set url = ? where productId = ? and state = 'pending'");
  for (const [productId, { url }] of Object.entries(receivers)) point.run(url, Number(productId));
  sqlite.close();
  return copy;
}

const OPENERS = {
  "kid.db": (db, options) => startMock({ ...options, db }),
  async "snapshot.db"(file, options) {
    const kid = await startMock({ ...options, seed: {} });
    await kid.control.snapshot.restore(readFileSync(file));
    return kid;
  },
};

test("every format up to this version's has its files", async () => {
  const snapshot = connect(Buffer.from(await (await startMock()).control.snapshot.save()));
  const length = snapshot.pragma("user_version", { simple: true });
  expect(new Set(FORMATS)).toEqual(new Set(Array.from({ length }, (_, index) => `format-${index + 1}`)));
});

describe.each(FORMATS)("%s", (format) => {
  const { publicUrl, links, answers } = JSON.parse(
    readFileSync(join(FIXTURES, format, "expected.json"), "utf8"),
  );

  test("seed.yaml loads whole", async () => {
    const kid = await startMock({ seed: join(FIXTURES, format, "seed.yaml") });
    expect(await kid.control.seed()).toEqual(answers.seed);
  });

  test.each(Object.keys(OPENERS))("%s opens whole, sends its pending pair, and carries on", async (name) => {
    const receivers = {
      [ASP]: await startReceiver({ secret: SECRETS[ASP] }),
      [GAME]: await startReceiver({ secret: SECRETS[GAME] }),
    };
    const file = copyPointedAt(join(FIXTURES, format, name), receivers);
    // The random seed that saved it, which must not repeat a stored id.
    const kid = await OPENERS[name](file, { publicUrl, now: undefined, randomSeed: Number(format.slice(7)) });
    const pair = await kid.control.deliveries.list({ state: "delivered", waitFor: 2 });

    const deliveries = answers.deliveries.map((saved) =>
      saved.state === "pending"
        ? {
            ...saved,
            url: receivers[saved.productId].url,
            state: "delivered",
            attempts: [...saved.attempts, attempt(1)],
          }
        : saved,
    );
    expect(await answersOf(kid.url, Object.keys(answers.reads))).toEqual({ ...answers, deliveries });
    const { id } = pair[0].body.data;
    expect(await receivers[ASP].received(1)).toEqual([
      stateChange(id, "IN_PROGRESS", { onBehalfOfProductId: GAME }),
    ]);
    expect(await receivers[GAME].received(1)).toEqual([
      stateChange(id, "IN_PROGRESS", { initiatedByProductId: ASP }),
    ]);

    for (const link of links) expect(await statusOfLink(kid.url, link), link).toBe(200);
    const { sessionId, kuid } = await kid.control.challenges.approve(id);
    const passed = (half) => stateChange(id, "PASS", { sessionId, kuid, dob: "2020-06-15", ...half }).data;
    expect(await kid.events({ subjectId: id, after: pair[1].id })).toEqual([
      [ASP, "Challenge.StateChange", passed({ onBehalfOfProductId: GAME })],
      [GAME, "Challenge.StateChange", passed({ initiatedByProductId: ASP })],
    ]);

    const upgrade = answers.challenges.find(({ type }) => type === "CHALLENGE_SESSION_UPGRADE");
    await kid.control.challenges.approve(upgrade.id);
    const { permissions } = await kid.control.sessions.get(upgrade.sessionId);
    expect(permissions.filter(({ enabled }) => enabled).map((each) => each.name)).toEqual([
      "multiplayer",
      "voice-chat",
    ]);
  });
});
