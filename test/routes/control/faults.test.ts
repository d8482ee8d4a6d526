import { request } from "node:http";
import { expect, test } from "vitest";
import { ASP, GAME, KEYS, TEN_YEAR_OLD } from "../../support/api.js";
import { controlAt, held, invalid, unknown, until } from "../../support/control.js";
import { startMock } from "../../support/mock.js";

const path = "/api/v1/age-gate/check";
const check = (kid, product = GAME) => kid.as(product).post("/age-gate/check", TEN_YEAR_OLD);

test("a status fault answers in the call's place, as often as it was asked to, and stores nothing", async () => {
  const kid = await startMock();
  expect(await controlAt(kid.url)("POST /faults", { path, status: 500, times: 2 })).toEqual({
    status: 201,
    body: { id: 1, path, status: 500, times: 2 },
  });
  const { status, body } = await check(kid);
  expect([status, body]).toEqual([500, { error: "INTERNAL_ERROR", errorMessage: "Internal server error" }]);
  expect((await kid.as(GAME).get("/age-gate/get-requirements", { jurisdiction: "US" })).status).toBe(200);
  expect(await kid.control.faults.list()).toEqual([{ id: 1, path, status: 500, times: 1 }]);
  expect((await check(kid)).status).toBe(500);
  expect(await kid.control.challenges.list()).toEqual([]);
  expect((await check(kid)).status).toBe(200);
});

test("without `times` it stays until it is deleted; the oldest that matches applies", async () => {
  const kid = await startMock();
  const { faults } = kid.control;
  const first = await faults.create({ path, status: 429, productId: GAME });
  const second = await faults.create({ path, status: 503 });
  for (let count = 0; count < 3; count += 1) {
    const { status, headers, body } = await check(kid);
    expect([status, headers.get("retry-after"), body]).toEqual([429, "1", undefined]);
  }
  expect((await check(kid, ASP)).status).toBe(503);
  expect(await faults.list({ after: first.id })).toEqual([second]);
  await faults.delete(first.id);
  expect((await check(kid)).status).toBe(503);
  expect(await controlAt(kid.url)("DELETE /faults/1")).toEqual(unknown("There is no fault 1"));
  await faults.clear();
  expect((await check(kid)).status).toBe(200);
});

test("a drop closes the connection, stores nothing, and is in the journal without a status", async () => {
  const kid = await startMock();
  await kid.control.faults.create({ path, drop: true, times: 1 });
  await expect(check(kid)).rejects.toThrow("fetch failed");
  expect(await kid.control.challenges.list()).toEqual([]);
  expect((await kid.control.requests.list()).map((call) => [call.path, call.status])).toEqual([
    [path, undefined],
  ]);
});

test("a delay serves the call late, and holds up no other", async () => {
  const kid = await startMock();
  await kid.control.faults.create({ path: "/api/v1/session/get", delayMs: 300_000 });
  const { answer } = await held(kid.url, "/api/v1/session/get?sessionId=x", {
    authorization: `Bearer ${KEYS[GAME]}`,
  });
  await kid.control.faults.create({ path, delayMs: 150 });
  const start = performance.now();
  expect((await check(kid)).body.status).toBe("CHALLENGE");
  expect(performance.now() - start).toBeGreaterThan(140);

  await kid.control.reset();
  await expect(answer).rejects.toThrow("socket hang up");
  expect(await kid.control.requests.list()).toEqual([]);
});

test.each([
  [{}, 200, 1],
  [{ status: 503 }, 503, 0],
  [{ drop: true }, undefined, 0],
])("a delay with %j runs its course after the client has left", async (effect, status, challenges) => {
  const { control, apiUrl } = await startMock();
  await control.faults.create({ path: "/api/v1/age-gate/check", delayMs: 100, times: 1, ...effect });
  const headers = { authorization: `Bearer ${KEYS[GAME]}`, "content-type": "application/json" };
  const call = request(`${apiUrl}/age-gate/check`, { method: "POST", headers, agent: false });
  call.on("error", () => {}).end(JSON.stringify(TEN_YEAR_OLD), () => call.destroy());

  await until(async () => (await control.requests.list()).length > 0);
  expect((await control.requests.list()).map((entry) => entry.status)).toEqual([status]);
  expect(await control.challenges.list()).toHaveLength(challenges);
});

test("a fault that could never fire, or says two things, is refused", async () => {
  const kid = await startMock();
  for (const [body, message] of [
    [{}, "One of path or webhook must be provided"],
    [{ path }, "One of status, drop or delayMs must be provided"],
    [
      { path: "/age-gate/check", status: 500 },
      `path: "/age-gate/check" is no API method; the nearest is ${path}`,
    ],
    [{ path, status: 500, drop: true }, "Provide either status or drop, not both"],
    [{ path, status: 200 }, "status: must be at least 400"],
    [{ path, status: 500, times: 0 }, "times: must be at least 1"],
    [{ path, webhook: "drop" }, "webhook: a fault of deliveries takes no path, status or drop"],
    [{ webhook: "drop", delayMs: 5 }, "delayMs: a drop fault takes none"],
    [{ webhook: "drop", productId: 7 }, "productId: there is no product 7"],
  ]) {
    expect(await controlAt(kid.url)("POST /faults", body)).toEqual(invalid(message));
  }
  expect(await kid.control.faults.list()).toEqual([]);
});
