import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { connect } from "../../src/db/driver.js";
import { ASP, GAME, ok } from "../support/api.js";
import { serveCli, temporaryFolder } from "../support/cli.js";
import { controlAt, invalid } from "../support/control.js";
import { answering, secondsLater, startWithReceivers, stateChange } from "../support/deliveries.js";
import { crossProductChallenge, startMock } from "../support/mock.js";
import { statusOfLink, tour, wholeState } from "../support/tour.js";

const IN_MEMORY_ONLY = ["faults", "requests", "warnings"];

test("a snapshot taken mid-flow restores in another process, and finishes with paired events", async () => {
  const { kid, game, account } = await startWithReceivers(answering(500));
  const { challengeId } = await crossProductChallenge(kid);
  await ok(kid.as(ASP, GAME).post("/challenge/send-email", { challengeId, email: "parent@example.com" }));
  await kid.control.challenges.open(challengeId);
  await kid.control.clock.advance(1);
  const snapshot = await kid.control.snapshot.save();
  await kid.close();
  game.respond = undefined;

  const other = await serveCli();
  await other.control.snapshot.restore(snapshot);
  expect(await other.control.clock.get()).toEqual({ now: secondsLater(1), frozen: true });
  await other.control.deliveries.list({ state: "delivered", waitFor: 2 });
  expect(await statusOfLink(other.url, (await other.control.emails.list())[0].link)).toBe(200);
  const { sessionId, kuid } = await other.control.challenges.approve(challengeId);

  const opened = (half) => stateChange(challengeId, "IN_PROGRESS", half);
  const passed = (half) => stateChange(challengeId, "PASS", { sessionId, kuid, dob: "2020-06-15", ...half });
  const [forAsp, forGame] = [{ onBehalfOfProductId: GAME }, { initiatedByProductId: ASP }];
  expect(await account.received(2)).toEqual([opened(forAsp), passed(forAsp)]);
  expect(await game.received(3)).toEqual([opened(forGame), opened(forGame), passed(forGame)]);
});

test("a restore puts back the whole state, drops what came later, and can be repeated", async () => {
  const kid = await startMock({ randomSeed: 1, db: join(temporaryFolder(), "kid.db") });
  await tour(kid.url);
  const saved = await wholeState(kid.url, IN_MEMORY_ONLY);
  const snapshot = await kid.control.snapshot.save();
  const tours = [];
  for (const type of ["application/x-www-form-urlencoded", "no type at all"]) {
    await kid.control.organizations.delete(1);
    expect(await controlAt(kid.url)("PUT /snapshot", snapshot, { "content-type": type })).toEqual({
      status: 200,
      body: {},
    });
    expect(await wholeState(kid.url)).toEqual({ ...saved, faults: [], requests: [], warnings: [] });
    tours.push(await tour(kid.url));
  }
  expect(tours[1]).toEqual(tours[0]);
});

test("a snapshot serves as a --db file, and a closed --db file as a snapshot", async () => {
  const db = join(temporaryFolder(), "kid.db");
  const kid = await startMock({ publicUrl: "http://kid.invalid" });
  await tour(kid.url);
  const saved = await wholeState(kid.url, IN_MEMORY_ONLY);
  const response = await fetch(`${kid.url}/_mock/snapshot`);
  expect(response.headers.get("content-type")).toBe("application/vnd.sqlite3");
  writeFileSync(db, Buffer.from(await response.arrayBuffer()));

  const onFile = await startMock({ db, now: undefined });
  expect(await wholeState(onFile.url, IN_MEMORY_ONLY)).toEqual(saved);
  await onFile.close();
  await kid.control.reset();
  await kid.control.snapshot.restore(readFileSync(db));
  expect(await wholeState(kid.url, IN_MEMORY_ONLY)).toEqual(saved);
});

test("a bad snapshot is refused with its cause, and leaves the state as it was", async () => {
  const kid = await startMock();
  await tour(kid.url);
  const good = Buffer.from(await kid.control.snapshot.save());
  await crossProductChallenge(kid);
  const before = await wholeState(kid.url);
  const edited = (statements, image = good) => connect(image).exec(statements).serialize();

  for (const [image, cause] of [
    [Buffer.alloc(0), "it is not a SQLite database"],
    [Buffer.from('{"organizations": []}'), "it is not a SQLite database"],
    [Buffer.from(good.toString()), expect.any(String)],
    [good.subarray(0, good.length / 2), "it is damaged"],
    [Buffer.from(good).fill(255, 8_192, 16_384), "it is damaged"],
    [edited("create table notes (text)", ":memory:"), "it is a SQLite database, but not kid-mock's"],
    [edited("pragma user_version = 999"), expect.stringMatching(/a newer kid-mock saved it \(format 999;/)],
    [edited("drop table widgets"), "it is damaged, as it lacks widgets.seq"],
    [edited("delete from meta"), "it holds no kid-mock state"],
    [edited("delete from meta where key <> 'vitals'"), "it holds no kid-mock state"],
    [edited("update meta set value = '{}' where key = 'vitals'"), "its clock and link secret are damaged"],
    [edited("update sessions set choices = '{'"), "its sessions are damaged"],
    [edited("update deliveries set body = '{'"), "its deliveries are damaged"],
    [edited("update challenges set productId = 7"), "its challenges are damaged"],
    [
      edited("delete from products where id = 99999"),
      expect.stringMatching(/product 99999, which does not exist/),
    ],
  ]) {
    const message = typeof cause === "string" ? `The snapshot cannot be restored: ${cause}.` : cause;
    expect(await controlAt(kid.url)("PUT /snapshot", image)).toEqual(invalid(message));
  }
  expect(await wholeState(kid.url)).toEqual(before);
  await tour(kid.url);
});
