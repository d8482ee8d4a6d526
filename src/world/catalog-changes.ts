// What a change of the set-up does to the stored data.

import { isDeepStrictEqual } from "node:util";
import type { Store } from "../db/store.js";
import { readDeclaredPermissions } from "../db/stored-seed.js";
import { endpointOf } from "../rules/webhooks/endpoints.js";
import type { Product } from "../schemas/seed.js";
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

/** Binds the deliveries of products that are gone to their last endpoint. A later product with the same id must not get them. */
export function detachDeliveries(
  { deliveries }: Store,
  departed: readonly Product[],
  defaults: { readonly webhookUrl?: string | undefined },
): void {
  for (const product of departed) {
    for (const row of deliveries.findBy("productId", product.id)) {
      if (!row.lastEndpoint)
        deliveries.update(row, { lastEndpoint: endpointOf(product, row.mode, defaults) });
    }
  }
}

/** An edit of a product's list of permissions is later than its declaration, and would otherwise have no effect in test mode. */
export function endEditedDeclarations(store: Store, before: Catalog, after: Catalog): void {
  for (const id of readDeclaredPermissions(store).keys()) {
    const [old, edited] = [before, after].map((each) =>
      each.findProduct(id)?.permissions.map(({ name }) => name),
    );
    if (isDeepStrictEqual(old, edited)) continue;
    for (const row of store.declarations.findBy("productId", id))
      store.declarations.update(row, { permissions: null });
  }
}

/** A seed file that gives an id to another organization may mean another product by it. */
export function reassignedProducts(before: Catalog, after: Catalog): Product[] {
  return before.products.filter(
    ({ id, organizationId }) => after.findProduct(id)?.organizationId !== organizationId,
  );
}
