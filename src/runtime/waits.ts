import { LIMITS } from "../lib/limits.js";
import { invalidInput } from "../lib/refusal.js";
import { clearImmediate, clearTimeout, setImmediate, setTimeout } from "../lib/timers.js";
import type { Changes, Topic } from "../world/changes.js";

/** `ended` means that the client left, or that the mock was reset or stopped. */
type WaitResult = "met" | "timeout" | "ended";

export interface Wait {
  readonly topics: readonly Topic[];
  readonly isMet?: () => boolean;
  readonly timeoutMs: number;
  readonly signal?: AbortSignal;
}

/** The calls that are being held open. */
export class Waits {
  readonly #enders = new Set<() => void>();

  constructor(private readonly changes: Changes) {}

  get count(): number {
    return this.#enders.size;
  }

  /** Throws at once, not through the promise, when too many calls are waiting already. */
  until({ topics, isMet = () => false, timeoutMs, signal }: Wait): Promise<WaitResult> {
    if (isMet()) return Promise.resolve("met");
    if (signal?.aborted) return Promise.resolve("ended");
    if (timeoutMs === 0) return Promise.resolve("timeout");
    if (this.count >= LIMITS.waitingCalls) {
      throw invalidInput(`${LIMITS.waitingCalls} calls are waiting already, which is the limit`);
    }
    return new Promise((resolve) => {
      let check: NodeJS.Immediate | undefined;
      const finish = (result: WaitResult): void => {
        clearTimeout(timer);
        clearImmediate(check);
        for (const unsubscribe of subscriptions) unsubscribe();
        signal?.removeEventListener("abort", end);
        this.#enders.delete(end);
        resolve(result);
      };
      const end = (): void => finish("ended");
      // A burst of changes costs one look.
      const lookSoon = (): void => {
        check ??= setImmediate(() => {
          check = undefined;
          if (isMet()) finish("met");
        });
      };
      const timer = setTimeout(() => finish(isMet() ? "met" : "timeout"), timeoutMs);
      const subscriptions = topics.map((topic) => this.changes.subscribe(topic, lookSoon));
      signal?.addEventListener("abort", end);
      this.#enders.add(end);
    });
  }

  endAll(): void {
    for (const end of this.#enders) end();
  }
}
