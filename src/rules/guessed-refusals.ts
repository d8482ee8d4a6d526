import { type ErrorCode, Refusal } from "../lib/refusal.js";
import type { TiedGuessId } from "./guess-table.js";

/** A refusal that k-ID is not known to give so. The guess is recorded when an API call is answered with it. */
export type GuessedRefusal = Refusal & { guess?: TiedGuessId };

export function restingOn(guess: TiedGuessId, refusal: GuessedRefusal): GuessedRefusal {
  refusal.guess ??= guess;
  return refusal;
}

/** For checks that are a guess only where this caller asks them. With a code, other refusals stay as they are. */
export function refusalsRestingOn<Result>(guess: TiedGuessId, work: () => Result, code?: ErrorCode): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal && error.code === (code ?? error.code) ? restingOn(guess, error) : error;
  }
}
