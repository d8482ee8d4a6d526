import type { Store } from "../db/store.js";
import type { Catalog } from "./catalog.js";

type AreTogether = (productId: number, otherId: number) => boolean;

function dropFromBulkRequests({ challenges }: Store, areTogether: AreTogether): void {
  for (const challenge of challenges.list({ where: { status: ["PENDING", "IN_PROGRESS"] } })) {
    const { productId, details } = challenge;
    const requestedProductIds = details.requestedProductIds?.filter((id) => areTogether(productId, id));
    if (requestedProductIds) challenges.update(challenge, { details: { ...details, requestedProductIds } });
  }
}

/**
 * Two products are paired when one began the other's challenge or session, or asked for it in a bulk request. That
 * ends when one is deleted or the two part organizations. Otherwise a stranger, such as a later product with the
 * same id, would get the events, decide the challenges or be given the child.
 */
export function endBrokenPairs(store: Store, before: Catalog, after: Catalog): void {
  const organizationOf = (id: number): number | undefined => after.findProduct(id)?.organizationId;
  if (before.products.every(({ id, organizationId }) => organizationOf(id) === organizationId)) return;
  const areTogether: AreTogether = (productId, otherId) =>
    organizationOf(productId) === organizationOf(otherId);
  store.unpair(areTogether);
  dropFromBulkRequests(store, areTogether);
}
