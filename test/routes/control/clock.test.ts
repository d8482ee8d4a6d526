import { expect, test } from "vitest";
import { GAME, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { controlAt, invalid, until } from "../../support/control.js";
import { secondsLater } from "../../support/deliveries.js";
import { NOW, startMock } from "../../support/mock.js";

test("a frozen clock is advanced and set, and moves made at once add up", async () => {
  const { clock } = (await startMock()).control;
  expect(await clock.get()).toEqual({ now: NOW, frozen: true });
  await Promise.all(Array.from({ length: 10 }, () => clock.advance(1.5)));
  expect(await clock.get()).toEqual({ now: secondsLater(15), frozen: true });
  expect(await clock.set({ now: "2001-02-03T04:05:06+01:00" })).toEqual({
    now: "2001-02-03T03:05:06.000Z",
    frozen: true,
  });
});

test("by default it runs on real time, keeps running when moved, and can be frozen", async () => {
  const before = Date.now();
  const { clock } = (await startMock({ now: undefined })).control;
  const moved = await clock.advance(86_400);
  expect(moved.frozen).toBe(false);
  expect(Date.parse(moved.now) - 86_400_000).toBeGreaterThanOrEqual(before);
  expect(Date.parse(moved.now) - 86_400_000).toBeLessThanOrEqual(Date.now());
  await until(async () => (await clock.get()).now > moved.now);

  const stopped = await clock.set({ frozen: true });
  const stoppedAt = Date.now();
  await until(() => Date.now() > stoppedAt + 2);
  expect(await clock.get()).toEqual({ now: stopped.now, frozen: true });
  await clock.set({ frozen: false });
  await until(async () => (await clock.get()).now > stopped.now);
});

test("the API counts ages on it", async () => {
  const kid = await startMock();
  const check = async () =>
    (await ok(kid.as(GAME).post("/age-gate/check", { jurisdiction: "US", dateOfBirth: "2017-06-16" })))
      .status;
  expect(await check()).toBe("CHALLENGE");
  await kid.control.clock.advance(12 * 3600);
  expect(await check()).toBe("PASS");
});

test("rate limits count seconds on it, for each product and mode", async () => {
  const kid = await startMock({ rateLimits: true });
  const statusOf = async (key) => (await kid.as(key).post("/age-gate/check", TEN_YEAR_OLD)).status;
  const statuses = [];
  for (let count = 0; count < 11; count += 1) statuses.push(await statusOf(GAME));
  expect(statuses).toEqual([...Array(10).fill(200), 429]);
  expect([await statusOf("kgs_live_game"), await statusOf("kgs_test_other")]).toEqual([200, 200]);
  await kid.control.clock.advance(0.999);
  expect(await statusOf(GAME)).toBe(429);
  await kid.control.clock.advance(0.001);
  expect(await statusOf(GAME)).toBe(200);
});

test("a refused move leaves it where it was", async () => {
  const kid = await startMock();
  for (const [body, message] of [
    [{}, "One of advanceSeconds, now or frozen must be provided"],
    [{ advanceSeconds: 1, now: NOW }, "Provide either advanceSeconds or now, not both"],
    [{ advanceSeconds: -1 }, "advanceSeconds: must be at least 0"],
    [{ advanceSeconds: "1" }, 'advanceSeconds: must be a number, not the string "1"'],
    [{ advanceSeconds: 1e308, frozen: false }, "The clock cannot be moved beyond the year 8999"],
    [{ now: "9000-01-01" }, "The clock cannot be moved beyond the year 8999"],
    [{ now: "2030-02-30" }, expect.stringMatching(/^now: must be an ISO 8601 date/)],
    [{ now: "2030-01-01T12:00:00" }, expect.stringMatching(/^now: must be an ISO 8601 date/)],
  ]) {
    expect(await controlAt(kid.url)("POST /clock", body)).toEqual(invalid(message));
  }
  expect(await kid.control.clock.get()).toEqual({ now: NOW, frozen: true });
});
