import { getTableColumns } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Seed } from "../schemas/seed.js";
import { type Db, placeholdersFor } from "./records.js";
import type { Store } from "./store.js";
import { apiKeys, declarations, organizations, products } from "./tables.js";

const WRAP_SESSION_GET = "wrapSessionGet";
const BROWSER_SETTINGS = "browserSettings";

/** The stored organizations, products and keys in the shape of a seed, or nothing in a new database. */
export function readStoredSeed(store: Store): Seed | undefined {
  const wrapSessionGet = store.readMeta(WRAP_SESSION_GET);
  if (wrapSessionGet === undefined) return undefined;
  const { db } = store;
  const productRows = db.select().from(products).orderBy(products.position).all();
  const keyRows = db.select().from(apiKeys).orderBy(apiKeys.seq).all();
  return {
    ...(store.readMeta(BROWSER_SETTINGS) as Pick<Seed, "autoJurisdiction"> | undefined),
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
  store.writeMeta(BROWSER_SETTINGS, { autoJurisdiction: seed.autoJurisdiction });
  const members = seed.organizations.flatMap(({ id: organizationId, products: own }) =>
    own.map(({ id, apiKeys: keys, ...settings }, position) => ({
      id,
      position,
      organizationId,
      settings,
      keys,
    })),
  );
  insertAll(db, organizations, seed.organizations);
  insertAll(db, products, members);
  insertAll(
    db,
    apiKeys,
    members.flatMap(({ id, keys }) => keys.map((key) => ({ seq: null, productId: id, name: null, ...key }))),
  );
}

/** The permissions that products have declared for test mode, by product. An icon can be large, and is not read. */
export function readDeclaredPermissions({ db }: Store): Map<number, readonly string[]> {
  const { productId, permissions } = declarations;
  const rows = db.select({ productId, permissions }).from(declarations).all();
  return new Map(rows.flatMap((row) => (row.permissions ? [[row.productId, row.permissions]] : [])));
}

function insertAll(db: Db, table: SQLiteTable, rows: readonly Record<string, unknown>[]): void {
  const insert = db
    .insert(table)
    .values(placeholdersFor(Object.keys(getTableColumns(table))))
    .prepare();
  for (const row of rows) insert.run(row);
}
