import { renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { stringify } from "yaml";
import { ok, TEN_YEAR_OLD } from "../support/api.js";
import { temporaryFolder } from "../support/cli.js";
import { startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";
import { seedFile, seedOf } from "../support/seed-files.js";
import { changingNothing } from "../support/stored-rows.js";

const yamlOf = (products, playersOf = []) =>
  stringify({
    players: playersOf.map((productId, index) => ({
      ...TEN_YEAR_OLD,
      age: 8 + index,
      sessions: [{ productId }],
    })),
    ...seedOf(...products),
  });

/** A watching mock. `after` makes an edit, and gives the next line of the log about the seed. */
async function watching(seed) {
  const lines = [];
  vi.spyOn(process.stderr, "write").mockImplementation((line) => lines.push(JSON.parse(line).msg) > 0);
  const kid = await startMock({ seed, watch: true, logLevel: "info" });
  const isAboutSeed = (line) => /^(Applied|The seed)/.test(line);
  async function after(edit) {
    lines.length = 0;
    edit();
    const line = await vi.waitUntil(() => lines.find(isAboutSeed), { timeout: 30_000 });
    return line.replace(seed, "FILE");
  }
  const ids = async (list, field = "id") => (await kid.control[list].list()).map((each) => each[field]);
  return { ...kid, after, ids };
}

test("an edit removes what the file no longer has, keeps the rest, and is what a reset goes back to", async () => {
  const file = seedFile(yamlOf([{ id: 1, apiKeys: ["old", "same"] }, { id: 2 }], [1, 2]));
  const kid = await watching(file);
  const [session] = await kid.control.sessions.list();
  await kid.control.products.create({ id: 5, organizationId: 1, name: "Made at run time" });

  const edited = yamlOf([{ id: 1, apiKeys: ["same", "new"], dataLite: true }, { id: 3 }], [1, 1, 3]);
  expect(await kid.after(() => writeFileSync(file, edited))).toBe(
    "Applied FILE: changed players; changed apiKeys, dataLite of product 1; added product 3; removed product 2.",
  );
  expect(await kid.ids("products")).toEqual([1, 3, 5]);
  expect(await kid.control.sessions.list()).toEqual([session, expect.objectContaining({ productId: 3 })]);
  const statusWith = async (key) => (await kid.as(key).get("/session/get", { sessionId: session.id })).status;
  expect([await statusWith("old"), await statusWith("new")]).toEqual([401, 200]);

  await kid.control.reset();
  expect([await kid.ids("products"), await kid.ids("sessions", "productId")]).toEqual([
    [1, 3],
    [1, 1, 3],
  ]);
});

test("a bad edit changes nothing, and the watch survives renames, a missing file and a link's new target", async () => {
  const folder = temporaryFolder();
  const [link, target, draft] = ["link", "target", "draft"].map((name) => join(folder, `${name}.yaml`));
  const products = (length) =>
    yamlOf(
      Array.from({ length }, (_, index) => ({ id: index + 1 })),
      [1],
    );
  writeFileSync(target, products(1));
  symlinkSync(target, link);
  const kid = await watching(link);

  for (const [edit, cause] of [
    [() => writeFileSync(target, ""), /FILE:1: the file is empty/],
    [
      () => writeFileSync(target, `${products(1)}        minimumAge: 9\n`),
      /FILE:5: players\[0\].* below the minimum age/,
    ],
    [() => rmSync(target), /there is no such file/],
  ]) {
    expect(await changingNothing(kid, () => kid.after(edit))).toMatch(cause);
  }
  expect(await kid.after(() => writeFileSync(target, products(1)))).toBe("Applied FILE: nothing changed.");
  writeFileSync(draft, products(2));
  expect(await kid.after(() => renameSync(draft, target))).toBe("Applied FILE: added product 2.");
  writeFileSync(draft, products(3));
  symlinkSync(draft, `${link}~`);
  expect(await kid.after(() => renameSync(`${link}~`, link))).toBe("Applied FILE: added product 3.");
  expect(await kid.ids("sessions")).toHaveLength(1);
});

test("half of a file that is a valid seed removes nothing, if the rest follows", async () => {
  const file = seedFile(yamlOf([{ id: 1 }, { id: 2 }]));
  const kid = await watching(file);
  const { sessions } = await kid.control.players.create({ ...TEN_YEAR_OLD, sessions: [{ productId: 2 }] });
  const line = await kid.after(() => {
    writeFileSync(file, yamlOf([{ id: 1 }]));
    setTimeout(() => writeFileSync(file, yamlOf([{ id: 1 }, { id: 2 }, { id: 3 }])), 600);
  });
  expect([line, await kid.control.sessions.list()]).toEqual(["Applied FILE: added product 3.", sessions]);
});

test("an id that an edit gives to another organization does not get the earlier deliveries", async () => {
  const [own, stranger] = [await startReceiver(), await startReceiver()];
  const seedFor = (owner, { url }) =>
    stringify({
      organizations: [1, 2].map((id) => ({
        id,
        name: "Studio",
        products: id === owner ? [{ id: 5, name: "Game", apiKeys: ["key"], webhook: { url } }] : [],
      })),
    });
  const file = seedFile(seedFor(1, own));
  const kid = await watching(file);
  const { challenge } = await ok(kid.as("key").post("/age-gate/check", TEN_YEAR_OLD));
  await kid.control.challenges.approve(challenge.challengeId);
  await own.received(1);

  await kid.after(() => writeFileSync(file, seedFor(2, stranger)));
  await kid.control.deliveries.replay(1);
  await kid.control.deliveries.settle();
  expect([own.requests.length, stranger.requests.length]).toEqual([2, 0]);
});

test.each([undefined, {}, "/dev/null"])("the seed %j cannot be watched", async (seed) => {
  await expect(startMock({ seed, watch: true })).rejects.toThrow("Only a seed file can be watched");
});
