import type { GuessId } from "../rules/guess-table.js";
import { type Facts, Skip } from "./facts.js";
import type { Product } from "./product.js";
import type { Setting } from "./settings.js";

export interface Probe {
  /** Users see it, so it never changes. */
  readonly id: string;
  /** The guesses that it decides, wholly or in part. */
  readonly guesses: readonly GuessId[];
  /** Probes run in any order, so one that changes a record makes its own. */
  observe(product: Product): Promise<Facts>;
  /** For a remedy whose values come from what the server said. */
  settingFor?(differing: Facts): Setting;
}

export async function runProbe(probe: Probe, product: Product): Promise<Facts | Skip> {
  try {
    const facts = await probe.observe(product);
    const hide = (text: string): string => product.api.withoutSecrets(text);
    return Object.fromEntries(
      Object.entries(facts).map(([name, fact]) => [hide(name), typeof fact === "string" ? hide(fact) : fact]),
    );
  } catch (error) {
    if (error instanceof Skip) return error;
    throw error;
  }
}
