import { existsSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { connectKidMock } from "../../src/index.js";
import { joinRun, RUN_VARIABLE, RunHost } from "../../src/runtime/run-channel.js";
import { GAME } from "../support/api.js";
import { startMock } from "../support/mock.js";
import { decide, newChallenge } from "../support/quirks.js";

function underRun(quirks) {
  const host = new RunHost(quirks);
  vi.stubEnv(RUN_VARIABLE, host.file);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    host.close();
  });
  return host;
}

test("a mock and its sandboxes add the run's quirks to their own, also after a reset", async () => {
  underRun(["sparse"]);
  const { control } = await startMock({ quirks: ["nulls"] });
  const sandbox = connectKidMock((await control.sandboxes.create({ quirks: [] })).url);
  await Promise.all([control.reset(), sandbox.reset()]);
  expect((await control.settings.get()).quirks).toEqual(["nulls", "sparse"]);
  expect((await sandbox.settings.get()).quirks).toEqual(["sparse"]);
});

test("only what has applied is reported: not what was undone, nor what needs a receiver and had none", async () => {
  const host = underRun(["duplicates", "out-of-order", "early-webhook", "sparse", "unknown-events"]);
  const kid = await startMock({ strict: true });
  const challengeId = await newChallenge(kid);
  const refused = { challengeId, status: "PASS", age: 10, jurisdiction: "US-CA", unknownField: 1 };
  expect((await kid.as(GAME).post("/test/set-challenge-status", refused)).status).toBe(400);
  await decide(kid, challengeId, "FAIL");
  await kid.control.reset();
  expect(host.close().quirk).toEqual(new Set(["unknown-events"]));
});

test("a run within a run passes quirks down and reports up", () => {
  const outer = underRun(["nulls"]);
  const inner = new RunHost(["sparse"]);
  const channel = joinRun(inner.file);
  expect(channel.quirks).toEqual(["nulls", "sparse"]);
  channel.report("guess", "some-guess");
  inner.close();
  expect(outer.close()).toEqual({ quirk: new Set(), guess: new Set(["some-guess"]) });
});

test("a run that has ended leaves nothing behind, and its variable then means nothing", () => {
  const host = underRun(["nulls"]);
  const channel = joinRun();
  host.close();
  channel.report("quirk", "nulls");
  expect([existsSync(host.file), joinRun(), joinRun(import.meta.filename)]).toEqual([
    false,
    undefined,
    undefined,
  ]);
});
