import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { expect, onTestFinished, test, vi } from "vitest";
import { apiAt, GAME, KEYS, SECRETS } from "../support/api.js";
import { CLI } from "../support/cli.js";
import { answering, closedPort, denyOne } from "../support/deliveries.js";
import { crossProductChallenge } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

const LIBRARY = join(dirname(CLI), "index.cjs");

/** A fresh copy of the built library. As under Jest, `globals` stand in for Node's, whose own stay as they are. */
function loadLibrary(globals = {}) {
  const module = { exports: {} };
  const scope = { module, require: createRequire(LIBRARY), __dirname: dirname(LIBRARY), ...globals };
  compileFunction(readFileSync(LIBRARY, "utf8"), Object.keys(scope))(...Object.values(scope));
  return module.exports;
}

function fakeTimers() {
  vi.useFakeTimers({ now: new Date("2031-01-01") });
  onTestFinished(() => void vi.useRealTimers());
}

/** A call, a wait that is met and one that is not, a retry that takes real time, a sandbox, a signed stream, and closing. */
async function expectToWork({ startKidMock, verifyWebhookSignature }, afterStart = () => {}) {
  const receiver = await startReceiver({ secret: SECRETS[GAME], respond: answering(500) });
  const kid = await startKidMock({ webhookUrl: receiver.url });
  afterStart();
  const body = await denyOne({ ...kid, as: (id) => apiAt(kid.url, KEYS[id]) });
  await kid.control.clock.advance(4.95);
  receiver.respond = undefined;
  await kid.control.deliveries.list({ state: "delivered", waitFor: 1, timeoutMs: 60_000 });
  await expect(kid.control.emails.list({ waitFor: 1, timeoutMs: 5 })).rejects.toThrow("0 of 1 emails");
  await kid.control.sandboxes.create();
  const call = { key: "kgp_test_game", path: "/fapi/v1/challenge/stream" };
  const { challengeId } = await crossProductChallenge(kid);
  const stream = await fetch(`${kid.url}${call.path}?challengeId=${challengeId}`, {
    headers: await kid.control.browserHeaders(call),
  });
  await kid.close();
  expect(await stream.text()).toContain('"status":"PENDING"');

  const { headers } = receiver.requests.at(-1);
  expect(Math.abs(headers["x-signature-timestamp"] - vi.getRealSystemTime() / 1000)).toBeLessThan(100);
  const signed = { secret: SECRETS[GAME], body: JSON.stringify(body), headers, toleranceSeconds: 100 };
  expect(verifyWebhookSignature(signed)).toBe(true);
}

test("the library works under fake timers that are turned on before it is imported", async () => {
  fakeTimers();
  await expectToWork(loadLibrary());
});

test("the library works under fake timers that are turned on before the start", async () => {
  const library = loadLibrary();
  fakeTimers();
  await expectToWork(library);
});

test("the library works under fake timers that are turned on after the start", async () => {
  await expectToWork(loadLibrary(), fakeTimers);
});

test("a faked nextTick, which stops Node's own sockets, is named", async () => {
  const { startKidMock, connectKidMock } = loadLibrary();
  const url = `http://127.0.0.1:${(await closedPort()).port}`;
  const real = process.nextTick;
  // Vitest fakes it only in threads. This is what it then leaves in place.
  process.nextTick = Object.assign(() => {}, { clock: {} });
  const calls = [startKidMock(), connectKidMock(url).health()];
  process.nextTick = real;
  for (const { reason } of await Promise.allSettled(calls)) {
    expect(reason.message).toBe(
      "Fake timers have replaced process.nextTick, which stops Node's own sockets. Leave nextTick out of toFake.",
    );
  }
});

test("the library needs none of the timer globals, which Jest fakes and jsdom removes", async () => {
  const never = () => {};
  const globals = {
    setTimeout: never,
    queueMicrotask: never,
    process: Object.create(process, { nextTick: { value: never } }),
    setImmediate: undefined,
    clearImmediate: undefined,
  };
  await expectToWork(loadLibrary(globals));
});
