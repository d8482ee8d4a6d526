import { expect } from "vitest";
import { connect } from "../../src/db/driver.js";

/** Every row of every table, the outbox and the inbox included, read from a snapshot. */
export async function storedRows(kid) {
  // Without the mark of a write-ahead log, with which it would not open in memory.
  const db = connect(Buffer.from(await kid.control.snapshot.save()).fill(1, 18, 20));
  const tables = db.prepare("select name from sqlite_master where type = 'table'").pluck().all();
  const rows = Object.fromEntries(tables.map((name) => [name, db.prepare(`select * from "${name}"`).all()]));
  db.close();
  return rows;
}

/** Runs `action`, checks that it stored and sent nothing, and gives its result. */
export async function changingNothing(kid, action) {
  const before = await storedRows(kid);
  const result = await action();
  expect(await storedRows(kid)).toEqual(before);
  return result;
}

/** A call must get exactly this envelope, and change nothing. */
export async function expectRefusal(kid, call, status, error, errorMessage) {
  const answer = await changingNothing(kid, call);
  expect({ status: answer.status, body: answer.body }).toEqual({ status, body: { error, errorMessage } });
}

export const expectInvalid = (kid, call, message) => expectRefusal(kid, call, 400, "INVALID_INPUT", message);
export const expectNotFound = (kid, call, message) => expectRefusal(kid, call, 400, "NOT_FOUND", message);
