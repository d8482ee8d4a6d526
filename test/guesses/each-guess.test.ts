import { expect, test } from "vitest";
import { GUESSES } from "../../src/rules/guess-table.js";
import { startMock } from "../support/mock.js";
import { API_SCENARIOS } from "./api-scenarios.js";
import { BROWSER_SCENARIOS } from "./browser-scenarios.js";
import { PAGE_SCENARIOS } from "./page-scenarios.js";
import { guessIds } from "./steps.js";
import { SCENARIO_OPTIONS, TRAFFIC_SCENARIOS } from "./traffic-scenarios.js";

/** By the id of a guess. A scenario prepares what it needs, and gives the one step that rests on the guess. */
const SCENARIOS = { ...API_SCENARIOS, ...PAGE_SCENARIOS, ...TRAFFIC_SCENARIOS, ...BROWSER_SCENARIOS };

test("a guess has a scenario, unless the table says why it cannot be tied to a call", () => {
  const tied = Object.keys(GUESSES).filter((id) => !GUESSES[id].untied);
  expect(Object.keys(SCENARIOS).sort()).toEqual(tied.sort());
});

test.each(Object.keys(SCENARIOS))(
  "%s is recorded by the step that rests on it, and not before",
  async (id) => {
    const kid = await startMock(SCENARIO_OPTIONS[id]);
    const step = await SCENARIOS[id](kid);
    expect(await guessIds(kid)).not.toContain(id);
    await step();
    expect(await guessIds(kid)).toContain(id);
  },
);

test("each guess has a plain id, and one sentence that points to no other page", () => {
  for (const [id, { summary }] of Object.entries(GUESSES)) {
    expect(id).toMatch(/^[a-z\d]+(-[a-z\d]+)*$/);
    expect(summary).toMatch(/^(?!.*(\. |\]\()).+\.$/);
  }
});
