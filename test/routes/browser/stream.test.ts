import { expect, test } from "vitest";
import { LIMITS } from "../../../src/lib/limits.js";
import { GAME, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { until } from "../../support/control.js";
import { deviceAt, lastCause, ORIGIN } from "../../support/device.js";
import { startMock } from "../../support/mock.js";

const type = "CHALLENGE_PARENTAL_CONSENT";

async function watched(url, check = TEN_YEAR_OLD) {
  const device = await deviceAt(url);
  const { challengeId } = (await ok(device.post("/age-gate/check", check))).challenge;
  const stream = await device.stream(challengeId);
  return { device, challengeId, stream, first: await stream.next() };
}

test("it sends the status at once and at each change, and ends with the decision", async () => {
  const kid = await startMock();
  const { device, challengeId, stream, first } = await watched(kid.url);
  expect(stream.response.headers.get("content-type")).toBe("text/event-stream");
  expect(stream.response.headers.get("access-control-allow-origin")).toBe(ORIGIN);
  expect(first).toEqual({ status: "PENDING", type });
  await kid.control.clock.advance(60);
  await kid.control.challenges.open(challengeId);
  expect(await stream.next()).toEqual({ status: "IN_PROGRESS", type });
  const { sessionId } = await kid.control.challenges.approve(challengeId, { approverEmail: "p@example.com" });
  for (const each of [stream, await device.stream(challengeId)])
    expect([await each.next(), await each.next()]).toEqual([{ status: "PASS", type, sessionId }, undefined]);
  expect(await device.get("/challenge/stream", { challengeId: "other" })).toMatchObject({
    status: 400,
    body: { error: "NOT_FOUND" },
  });
});

test("a challenge that is opened and decided in one step gives both events", async () => {
  const kid = await startMock();
  const { challengeId, stream } = await watched(kid.url);
  await kid.control.challenges.deny(challengeId, { open: true });
  expect([await stream.next(), await stream.next(), await stream.next()]).toEqual([
    { status: "IN_PROGRESS", type },
    { status: "FAIL", type },
    undefined,
  ]);
});

test.each([
  ["a reset", (kid) => kid.control.reset()],
  ["a restore", async (kid) => kid.control.snapshot.restore(await kid.control.snapshot.save())],
  ["the deletion of its product", (kid) => kid.control.products.delete(GAME)],
  ["shutdown", (kid) => kid.close()],
])("it ends cleanly on %s", async (_name, end) => {
  const kid = await startMock({ randomSeed: 1 });
  const { stream } = await watched(kid.url);
  await end(kid);
  expect(await stream.next()).toBeUndefined();
});

test("it ends cleanly on a sandbox's deletion", async () => {
  const kid = await startMock();
  const { id, url } = await kid.control.sandboxes.create();
  const { stream } = await watched(url);
  await kid.control.sandboxes.delete(id);
  expect(await stream.next()).toBeUndefined();
});

test("it ends at Indonesia's deadline, after which nobody can act and the status stays", async () => {
  const kid = await startMock();
  const { device, challengeId, stream, first } = await watched(kid.url, { jurisdiction: "ID", age: 10 });
  const pending = { status: "PENDING", type, expiresAt: "2030-06-16T12:00:00Z" };
  expect(first).toEqual(pending);
  await kid.control.clock.advance(86_399);
  await ok(device.post("/challenge/send-email", { challengeId, email: "parent@example.com" }));
  await kid.control.clock.advance(1);
  expect(await stream.next()).toBeUndefined();

  const [{ link }] = await kid.control.emails.list();
  expect((await fetch(link)).status).toBe(410);
  for (const action of ["open", "approve", "deny"])
    await expect(kid.control.challenges[action](challengeId)).rejects.toThrow("deadline has passed");
  const decision = { challengeId, status: "FAIL", age: 10, jurisdiction: "ID" };
  for (const call of [
    device.post("/challenge/send-email", { challengeId, email: "parent@example.com" }),
    kid.as(GAME).post("/challenge/generate-otp", { challengeId }),
    kid.as(GAME).post("/test/set-challenge-status", decision),
  ])
    expect((await call).body.errorMessage).toContain("deadline has passed");
  await kid.control.clock.advance(3_600);
  await ok(kid.as(GAME).get("/challenge/get", { challengeId }));
  expect(await ok(device.get("/challenge/get-status", { challengeId }))).toEqual(pending);
});

test("beyond the limit a stream gets 429, until a client leaves", async ({ onTestFinished }) => {
  const { streams } = LIMITS;
  onTestFinished(() => Object.assign(LIMITS, { streams }));
  Object.assign(LIMITS, { streams: 1 });
  const kid = await startMock();
  const { device, challengeId, stream } = await watched(kid.url);
  expect((await device.get("/challenge/stream", { challengeId })).body.error).toBe("TOO_MANY_REQUESTS");
  expect(await lastCause(kid.control)).toContain("open streams");
  await stream.leave();
  await until(async () => (await device.stream(challengeId)).response.ok);
});

test("it pings while nothing happens, and ends when its time is over", async ({ onTestFinished }) => {
  const { streamMs, streamPingMs } = LIMITS;
  onTestFinished(() => Object.assign(LIMITS, { streamMs, streamPingMs }));
  Object.assign(LIMITS, { streamMs: 100, streamPingMs: 1 });
  const { stream } = await watched((await startMock()).url);
  const frames = new Set();
  await until(async () => frames.add(await stream.next()).has(undefined));
  expect([...frames]).toEqual([": ping", undefined]);
});
