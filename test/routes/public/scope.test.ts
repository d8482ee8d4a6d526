import { expect, test } from "vitest";
import { send } from "../../support/control.js";
import { headingOf } from "../../support/html.js";
import { startMock } from "../../support/mock.js";

const PREFIXES = ["/authorize", "/family", "/v", "/verify", "/widget", "/age-gate/verify"];

test.each(PREFIXES)("what is unknown at or below %s gets a page, and is no call", async (prefix) => {
  const kid = await startMock();
  for (const [method, rest] of [
    ["GET", "/no/such"],
    ["PUT", ""],
    ["PROPFIND", "/"],
  ]) {
    const { status, body } = await send(kid.url + prefix + rest, { method });
    expect([status, headingOf(body)], method).toEqual([404, "There is no such page"]);
  }
  expect(await kid.control.requests.list()).toEqual([]);
});

test.each(["/widgets", "/xv", "/v1/session/get", "/age-gate/check", `/${"v".repeat(300)}`])(
  "a path that only resembles a page's gets the API's answer (%#)",
  async (path) => {
    const { status, body } = await send((await startMock()).url + path);
    expect([status, body.error]).toEqual([404, "NOT_FOUND"]);
  },
);
