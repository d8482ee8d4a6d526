import { isDeepStrictEqual } from "node:util";
import type { Store } from "../db/store.js";
import { readDeclaredPermissions } from "../db/stored-seed.js";
import type { Catalog } from "./catalog.js";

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
