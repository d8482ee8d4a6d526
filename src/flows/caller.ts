import type { Mode } from "../schemas/primitives.js";
import type { Product } from "../schemas/seed.js";
import type { Warning } from "../schemas/warning.js";

/** On whose behalf a flow runs. */
export interface Caller {
  /** The target, when an Account System Product acts for one; otherwise the key's own product. */
  readonly product: Product;
  /** The Account System Product, when it acts for a target. */
  readonly initiatorId: number | null;
  readonly mode: Mode;
  /** The base of every link handed out. */
  readonly baseUrl: string;
  warn(warning: Warning): void;
  /** Says why, for the journal, where an answer that is no error gives no reason. */
  explain?(cause: string): void;
}

/** The product and mode that a row belongs to, and who began it. */
export interface Owner {
  readonly productId: number;
  readonly mode: Mode;
  readonly initiatorId: number | null;
}

export function ownerOf(caller: Caller): Owner {
  return { productId: caller.product.id, mode: caller.mode, initiatorId: caller.initiatorId };
}
