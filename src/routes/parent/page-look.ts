import type { Product } from "../../schemas/seed.js";
import { type Brand, brandOf, type FrameAncestors } from "../../ui/index.js";

/** Whose page it is: the name and colour that it shows, and who may frame it. */
export interface PageLook {
  readonly brand?: Brand;
  readonly frameAncestors: FrameAncestors;
}

export function lookOf(product: Product): PageLook {
  return { brand: brandOf(product), frameAncestors: product.targetOrigins };
}
