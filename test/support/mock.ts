import { onTestFinished, vi } from "vitest";
import { startKidMock } from "../../src/index.js";
import { ASP, apiAt, GAME, KEYS, ok, TEN_YEAR_OLD } from "./api.js";

export const NOW = "2030-06-15T12:00:00.000Z";

function withHelpers(kid) {
  return {
    ...kid,
    /** A client with a built-in product's test key, or with any key; `target` goes in the header. */
    as: (productOrKey, target = undefined) => apiAt(kid.url, KEYS[productOrKey] ?? productOrKey, target),
    /** Every event so far, as `[recipient, eventType, data]`. */
    events: async (query = {}) =>
      (await kid.control.deliveries.list(query)).map(({ productId, body }) => [
        productId,
        body.eventType,
        body.data,
      ]),
  };
}

/** What this worker's earlier tests have left, by its options. A reset is much quicker than a start. */
const idleMocks = new Map();

export const idleMockUrls = () => [...idleMocks.values()].flat().map(({ url }) => url);

/** Like `startMock`, but it may give a mock that was reset after an earlier test. Only for a mock in memory. */
export async function reuseMock(options) {
  const key = JSON.stringify(options);
  if (!idleMocks.has(key)) idleMocks.set(key, []);
  const kid = idleMocks.get(key).pop() ?? (await startKidMock({ now: NOW, ...options }));
  let isClosed = false;
  function close() {
    isClosed = true;
    return kid.close();
  }
  onTestFinished(async ({ task }) => {
    // A test that failed may still be making calls.
    if (isClosed || task.result.state !== "pass") return close();
    for (const { id } of await kid.control.sandboxes.list()) await kid.control.sandboxes.delete(id);
    await kid.control.reset();
    idleMocks.get(key).push(kid);
  });
  return withHelpers({ ...kid, close, [Symbol.asyncDispose]: close });
}

/**
 * A mock that is this test's alone, with its clock frozen at NOW. Without options it is reused. With options, even
 * `{}`, or under fake timers, it is newly started, and closes when the test ends.
 */
export async function startMock(options = undefined) {
  if (!options && !vi.isFakeTimers()) return reuseMock({});
  const kid = await startKidMock({ now: NOW, ...options });
  onTestFinished(() => kid.close());
  return withHelpers(kid);
}

/** The challenge of a check that the ASP makes for a game. */
export async function crossProductChallenge(kid, target = GAME, check = TEN_YEAR_OLD) {
  return (await ok(apiAt(kid.url, KEYS[ASP], target).post("/age-gate/check", check))).challenge;
}
