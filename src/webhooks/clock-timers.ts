import { performance } from "node:perf_hooks";
import { clearTimeout, setTimeout } from "../lib/timers.js";
import type { Clock } from "../world/clock.js";

interface Timer {
  dueAt: number;
  readonly realDueAt: number;
  /** `lateMs` is how far the mock's clock has jumped past the timer. It must not reject. */
  readonly callback: (lateMs: number) => Promise<void>;
  timeout?: NodeJS.Timeout;
  running?: Promise<unknown>;
}

/** A timer fires when the mock's clock reaches it or after its real delay, whichever is first. */
export class ClockTimers {
  /** Each stays until its callback has ended. */
  readonly #timers = new Set<Timer>();

  constructor(private readonly clock: Clock) {}

  get count(): number {
    return this.#timers.size;
  }

  /** The delay runs from `lateMs` ago, so that a chain of timers keeps its schedule across a jump. */
  set(delayMs: number, lateMs: number, callback: Timer["callback"]): void {
    const timer = {
      dueAt: this.clock.now() - lateMs + delayMs,
      realDueAt: performance.now() + delayMs,
      callback,
    };
    this.#timers.add(timer);
    this.#schedule(timer);
  }

  /** Resolves once every timer that the jump passed has fired and ended, those that they set included. */
  async followClock(jumpMs: number): Promise<void> {
    const reached = this.clock.now();
    const waiting = [...this.#timers].filter(({ running }) => !running);
    for (const timer of waiting.sort((first, second) => first.dueAt - second.dueAt)) {
      // Going back in time must not lengthen a delay.
      timer.dueAt += Math.min(jumpMs, 0);
      this.#schedule(timer);
    }
    while (jumpMs > 0) {
      const passed = [...this.#timers].filter(({ running, dueAt }) => running && dueAt <= reached);
      if (passed.length === 0) return;
      await Promise.all(passed.map(({ running }) => running));
    }
  }

  clear(): void {
    for (const { timeout } of this.#timers) clearTimeout(timeout);
    this.#timers.clear();
  }

  #schedule(timer: Timer): void {
    clearTimeout(timer.timeout);
    const fire = (lateMs: number): void => {
      timer.running = timer.callback(lateMs).then(() => this.#timers.delete(timer));
    };
    const mockMs = timer.dueAt - this.clock.now();
    const realMs = Math.max(Math.ceil(timer.realDueAt - performance.now()), 0);
    if (mockMs <= 0) fire(-mockMs);
    else timer.timeout = setTimeout(fire, this.clock.state.frozen ? realMs : Math.min(realMs, mockMs), 0);
  }
}
