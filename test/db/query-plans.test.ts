import { expect, test, vi } from "vitest";
import { connect } from "../../src/db/driver.js";
import { makeHistory } from "../routes/console/history.js";
import { crawl } from "../routes/console/pages.js";
import { startMock } from "../support/mock.js";
import { tour } from "../support/tour.js";

/** Pages of a list, which walk a table in order of creation and stop when they are full. */
const LIST_FILTER = /^(productId|status|eventType|seq|id)$/;

test("a query that looks a row up by anything but a list's filters uses an index", async () => {
  const prepare = vi.spyOn(Object.getPrototypeOf(connect(":memory:")), "prepare");
  // A new one, which has prepared nothing yet.
  const kid = await startMock({});
  const { sessionId, passed, approved } = await makeHistory(kid);
  await kid.control.verifications.revoke(passed.id);
  await crawl(kid.url);
  await tour(kid.url);
  for (const query of ["", "?email=PARENT@example.com"])
    expect((await fetch(`${kid.url}/family${query}`)).status).toBe(200);
  await kid.control.emails.list({ to: "PARENT@example.com" });
  await kid.control.deliveries.list({ subjectId: approved.challengeId, state: "captured", waitFor: 1 });
  await kid.control.players.delete((await kid.control.sessions.get(sessionId)).kuid);
  const queries = new Set(prepare.mock.calls.map(([sql]) => sql).filter((sql) => / where /.test(sql)));

  const sqlite = connect(Buffer.from(await kid.control.snapshot.save()));
  const plans = [...queries].map((sql) => {
    const parameters = Array.from(sql.matchAll(/\?/g), () => 1);
    const steps = sqlite.prepare(`explain query plan ${sql}`).all(parameters);
    const columns = Array.from(sql.matchAll(/\."(\w+)" (?:=|in|collate) /g), ([, name]) => name);
    return { sql, columns, plan: steps.map(({ detail }) => detail).join("; ") };
  });
  const lookups = plans.filter(({ columns }) => columns.some((name) => !LIST_FILTER.test(name)));
  expect(lookups.flatMap(({ columns }) => columns)).toEqual(
    expect.arrayContaining(["approverEmail", "to", "challengeId", "subjectId", "orderKey", "kuid", "otp"]),
  );
  expect(lookups.filter(({ plan }) => plan.includes("SCAN"))).toEqual([]);
  const bySubject = lookups.filter(({ columns }) => columns.includes("subjectId"));
  expect(bySubject.filter(({ plan }) => !plan.includes("deliveries_subject"))).toEqual([]);
});
