import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { startKidMock } from "../src/index.js";
import { startMock } from "./support/mock.js";
import { seedOf } from "./support/seed-files.js";

test.each([
  [{ prot: 1 }, 'prot: unknown key; the nearest valid key is "port"'],
  [{ now: new Date(Number.NaN) }, /^now: must be an ISO 8601 date/],
  [{ seed: seedOf({ id: 1 }, { id: 1 }) }, "seed: organizations[0].products[1].id: duplicate product id 1"],
  [{ seed: Promise.resolve(seedOf()) }, "seed: must be a plain object or a path, not a Promise"],
  [{ seed: pathToFileURL("seed.yaml") }, "seed: must be a plain object or a path, not a URL"],
])("%o is refused by name", async (options, message) => {
  await expect(startKidMock(options)).rejects.toThrow(message);
});

test("the start time may be a Date", async () => {
  const kid = await startMock({ now: new Date("2031-02-03T04:05:06Z") });
  expect(await kid.control.clock.get()).toEqual({ now: "2031-02-03T04:05:06.000Z", frozen: true });
});
