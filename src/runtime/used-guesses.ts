import { type Guess, riskiestFirst } from "../rules/guess-table.js";
import type { UsedGuess } from "../schemas/guesses.js";
import type { World } from "../world/world.js";

/** The riskiest first. This module brings in the table's sentences, so import it only when they are asked for. */
export function usedGuessesOf({ guesses }: World): (UsedGuess & Pick<Guess, "risk">)[] {
  return riskiestFirst(guesses.uses).map(({ id, summary, risk }) => ({
    id,
    summary,
    risk,
    count: 0,
    ...guesses.uses.get(id),
  }));
}
