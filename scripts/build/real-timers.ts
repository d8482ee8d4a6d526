// Injected into the library's bundle in place of the globals of these names. A test may have faked those,
// and jsdom lacks some, yet Fastify cannot start or answer without them.
export {
  clearImmediate,
  clearTimeout,
  nextTick as "process.nextTick",
  queueMicrotask,
  setImmediate,
  setTimeout,
} from "../../src/lib/timers.js";
