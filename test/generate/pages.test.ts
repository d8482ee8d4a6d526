import { expect, test } from "vitest";
import { fidelityPage } from "../../scripts/generate/fidelity-page.js";
import { jurisdictionsPage } from "../../scripts/generate/jurisdictions-page.js";
import { METHODS } from "../../src/routes/api/method-table.js";
import { GAME, ok } from "../support/api.js";
import { startMock } from "../support/mock.js";

test("the fidelity page counts all of k-ID's methods, and the three that only clients show", () => {
  const page = fidelityPage();
  expect(page).toContain("**36 of 36**");
  expect(page).toContain(
    "clients show: `POST /client/claim`, `POST /session/delete`, `GET /widget/get-status`.",
  );
  expect(page.match(/^\| `(GET|POST) /gm)).toHaveLength(39 + 13);
});

test("the fidelity page names a method that is missing", () => {
  const page = fidelityPage(METHODS.filter(({ path }) => path !== "/challenge/await"));
  expect(page).toContain("**35 of 36**");
  expect(page).toContain("Not served: `GET /challenge/await`.");
});

test("the jurisdictions page gives the ages that the API answers with", async () => {
  const page = jurisdictionsPage();
  const rows = [...page.matchAll(/^\| `([\w-]+)` \| [^|]+ \| (\d+) \| [^|]+ \| (\d+) \| [^|]+ \|$/gm)];
  expect(rows.length).toBeGreaterThan(70);
  const [, ...fallback] = /consent age of \*\*(\d+)\*\* and a civil age of \*\*(\d+)\*\*/.exec(page);

  const game = (await startMock()).as(GAME);
  for (const [jurisdiction, ...ages] of [...rows.map((row) => row.slice(1)), ["AQ", ...fallback]]) {
    const { digitalConsentAge, civilAge } = await ok(
      game.get("/age-gate/get-requirements", { jurisdiction }),
    );
    expect([digitalConsentAge, civilAge], jurisdiction).toEqual(ages.map(Number));
  }
});
