import type { Selection } from "../db/records.js";
import type { Store } from "../db/store.js";
import { readStoredSeed } from "../db/stored-seed.js";
import { SetupError } from "../lib/refusal.js";
import { deliverySchema } from "../schemas/delivery.js";
import { presentDelivery } from "../webhooks/outbox.js";
import { Catalog } from "../world/catalog.js";

const BATCH = 5_000;

/** A row that cannot be decoded throws, and so does one that `check` refuses. */
function checkTable<Row extends { id: string | number; seq?: number }>(
  name: string,
  table: { list(selection: Selection<Row>): Row[] },
  check: (row: Row) => unknown = () => {},
): void {
  try {
    let rows = table.list({ limit: BATCH });
    for (let last = rows.at(-1); last; last = rows.at(-1)) {
      for (const row of rows) check(row);
      rows = table.list({ after: last.seq ?? Number(last.id), limit: BATCH });
    }
  } catch {
    throw new SetupError(`its ${name} are damaged`);
  }
}

/** Reads every row once, so that a bad one is met now and not by a later request. */
export function checkSnapshotRows(snapshot: Store): void {
  const seed = readStoredSeed(snapshot);
  if (!seed) throw new SetupError("it holds no kid-mock state");
  const catalog = new Catalog(seed);
  const hasProduct = ({ productId }: { productId: number }): unknown => catalog.product(productId);
  checkTable("players", snapshot.players);
  checkTable("sessions", snapshot.sessions, hasProduct);
  checkTable("challenges", snapshot.challenges, hasProduct);
  checkTable("verifications", snapshot.verifications, hasProduct);
  checkTable("widgets", snapshot.widgets, hasProduct);
  checkTable("emails", snapshot.emails, hasProduct);
  // A delivery outlives its product.
  checkTable("deliveries", snapshot.deliveries, (row) => deliverySchema.parse(presentDelivery(row)));
}
