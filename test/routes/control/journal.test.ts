import { expect, test } from "vitest";
import { ASP, GAME, KEYS, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { send } from "../../support/control.js";
import { NOW, startMock } from "../../support/mock.js";

const post = (kid, body) =>
  send(`${kid.apiUrl}/age-gate/check`, {
    method: "POST",
    headers: { authorization: `Bearer ${KEYS[GAME]}`, "content-type": "application/json" },
    body,
  });

test("the journal has each API call with who acted for whom, its answer and its warnings", async () => {
  const kid = await startMock();
  const response = await ok(kid.as(ASP, GAME).post("/age-gate/check", TEN_YEAR_OLD));
  const warned = await kid
    .as("kgs_live_account", GAME)
    .get("/age-gate/get-requirements", { jurisdiction: "US" });
  const refused = await kid.as("stolen").get("/session/get");
  const malformed = await post(kid, "{oops");
  await kid.control.clock.advance(1);

  const warning = {
    code: "TARGET_HEADER_IGNORED",
    message: expect.stringContaining("Kid-Target-Product-Id"),
  };
  const check = { at: NOW, method: "POST", path: "/api/v1/age-gate/check", mode: "test", warnings: [] };
  const calls = [
    { id: 1, ...check, productId: ASP, targetProductId: GAME, body: TEN_YEAR_OLD, status: 200, response },
    {
      id: 2,
      at: NOW,
      method: "GET",
      path: "/api/v1/age-gate/get-requirements",
      query: "jurisdiction=US",
      productId: ASP,
      mode: "live",
      status: 200,
      response: warned.body,
      warnings: [warning],
    },
    {
      id: 3,
      at: NOW,
      method: "GET",
      path: "/api/v1/session/get",
      status: 401,
      cause: expect.stringMatching(/^The key is unknown/),
      response: refused.body,
      warnings: [],
    },
    { id: 4, ...check, productId: GAME, body: "{oops", status: 400, response: malformed.body },
  ];
  expect(await kid.control.requests.list()).toEqual(calls);
  expect(await kid.control.requests.list({ after: 1, limit: 2 })).toEqual(calls.slice(1, 3));
  expect(await kid.control.warnings.list()).toEqual([
    { id: 1, at: NOW, ...warning, productId: ASP, requestId: 2 },
  ]);
  expect(await kid.control.warnings.list({ after: 1 })).toEqual([]);
});

test("a long body is cut short, and a deep one cannot break the list", async () => {
  const kid = await startMock();
  const long = JSON.stringify({ note: "x".repeat(20_000) });
  const deep = "[".repeat(4_096) + "]".repeat(4_096);
  await post(kid, long);
  await post(kid, deep);
  const [first, second] = await kid.control.requests.list();
  expect(first.body).toBe(`${long.slice(0, 8_192)}…`);
  expect(second.body).toBe(deep);
});
