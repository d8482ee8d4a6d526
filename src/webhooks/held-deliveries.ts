import type { DeliveryRow } from "../db/tables.js";
import type { ClockTimers } from "./clock-timers.js";

/** Below the default time-outs of the waits, and of test runners. */
const HOLD_MS = 3_000;

type Subject = Pick<DeliveryRow, "productId" | "subjectId">;

function keyOf({ productId, subjectId }: Subject): string {
  return `${productId} ${subjectId}`;
}

/** Deliveries that wait for the next event about their subject, to the same recipient. None waits for long. */
export class HeldDeliveries {
  readonly #releases = new Map<string, () => Promise<void>>();

  constructor(private readonly timers: ClockTimers) {}

  /** `send` is called once, unless the holds are cleared first. It must not reject. */
  hold(subject: Subject, send: () => Promise<void>): void {
    this.release(subject);
    const key = keyOf(subject);
    const release = async (): Promise<void> => {
      if (this.#releases.get(key) !== release) return;
      this.#releases.delete(key);
      await send();
    };
    this.#releases.set(key, release);
    this.timers.set(HOLD_MS, 0, release);
  }

  /** Says whether one was held. */
  release(subject: Subject): boolean {
    const release = this.#releases.size > 0 ? this.#releases.get(keyOf(subject)) : undefined;
    void release?.();
    return release !== undefined;
  }

  releaseAll(): void {
    for (const release of this.#releases.values()) void release();
  }

  clear(): void {
    this.#releases.clear();
  }
}
