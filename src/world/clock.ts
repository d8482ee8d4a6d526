import { DAY_MS } from "../lib/limits.js";
import { realNow } from "../lib/timers.js";

export interface ClockState {
  /** Milliseconds since 1970 while frozen; otherwise the distance from real time. */
  readonly value: number;
  readonly frozen: boolean;
}

export const REAL_TIME: ClockState = { value: 0, frozen: false };

/** Dates are compared as text, so years must keep four digits. */
export const LATEST_TIME = Date.UTC(9000, 0, 1);

export class Clock {
  #today: { readonly day: number; readonly text: string } | undefined;

  constructor(public state: ClockState) {}

  now(): number {
    return this.state.frozen ? this.state.value : Date.now() + this.state.value;
  }

  iso(): string {
    return new Date(this.now()).toISOString();
  }

  today(): string {
    // Nearly every call asks, and formatting a date is slow.
    const day = Math.floor(this.now() / DAY_MS);
    if (day !== this.#today?.day)
      this.#today = { day, text: new Date(day * DAY_MS).toISOString().slice(0, 10) };
    return this.#today.text;
  }

  /** For what must follow neither the mock's time nor a test's fake `Date`. */
  realNow(): number {
    return realNow();
  }
}

export function clockStateAt(time: number, frozen: boolean): ClockState {
  return { value: frozen ? time : time - Date.now(), frozen };
}

/** RFC 3339 in whole seconds, as k-ID writes times. */
export function timestampOf(time: number): string {
  return `${new Date(time).toISOString().slice(0, 19)}Z`;
}
