import type { GuessId, TiedGuessId } from "../rules/guess-table.js";

export interface GuessUse {
  /** Calls, pages and delivery attempts that rested on it. */
  readonly count: number;
  /** The latest API call among them. */
  readonly requestId: number | undefined;
}

/** Which guesses about k-ID the outcomes of calls have rested on. Code that only reads or presents notes none. */
export class GuessLog {
  readonly uses = new Map<GuessId, GuessUse>();
  /** Told when a guess is first counted. */
  onFirstUse: ((id: TiedGuessId) => void) | undefined;
  /** The notes of the work that is under way. */
  readonly #pending: TiedGuessId[] = [];

  get pendingCount(): number {
    return this.#pending.length;
  }

  /** An API call commits its notes as it is answered. Those of other work are committed as its turn ends. */
  note(id: TiedGuessId): void {
    if (this.#pending.includes(id)) return;
    if (this.#pending.push(id) === 1) void Promise.resolve().then(() => this.commit());
  }

  /** Drops all but the first notes, as nothing rests on work that was undone. */
  rollBackTo(pendingCount: number): void {
    this.#pending.length = Math.min(pendingCount, this.#pending.length);
  }

  /** Hands over the notes of a call whose answer must wait. It notes them again as it is answered. */
  take(): TiedGuessId[] {
    return this.#pending.splice(0);
  }

  commit(requestId?: number): void {
    if (this.#pending.length === 0) return;
    for (const id of this.take()) {
      const before = this.uses.get(id);
      this.uses.set(id, { count: (before?.count ?? 0) + 1, requestId: requestId ?? before?.requestId });
      if (!before) this.onFirstUse?.(id);
    }
  }

  clear(): void {
    this.rollBackTo(0);
    this.uses.clear();
  }
}
