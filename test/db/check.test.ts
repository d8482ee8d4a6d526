import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { connect } from "../../src/db/driver.js";
import { openImage } from "../../src/db/open.js";
import { controlAt, invalid } from "../support/control.js";
import { startMock } from "../support/mock.js";
import { changingNothing } from "../support/stored-rows.js";

const store = openImage(readFileSync(join(import.meta.dirname, "../fixtures/format-1/snapshot.db")));
const GOOD = store.image();
store.close();

function edited(statements) {
  const sqlite = connect(GOOD).exec(statements);
  const image = sqlite.serialize();
  sqlite.close();
  return image;
}

test("a snapshot with a bad value is refused with its column, and the state stays", async () => {
  const kid = await startMock();
  const answer = await changingNothing(kid, () =>
    controlAt(kid.url)("PUT /snapshot", edited("update sessions set choices = '{}'")),
  );
  expect(answer).toEqual(
    invalid(
      "The snapshot cannot be restored: its sessions are damaged: one has a missing or invalid choices.granted.",
    ),
  );
});

test.each([
  ["products", "settings", "'[]'"],
  ["api_keys", "mode", "'staging'"],
  ["players", "dateOfBirth", "'2020-02-30'"],
  ["players", "createdAt", "1e18"],
  ["sessions", "answers", "'[1]'"],
  ["sessions", "choices", "'null'"],
  ["sessions", "ageVerification", `'{"verifiedAge": "18"}'`],
  ["sessions", "jurisdiction", "'Mars'"],
  ["sessions", "initiatorId", "'someone'"],
  ["sessions", "approverEmail", "x'00'"],
  ["challenges", "type", "'CHALLENGE_OTHER'"],
  ["challenges", "status", "'pass'"],
  ["challenges", "details", `'{"requestedPermissions": "chat"}'`],
  ["verifications", "details", "'{}'"],
  ["verifications", "finding", `'{"method": "palm"}'`],
  ["verifications", "revokedFor", "'fun'"],
  ["widgets", "kind", "'other'"],
  ["widgets", "outcome", "'LOST'"],
  ["widgets", "details", `'{"redirectUrl": 1}'`],
  ["emails", "link", "'javascript:alert(1)'"],
  ["deliveries", "state", "'lost'"],
  ["deliveries", "url", "'nowhere'"],
  ["deliveries", "body", "'{}'"],
  ["deliveries", "attempts", `'[{"at": "2030-01-01", "durationMs": 1}]'`],
])("%s.%s cannot be %s", (table, column, value) => {
  expect(() => openImage(edited(`update ${table} set ${column} = ${value}`))).toThrow(
    `its ${table.replace("_", " ")} are damaged: one has a missing or invalid ${column}`,
  );
});

test.each([
  ["delete from organizations where id = 2", /^its products .* organization 2, which does not exist$/],
  ["update api_keys set productId = 7", /^its api keys .* product 7,/],
  ["update widgets set productId = 7", /^its widgets are damaged$/],
  ["delete from players", /^its sessions .* needs player /],
  ["delete from sessions", /^its challenges .* needs session /],
  [
    "update challenges set type = 'CHALLENGE_AGE_GATE_AGE_ASSURANCE'",
    /^its challenges .* the verification of /,
  ],
  ["update verifications set challengeId = 'gone'", /^its verifications .* challenge gone,/],
  ["update widgets set challengeId = 'gone'", /^its widgets .* challenge gone,/],
  ["update emails set challengeId = 'gone'", /^its emails .* challenge gone,/],
])("%s leaves a reference dangling", (statement, message) => {
  expect(() => openImage(edited(statement))).toThrow(message);
});

test("a widget that has failed is no damage", () => {
  const opened = openImage(edited("update widgets set outcome = 'FAIL'"));
  expect(opened.widgets.list().map(({ outcome }) => outcome)).toEqual(["FAIL"]);
  opened.close();
});
