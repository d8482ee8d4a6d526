import { LIMITS } from "../lib/limits.js";

/** One recipient's jobs. A bounded number run at once, and those that share a key run in the order that they came. */
export class Queue {
  readonly #lastByKey = new Map<string, Promise<void>>();
  /** A Set is a queue whose first item can be taken without moving the rest. */
  readonly #waitingForSlot = new Set<() => void>();
  #freeSlots: number = LIMITS.deliveriesInFlightPerProduct;

  /** Resolves once the job has run. The job must not reject. */
  add(job: () => Promise<void>, keys: readonly string[]): Promise<void> {
    const earlier = keys.map((key) => this.#lastByKey.get(key));
    const done: Promise<void> = Promise.all(earlier).then(async () => {
      await this.#takeSlot();
      await job();
      this.#freeSlot();
      for (const key of keys) if (this.#lastByKey.get(key) === done) this.#lastByKey.delete(key);
    });
    for (const key of keys) this.#lastByKey.set(key, done);
    return done;
  }

  async #takeSlot(): Promise<void> {
    if (this.#freeSlots > 0) this.#freeSlots -= 1;
    else await new Promise<void>((resolve) => this.#waitingForSlot.add(resolve));
  }

  #freeSlot(): void {
    const [next] = this.#waitingForSlot;
    if (next && this.#waitingForSlot.delete(next)) next();
    else this.#freeSlots += 1;
  }
}
