import { sql } from "drizzle-orm";
import type { Store } from "./store.js";
import { type DeliveryRow, deliveries } from "./tables.js";

/** Oldest first. It includes a delivered one whose duplicate or replay then failed. */
export function deliveriesWhoseLastAttemptFailed(store: Store): DeliveryRow[] {
  const lastError = sql`${deliveries.attempts} ->> '$[#-1].error'`;
  return store.db.select().from(deliveries).where(sql`${lastError} is not null`).orderBy(deliveries.id).all();
}
