import type { Store } from "../db/store.js";
import { endpointOf } from "../rules/endpoints.js";
import type { Product } from "../schemas/seed.js";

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
