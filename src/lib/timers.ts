import timers from "node:timers";
import { runInNewContext, runInThisContext } from "node:vm";
import { SetupError } from "./refusal.js";

// The library shares a process with its user's tests, whose fake timers must not stop the server.

/** Node's own global object. Jest runs modules against another one, and fakes only that. */
const nodeGlobal: typeof globalThis = runInThisContext("globalThis");

/** Vitest and Sinon replace even Node's own functions. Each fake has a `clock`, which keeps the original. */
function unfaked<Owner, Name extends keyof Owner & string>(owner: Owner, name: Name): Owner[Name] {
  const found = owner[name] as Owner[Name] & { clock?: Record<string, Owner[Name]> };
  return found.clock?.[`_${name}`] ?? found;
}

export const setTimeout = unfaked(timers, "setTimeout");
export const clearTimeout = unfaked(timers, "clearTimeout");
export const setImmediate = unfaked(timers, "setImmediate");
export const clearImmediate = unfaked(timers, "clearImmediate");
export const queueMicrotask = unfaked(nodeGlobal, "queueMicrotask");
export const nextTick = unfaked(nodeGlobal.process, "nextTick");

/** Node's sockets call `process.nextTick` themselves, so no server or client can work while it is faked. */
export function refuseFakeNextTick(): void {
  if ("clock" in nodeGlobal.process.nextTick) {
    throw new SetupError(
      "Fake timers have replaced process.nextTick, which stops Node's own sockets. Leave nextTick out of toFake.",
    );
  }
}

/** `Date.now` from a new context, which nothing can have faked. */
export const realNow: () => number = runInNewContext("Date.now");
