import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { connect } from "../../src/db/driver.js";
import { temporaryFolder } from "../support/cli.js";
import { startMock } from "../support/mock.js";
import { storedRows } from "../support/stored-rows.js";
import { tour } from "../support/tour.js";

const ROOT = join(import.meta.dirname, "../..");
/** Without the mark of a write-ahead log, with which it would not open in memory. */
const FORMAT_1 = readFileSync(join(ROOT, "test/fixtures/format-1/snapshot.db")).fill(1, 18, 20);

const cellsOf = (tables) => Object.values(tables).flatMap((rows) => rows.flatMap(Object.values));

test("an absent JSON value is NULL, in rows of format 1 and in new ones", async () => {
  expect(
    connect(FORMAT_1).prepare("select 1 from sessions where ageVerification = 'null'").get(),
  ).toBeDefined();
  const kid = await startMock();
  await kid.control.snapshot.restore(FORMAT_1);
  await tour(kid.url);
  expect(cellsOf(await storedRows(kid))).not.toContain("null");
});

test("mail and deliveries of format 1 are put in one order, in which each table keeps its own", async () => {
  const kid = await startMock();
  const old = connect(FORMAT_1).exec(
    "update deliveries set createdAt = iif(id = 2, 30, 10); update emails set createdAt = 20",
  );
  await kid.control.snapshot.restore(old.serialize());
  const { emails, deliveries } = await storedRows(kid);
  const expected = [deliveries[0], ...emails, ...deliveries.slice(1)];
  expect(emails).not.toEqual([]);
  expect(expected.map(({ sequence }) => sequence)).toEqual(expected.map((_row, index) => index + 1));
});

test("format 1 opens without the rows that it could store for a product that was already deleted", async () => {
  const db = join(temporaryFolder(), "kid.db");
  const orphaned = connect(FORMAT_1).exec(
    "update verifications set productId = 7 where status = 'PENDING'; update widgets set productId = 7",
  );
  writeFileSync(db, orphaned.serialize());
  const { verifications, widgets } = await storedRows(await startMock({ db }));
  expect([verifications.map(({ status }) => status), widgets]).toEqual([["PASS", "PASS"], []]);
});

test("a file in migrations/ that the journal does not name is ignored", async () => {
  const copy = temporaryFolder();
  for (const name of ["dist", "migrations", "package.json"])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  cpSync(join(ROOT, "migrations/0000_initial.sql"), join(copy, "migrations/0000_initial 2.sql"));
  const script = `require("./dist/index.cjs").startKidMock().then((kid) => kid.close()).then(() => console.log("started"))`;
  const env = { NODE_PATH: join(ROOT, "node_modules") };
  expect(execFileSync(process.execPath, ["-e", script], { cwd: copy, env, encoding: "utf8" })).toBe(
    "started\n",
  );
});
