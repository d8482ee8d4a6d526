import { spawnSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { connect } from "../../src/db/driver.js";
import { ASP, BUNDLE_GAME, GAME, ok } from "../support/api.js";
import { CLI, serveCli, spawnCli, temporaryFolder } from "../support/cli.js";
import { secondsLater } from "../support/deliveries.js";
import { crossProductChallenge, NOW, startMock } from "../support/mock.js";
import { statusOfLink, tour, wholeState } from "../support/tour.js";

const newPath = () => join(temporaryFolder(), "kid.db");

/** A `-shm` file is SQLite's scratch index, which any reader of a log may write. */
function filesBeside(db) {
  const names = readdirSync(dirname(db)).filter((name) => !name.endsWith("-shm"));
  return names.map((name) => [name, readFileSync(join(dirname(db), name), "base64")]);
}

async function ours(db, statements = "") {
  const kid = await startMock({ db });
  await crossProductChallenge(kid);
  await kid.close();
  connect(db).exec(statements).close();
}

test("a restart keeps the data, the clock and the links, and a fixed random seed repeats no id", async () => {
  const options = {
    db: join(temporaryFolder(), "new", "folder", "kid.db"),
    randomSeed: 1,
    publicUrl: "http://kid.invalid",
  };
  const first = await startMock(options);
  await tour(first.url);
  const { challengeId } = await crossProductChallenge(first);
  await ok(first.as(GAME).post("/challenge/send-email", { challengeId, email: "parent@example.com" }));
  const saved = await wholeState(first.url);
  await first.close();
  expect(readdirSync(dirname(options.db))).toEqual(["kid.db"]);

  const second = await startMock({ ...options, now: undefined });
  expect(await wholeState(second.url)).toEqual({
    ...saved,
    now: secondsLater(60),
    faults: [],
    requests: [],
    warnings: [],
  });
  expect(await statusOfLink(second.url, saved.emails[1].link)).toBe(200);
  await tour(second.url);
  await second.close();
  expect(await (await startMock(options)).control.clock.get()).toEqual({ now: NOW, frozen: true });
});

test("the built-in seed fills only an empty database, which an empty file is", async () => {
  const db = newPath();
  writeFileSync(db, "");
  const first = await startMock({ db });
  for (const id of [1, 2]) await first.control.organizations.delete(id);
  await first.close();
  expect(await (await startMock({ db })).control.organizations.list()).toEqual([]);
});

test(":memory: is no file name", async () => {
  const cwd = temporaryFolder();
  await crossProductChallenge(await serveCli(["--db", ":memory:"], { cwd }));
  expect(readdirSync(cwd)).toEqual([]);
});

/** As a program that died would leave it: with changes that are still in the log. */
function withLeftoverLog(db, statements) {
  const source = newPath();
  const sqlite = connect(source).exec(`pragma journal_mode = wal; ${statements}`);
  for (const suffix of ["", "-wal"]) copyFileSync(source + suffix, db + suffix);
  sqlite.close();
}

async function spoiled(db, change) {
  await ours(db);
  writeFileSync(db, change(readFileSync(db)));
}

test.each([
  ["text", (db) => writeFileSync(db, "organizations: []\n".repeat(50)), "it is not a SQLite database"],
  ["a few bytes", (db) => writeFileSync(db, "{}\n"), "it is not a SQLite database"],
  ["one byte", (db) => writeFileSync(db, "x"), "it is not a SQLite database"],
  [
    "another program's",
    (db) => connect(db).exec("create table notes (text)").close(),
    "it is a SQLite database, but not kid-mock's",
  ],
  [
    "another program's, with a leftover log",
    (db) => withLeftoverLog(db, "create table notes (text)"),
    "it is a SQLite database, but not kid-mock's",
  ],
  [
    "from a newer version",
    (db) => ours(db, "pragma user_version = 999"),
    "a newer kid-mock saved it (format 999; this one reads up to ",
  ],
  ["cut short", (db) => spoiled(db, (bytes) => bytes.subarray(0, bytes.length / 2)), "it is damaged"],
  ["damaged inside", (db) => spoiled(db, (bytes) => bytes.fill(255, 16_384, 20_480)), "it is damaged"],
  [
    "of format 1, with a damaged row",
    (db) => {
      copyFileSync(join(import.meta.dirname, "../fixtures/format-1/snapshot.db"), db);
      connect(db).exec("update sessions set choices = '{}'").close();
    },
    "its sessions are damaged: one has a missing or invalid choices.granted",
  ],
  ["short of a table", (db) => ours(db, "drop table emails"), "it is damaged, as it lacks emails.id"],
])("a file that is %s is refused by name, and left untouched", async (_name, make, cause) => {
  const db = newPath();
  await make(db);
  const before = filesBeside(db);
  await expect(startMock({ db })).rejects.toThrow(`Cannot use the database ${db}: ${cause}`);
  expect(filesBeside(db)).toEqual(before);
});

test("a folder is refused by name", async () => {
  const db = newPath();
  mkdirSync(db);
  await expect(startMock({ db })).rejects.toThrow(`Cannot use the database ${db}: it cannot be opened`);
});

test("a file in use is refused by name and left untouched, and its owner carries on", async () => {
  const db = newPath();
  const owner = await serveCli(["--db", db]);
  await crossProductChallenge(owner);
  const before = filesBeside(db);

  expect(await spawnCli(["--port", "0", "--db", db]).ended).toEqual({
    code: 1,
    signal: null,
    stdout: "",
    stderr: `kid-mock: Cannot use the database ${db}: it is in use by another kid-mock or another program.\n`,
  });
  expect(filesBeside(db)).toEqual(before);
  await crossProductChallenge(owner);
  await owner.stop();
  const heir = await startMock({ db });
  expect(await heir.control.challenges.list()).toHaveLength(2);
  await expect(startMock({ db })).rejects.toThrow("it is in use by another kid-mock");
});

test.each([
  [1, [GAME]],
  [3, [ASP, GAME]],
])(
  "a seed that puts the target in organization 3 and its initiator in %i sends events to %j",
  async (id, recipients) => {
    const db = newPath();
    await ours(db);
    const organizations = [
      { id: 1, name: "Old", products: [{ id: BUNDLE_GAME, name: "Needs no other" }] },
      { id: 3, name: "New", products: [{ id: GAME, name: "Game" }] },
    ];
    organizations
      .find((each) => each.id === id)
      .products.push({ id: ASP, name: "Account", accountSystem: true });
    const kid = await startMock({ db, seed: { organizations } });
    await kid.control.challenges.deny((await kid.control.challenges.list())[0].id);
    expect((await kid.events()).map(([recipient]) => recipient)).toEqual(recipients);
  },
);

test("a file stays its owner's after the owner's process has read it, under any name", async () => {
  const db = newPath();
  const owner = await startMock({ db });
  await crossProductChallenge(owner);
  const before = filesBeside(db);
  const link = newPath();
  symlinkSync(db, link);

  const env = { TMPDIR: temporaryFolder() };
  expect(await spawnCli(["--port", "0", "--db", link], { env }).ended).toMatchObject({
    code: 1,
    stderr: `kid-mock: Cannot use the database ${link}: it is in use by another kid-mock or another program.\n`,
  });
  expect(filesBeside(db)).toEqual(before);
  await crossProductChallenge(owner);
  await owner.close();
  expect(await (await startMock({ db })).control.challenges.list()).toHaveLength(2);
});

test.skipIf(process.platform === "win32").each([
  ["the file", (db) => chmodSync(db, 0o444), () => "it"],
  ["its log", (db) => writeFileSync(`${db}-wal`, "", { mode: 0o444 }), (db) => `its log, ${db}-wal`],
  ["its folder", (db) => chmodSync(dirname(db), 0o555), () => "its folder, where SQLite keeps a log"],
])("a user who may not write %s is told so", async (_what, protect, subject) => {
  const db = newPath();
  await ours(db);
  chmodSync(dirname(db), 0o777);
  chmodSync(db, 0o666);
  protect(db);
  // Root may write anything, so it becomes another user once the mock has loaded its code.
  const script = `
    const { startKidMock } = require(${JSON.stringify(join(dirname(CLI), "index.cjs"))});
    startKidMock().then(async (kid) => {
      await kid.close();
      if (process.getuid() === 0) process.setuid(65534);
      await (await startKidMock({ db: process.argv[1] })).close();
    }).catch((error) => console.log(error.message));`;
  const { stdout } = spawnSync(process.execPath, ["-e", script, db], { encoding: "utf8" });
  chmodSync(dirname(db), 0o700);
  expect(stdout).toBe(`Cannot use the database ${db}: this user may not write ${subject(db)}.\n`);
});

test("a second copy of the library, as each Jest file gets, explains a bad file in the same words", () => {
  const db = newPath();
  writeFileSync(db, "organizations: []\n".repeat(50));
  // Like Jest, this loads all code anew but for the native part.
  const script = `(async () => {
    for (const _file of [1, 2]) {
      const { startKidMock } = require(${JSON.stringify(join(dirname(CLI), "index.cjs"))});
      await startKidMock({ db: process.argv[1] }).catch((error) => console.log(error.message));
      for (const path in require.cache) if (!path.endsWith(".node")) delete require.cache[path];
    }
  })()`;
  expect(spawnSync(process.execPath, ["-e", script, db], { encoding: "utf8" }).stdout).toBe(
    `Cannot use the database ${db}: it is not a SQLite database.\n`.repeat(2),
  );
});
