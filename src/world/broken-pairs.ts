import type { Store } from "../db/store.js";
import type { Catalog } from "./catalog.js";

/**
 * A pair ends when its initiator is deleted or the two products part organizations. Otherwise a stranger,
 * such as a later product with the same id, would get the events and could decide the challenges.
 */
export function endBrokenPairs(store: Store, before: Catalog, after: Catalog): void {
  const organizationOf = (id: number): number | undefined => after.findProduct(id)?.organizationId;
  if (before.products.every(({ id, organizationId }) => organizationOf(id) === organizationId)) return;
  store.unpair((productId, initiatorId) => organizationOf(productId) === organizationOf(initiatorId));
}
