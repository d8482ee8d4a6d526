import { clearTimeout, setTimeout } from "../lib/timers.js";
import { KidMockError } from "./transport.js";

/** Leaves a test two of its usual five seconds for what comes before the wait. */
const NOTICE_AFTER_MS = 3_000;

interface WaitingQuery {
  readonly waitFor?: number | undefined;
  readonly timeoutMs?: number | undefined;
}

/**
 * Makes a list say on stderr why its `waitFor` is slow. A test runner gives up just before the default time-out, and so
 * hides the 408. That default cannot be shorter, because a wait for a retry or a delayed delivery needs all of it.
 * @internal
 */
export function explainingSlowWaits<Item>(
  noun: string,
  list: (query: object) => Promise<Item[]>,
): (query?: WaitingQuery) => Promise<Item[]> {
  return async (query = {}) => {
    if (!query.waitFor || query.timeoutMs !== undefined) return list(query);
    const explain = (error: unknown): void => {
      if (!(error instanceof KidMockError) || error.code !== "TIMEOUT") return;
      const [, ...causes] = error.message.split("\n");
      const notice = `${noun}.list(${JSON.stringify(query)}) is still waiting after ${NOTICE_AFTER_MS} ms.`;
      // Not `console`, which some suites make fail a test.
      process.stderr.write(`kid-mock: ${[notice, ...causes].join("\n")}\n`);
    };
    const timer = setTimeout(() => void list({ ...query, timeoutMs: 0 }).catch(explain), NOTICE_AFTER_MS);
    try {
      return await list(query);
    } finally {
      clearTimeout(timer);
    }
  };
}
