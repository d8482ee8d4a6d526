import { expect, test } from "vitest";
import { GAME, ok, TEN_YEAR_OLD } from "../support/api.js";
import { controlAt, unknown } from "../support/control.js";
import { deviceAt } from "../support/device.js";
import { startMock } from "../support/mock.js";
import { decide, newChallenge } from "../support/quirks.js";

const EXTRA = { kidMockExtraField: expect.any(String) };

async function startWith(...quirks) {
  const kid = await startMock();
  await kid.control.settings.update({ quirks });
  return kid;
}

const lastCall = async (kid) => (await kid.control.requests.list()).at(-1);

test("extra-fields is in answers and refusals, and the journal has what was sent", async () => {
  const kid = await startWith("extra-fields");
  const id = await newChallenge(kid);
  const response = await ok(kid.as(GAME).get("/challenge/get-status", { challengeId: id }));
  expect(response).toEqual({ id, status: "PENDING", ...EXTRA });
  expect(await lastCall(kid)).toMatchObject({ response, quirks: ["extra-fields"] });
  const { body } = await kid.as("wrong").get("/session/get");
  expect(body).toEqual({ error: "UNAUTHORIZED", errorMessage: "Unauthorized", ...EXTRA });
});

test("sparse thins the status of a PASS, and takes Retry-After from a 429", async () => {
  const kid = await startWith("sparse");
  const challengeId = await newChallenge(kid);
  await decide(kid, challengeId);
  const { sessionId } = await kid.control.challenges.get(challengeId);
  const api = kid.as(GAME);
  expect(await ok(api.get("/challenge/get-status", { challengeId }))).toEqual({
    id: challengeId,
    status: "PASS",
    sessionId,
  });
  expect(await ok(api.get("/challenge/await", { challengeId }))).toEqual({ status: "PASS", sessionId });

  await kid.control.faults.create({ path: "/api/v1/session/get", status: 429 });
  const { status, headers, body } = await api.get("/session/get", { sessionId });
  expect([status, headers.get("retry-after"), body]).toEqual([429, null, undefined]);
});

test("bare-errors empties a 400 and a 401 alone, and the journal keeps the reason", async () => {
  const kid = await startWith("bare-errors", "extra-fields");
  for (const [key, expected] of [
    ["wrong", 401],
    [GAME, 400],
  ]) {
    const { status, headers, body } = await kid.as(key).get("/session/get");
    expect([status, headers.get("content-type"), body]).toEqual([expected, null, undefined]);
  }
  const { cause, quirks, response } = await lastCall(kid);
  expect([cause, quirks, response]).toEqual([
    "One of sessionId or kuid must be provided",
    ["bare-errors"],
    undefined,
  ]);
  expect((await kid.as(GAME).get("/no/such")).body).toMatchObject({ error: "NOT_FOUND" });
});

test.each([
  ["by its id", {}, ({ sessionId }) => ({ sessionId })],
  ["by its player", {}, ({ kuid }) => ({ kuid })],
  ["when it is wrapped", { wrapSessionGet: true }, ({ kuid }) => ({ kuid })],
])("late-session hides a challenge's session once, %s", async (_how, settings, queryOf) => {
  const kid = await startWith("late-session");
  await kid.control.settings.update(settings);
  const record = await kid.control.challenges.approve(await newChallenge(kid));
  // Neither of these uses it up.
  await kid.control.sessions.get(record.sessionId);
  expect((await kid.as("kgs_test_other").get("/session/get", queryOf(record))).status).toBe(400);

  expect(await kid.as(GAME).get("/session/get", queryOf(record))).toMatchObject(unknown(expect.any(String)));
  expect(await lastCall(kid)).toMatchObject({ status: 404, quirks: ["late-session"] });
  await ok(kid.as(GAME).get("/session/get", queryOf(record)));
});

test("late-session spares a session from the gate, an upgraded one and an old one", async () => {
  const kid = await startWith("late-session");
  const api = kid.as(GAME);
  const { session } = await ok(api.post("/age-gate/check", { ...TEN_YEAR_OLD, age: 30 }));
  await ok(api.get("/session/get", { sessionId: session.sessionId }));

  const { sessionId } = await kid.control.challenges.approve(await newChallenge(kid), { permissions: [] });
  await kid.control.clock.advance(3600);
  await ok(api.get("/session/get", { sessionId }));
  const requestedPermissions = [{ name: "voice-chat" }];
  const { challenge } = await ok(api.post("/session/upgrade", { sessionId, requestedPermissions }));
  await kid.control.challenges.approve(challenge.challengeId);
  await ok(api.get("/session/get", { sessionId }));
});

test("the browser API has them too, in its stream as well, and keeps its CORS headers", async () => {
  const kid = await startWith("all");
  const device = await deviceAt(kid.url);
  const { challengeId } = (await ok(device.post("/age-gate/check", TEN_YEAR_OLD))).challenge;
  const stream = await device.stream(challengeId);
  const type = "CHALLENGE_PARENTAL_CONSENT";
  expect(await stream.next()).toEqual({ status: "PENDING", type, ...EXTRA });
  expect((await lastCall(kid)).quirks).toEqual(["extra-fields"]);
  const { sessionId } = await kid.control.challenges.approve(challengeId);
  expect([await stream.next(), await stream.next()]).toEqual([
    { status: "PASS", type, sessionId, ...EXTRA },
    undefined,
  ]);

  const late = await device.get("/session/get", { sessionId });
  expect([late.status, late.headers.get("etag")]).toEqual([404, null]);
  expect(await ok(device.get("/session/get", { sessionId }))).toMatchObject({ sessionId, ...EXTRA });
  const bare = await device.get("/session/get");
  expect([bare.status, bare.body]).toEqual([400, undefined]);
  expect(bare.headers.get("access-control-allow-origin")).toBe("http://localhost:3000");
  await kid.control.faults.create({ path: "/fapi/v1/session/get", status: 429 });
  const limited = await device.get("/session/get", { sessionId });
  expect([limited.status, limited.headers.get("retry-after")]).toEqual([429, null]);
});

test("the control API is never affected, and a sandbox that is gone is still told as such", async () => {
  const kid = await startWith("all");
  const mock = controlAt(kid.url);
  expect(await mock("GET /health")).toEqual({ status: 200, body: { status: "ok" } });
  expect(await mock("POST /clock", {})).toEqual({
    status: 400,
    body: { error: "INVALID_INPUT", errorMessage: expect.any(String) },
  });
  for (const path of ["/api/v1/session/get", "/fapi/v1/session/get", "/authorize"])
    expect((await fetch(`${kid.url}/s/gone${path}`)).status).toBe(404);
});
