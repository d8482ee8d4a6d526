import type { Mode } from "../schemas/primitives.js";
import type { World } from "../world/world.js";

/** Requests a second for one product. */
const BUDGETS = {
  api: { test: 10, live: 500 },
  browser: { test: 10, live: 500 },
  pages: { test: 20, live: 100 },
} as const;
const MIN_POLL_GAP_MS = 5_000;
const POLLS_REMEMBERED = 10_000;

export function causeOfRateLimit(kind: keyof typeof BUDGETS, productId: number, mode: Mode): string {
  return `Product ${productId} made more than ${BUDGETS[kind][mode]} calls in one second in ${mode} mode, and rate limits are on. The second is on the mock's clock, so a frozen one must be moved.`;
}

/** How fast callers come: k-ID's rate limits, and the gaps between polls. */
export class Traffic {
  readonly #windows = new Map<string, { mock: number; real: number; used: number }>();
  readonly #polls = new Map<string, { mock: number; real: number }>();

  constructor(
    private readonly world: World,
    private readonly isLimited: boolean,
  ) {}

  /** Counts a request, and says whether it may go on. Limits that are off are still counted, as k-ID has them. */
  admit(kind: keyof typeof BUDGETS, productId: number, mode: Mode): boolean {
    const key = `${kind} ${mode} ${productId}`;
    const now = this.world.clock.now();
    // Limits that are on go by the mock's clock alone. Otherwise a frozen clock must not make a slow caller look fast.
    const realNow = this.isLimited ? 0 : this.world.clock.realNow();
    let window = this.#windows.get(key);
    if (!window || now < window.mock || Math.max(now - window.mock, realNow - window.real) >= 1000) {
      window = { mock: now, real: realNow, used: 0 };
      this.#windows.set(key, window);
    }
    window.used += 1;
    if (window.used <= BUDGETS[kind][mode]) return true;
    this.world.guesses.note(this.isLimited ? "rate-limit-window" : "rate-limits-off");
    return !this.isLimited;
  }

  /** A gap on either clock counts, so neither moving the clock nor really waiting earns a warning. */
  isFastPoll(subjectId: string): boolean {
    const last = this.#polls.get(subjectId);
    if (!last) return false;
    const gap = Math.max(
      Math.abs(this.world.clock.now() - last.mock),
      this.world.clock.realNow() - last.real,
    );
    return gap < MIN_POLL_GAP_MS;
  }

  /** Only for a poll that was answered: a refused call changes nothing. */
  notePoll(subjectId: string): void {
    if (this.#polls.size >= POLLS_REMEMBERED) this.#polls.clear();
    this.#polls.set(subjectId, { mock: this.world.clock.now(), real: this.world.clock.realNow() });
  }
}
