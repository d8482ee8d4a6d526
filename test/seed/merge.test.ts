import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/cli.js";
import { crossProductChallenge, startMock } from "../support/mock.js";
import { seedOf } from "../support/seed-files.js";

/** Starts on one database again and again. Each start gives the products that it has. */
function restarter() {
  const db = join(temporaryFolder(), "state.db");
  return async (seed, work = async () => undefined) => {
    const kid = await startMock({ db, seed });
    await work(kid);
    const products = await kid.control.products.list();
    await kid.close();
    return products;
  };
}

const keysOf = (products) =>
  Object.fromEntries(products.map(({ id, apiKeys }) => [id, apiKeys.map(({ key }) => key)]));

test("a given seed replaces the settings of its products, and deletes no product, key or data", async () => {
  const start = restarter();
  let challenge = null;
  await start(undefined, async (kid) => {
    challenge = await crossProductChallenge(kid);
  });
  const products = await start(
    seedOf({ id: 12345, name: "Renamed", apiKeys: ["new"] }, { id: 5 }),
    async (kid) => {
      expect((await kid.control.challenges.get(challenge.challengeId)).status).toBe("PENDING");
    },
  );
  expect(products.find(({ id }) => id === 12345)).toMatchObject({ name: "Renamed", permissions: [] });
  expect(keysOf(products)).toEqual({
    5: [],
    12345: ["new", "kgs_test_game", "kgs_live_game"],
    12346: ["kgs_test_bundle"],
    54321: ["kgs_test_other"],
    88888: ["kgs_test_account2"],
    99999: ["kgs_test_account", "kgs_live_account"],
  });
});

test("the same seed twice changes nothing, and the built-in one only fills an empty database", async () => {
  const start = restarter();
  const seed = seedOf({ id: 2, apiKeys: ["b", "a"] }, { id: 1 });
  const first = await start(seed);
  expect(await start(seed)).toEqual(first);
  expect(await start(undefined)).toEqual(first);
});

test("a key and a product go where the seed now has them", async () => {
  const start = restarter();
  await start(seedOf({ id: 1, apiKeys: ["moves", "stays"] }, { id: 2 }));
  const moved = { id: 2, name: "Moved", apiKeys: ["moves"] };
  const products = await start({ organizations: [{ id: 7, name: "Buyer", products: [moved] }] });
  expect(keysOf(products)).toEqual({ 1: ["stays"], 2: ["moves"] });
  expect(products.map(({ organizationId }) => organizationId)).toEqual([1, 7]);
});

test("a seed that is bad, or would make a chain with stored products, leaves the database as it was", async () => {
  const start = restarter();
  const before = await start(seedOf({ id: 1, essentialProductId: 2 }, { id: 2 }));
  await expect(start(seedOf({ id: 3 }, { id: 3 }))).rejects.toThrow("duplicate product id 3");
  await expect(start(seedOf({ id: 2, essentialProductId: 3 }, { id: 3 }))).rejects.toThrow(
    /state\.db: .*1 needs 2, which needs 3: a chain/,
  );
  expect(await start(undefined)).toEqual(before);
});

test("a reset goes back to the given seed alone", async () => {
  const start = restarter();
  await start(seedOf({ id: 1, apiKeys: ["old"] }, { id: 2 }));
  const products = await start(seedOf({ id: 1, apiKeys: ["new"] }), (kid) => kid.control.reset());
  expect(keysOf(products)).toEqual({ 1: ["new"] });
});
