import type { Seed } from "../schemas/seed.js";
import type { Store } from "./store.js";
import { apiKeys, organizations, products } from "./tables.js";

const WRAP_SESSION_GET = "wrapSessionGet";

/** The stored organizations, products and keys in the shape of a seed, or nothing in a new database. */
export function readStoredSeed(store: Store): Seed | undefined {
  const wrapSessionGet = store.readMeta(WRAP_SESSION_GET);
  if (wrapSessionGet === undefined) return undefined;
  const { db } = store;
  const productRows = db.select().from(products).orderBy(products.position).all();
  const keyRows = db.select().from(apiKeys).orderBy(apiKeys.seq).all();
  return {
    wrapSessionGet: wrapSessionGet === true,
    organizations: db
      .select()
      .from(organizations)
      .orderBy(organizations.id)
      .all()
      .map((organization) => ({
        ...organization,
        products: productRows
          .filter((row) => row.organizationId === organization.id)
          .map(({ id, settings }) => ({
            id,
            ...settings,
            apiKeys: keyRows
              .filter((row) => row.productId === id)
              .map(({ key, name, mode }) => ({ key, name: name ?? undefined, mode })),
          })),
      })),
  };
}

/** The set-up is small and seldom changes, so it is written whole. */
export function writeStoredSeed(store: Store, seed: Seed): void {
  const { db } = store;
  for (const table of [apiKeys, products, organizations]) db.delete(table).run();
  store.writeMeta(WRAP_SESSION_GET, seed.wrapSessionGet);
  for (const { products: members, ...organization } of seed.organizations) {
    db.insert(organizations).values(organization).run();
    for (const [position, { id, apiKeys: keys, ...settings }] of members.entries()) {
      db.insert(products).values({ id, position, organizationId: organization.id, settings }).run();
      if (keys.length > 0) {
        db.insert(apiKeys)
          .values(keys.map((key) => ({ ...key, productId: id })))
          .run();
      }
    }
  }
}
