import { LIMITS } from "../lib/limits.js";

type Task = () => Promise<void>;

/** One recipient's queue: a bounded number of tasks at once, and those that share a key in order. */
export class Lane {
  /** A Set is a queue whose first item can be taken without moving the rest. */
  readonly #ready = new Set<Task>();
  readonly #waitingByKey = new Map<string, Task[]>();
  #running = 0;

  add(task: Task, key: string | undefined): void {
    const waiting = key === undefined ? undefined : this.#waitingByKey.get(key);
    const entry = key === undefined ? task : () => task().then(() => this.#release(key));
    if (waiting) return void waiting.push(entry);
    if (key !== undefined) this.#waitingByKey.set(key, []);
    this.#ready.add(entry);
    this.#pump();
  }

  #release(key: string): void {
    const next = this.#waitingByKey.get(key)?.shift();
    if (next) this.#ready.add(next);
    else this.#waitingByKey.delete(key);
  }

  #pump(): void {
    for (const task of this.#ready) {
      if (this.#running >= LIMITS.deliveriesInFlightPerProduct) return;
      this.#ready.delete(task);
      this.#running += 1;
      void task().then(() => {
        this.#running -= 1;
        this.#pump();
      });
    }
  }
}
