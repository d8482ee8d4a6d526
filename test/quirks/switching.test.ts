import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { connectKidMock, startKidMock } from "../../src/index.js";
import { QUIRK_NAMES } from "../../src/schemas/quirks.js";
import { visitorAt } from "../routes/console/pages.js";
import { controlAt, invalid } from "../support/control.js";
import { startMock } from "../support/mock.js";
import { decide, newChallenge } from "../support/quirks.js";
import { ROOT } from "../support/shell.js";

const quirksOf = async (control) => (await control.settings.get()).quirks;

test("all ten are listed, as the manual lists them, and none is on or mentioned by default", async () => {
  const kid = await startMock();
  const quirks = await kid.control.quirks.list();
  expect(quirks).toEqual(
    QUIRK_NAMES.map((name) => ({ name, summary: expect.any(String), evidence: expect.any(String) })),
  );
  const rows = readFileSync(join(ROOT, "docs/quirks.md"), "utf8").matchAll(/^\| `(.+?)` \|.*\| (.+) \|$/gm);
  expect([...rows].map(([, name, evidence]) => [name, evidence])).toEqual(
    quirks.map(({ name, evidence }) => [name, evidence]),
  );

  await decide(kid, await newChallenge(kid));
  const { settings, seed, requests, deliveries } = kid.control;
  expect(
    JSON.stringify([await settings.get(), await seed(), await requests.list(), await deliveries.list()]),
  ).not.toContain("quirks");
});

test("a reset goes back to those of the start, in the mock and in each sandbox", async () => {
  const { control } = await startMock({ quirks: ["sparse", "nulls", "nulls"] });
  expect(await quirksOf(control)).toEqual(["nulls", "sparse"]);
  expect((await control.settings.update({ quirks: ["all"] })).quirks).toEqual(QUIRK_NAMES);
  expect((await control.settings.update({ wrapSessionGet: true })).quirks).toEqual(QUIRK_NAMES);
  expect(await control.seed()).not.toHaveProperty("quirks");

  for (const [given, expected] of [
    [undefined, QUIRK_NAMES],
    [["duplicates"], ["duplicates"]],
    [[], undefined],
  ]) {
    const sandbox = connectKidMock((await control.sandboxes.create({ quirks: given })).url);
    expect(await quirksOf(sandbox)).toEqual(expected);
    await sandbox.settings.update({ quirks: ["bare-errors"] });
    await sandbox.reset();
    expect(await quirksOf(sandbox)).toEqual(expected);
  }
  expect(await quirksOf(control)).toEqual(QUIRK_NAMES);
  expect(await control.settings.update({ quirks: null })).not.toHaveProperty("quirks");
  await control.reset();
  expect(await quirksOf(control)).toEqual(["nulls", "sparse"]);
});

test("an unknown name is refused with the nearest, and changes nothing", async () => {
  const cause = 'there is no quirk "duplicate"; the nearest is "duplicates"';
  await expect(startKidMock({ quirks: ["duplicate"] })).rejects.toThrow(`quirks[0]: ${cause}`);
  const kid = await startMock();
  const before = await kid.control.settings.get();
  const mock = controlAt(kid.url);
  const quirks = ["nulls", "duplicate"];
  expect(await mock("PATCH /settings", { wrapSessionGet: true, quirks })).toEqual(
    invalid(`quirks[1]: ${cause}`),
  );
  expect(await mock("POST /sandboxes", { quirks })).toEqual(invalid(`quirks[1]: ${cause}`));
  expect([await kid.control.settings.get(), await kid.control.sandboxes.list()]).toEqual([before, []]);
});

test("the console switches them, and names them on what they touched", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  await visitor.submit("/console/quirks", "/quirks", { quirks: ["sparse", "extra-fields"] });
  expect(await quirksOf(kid.control)).toEqual(["sparse", "extra-fields"]);

  await decide(kid, await newChallenge(kid));
  for (const path of ["/", "/console/calls/1", "/console/webhooks/1"]) {
    const { text } = await visitor.get(path);
    expect(text).toContain("Quirk: extra-fields");
    expect(text).toContain("2 quirks on");
  }
  await visitor.submit("/console/quirks", "/quirks", { quirks: null });
  expect(await quirksOf(kid.control)).toBeUndefined();
});
