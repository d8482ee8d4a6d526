import type { DeliveryRow, StoredAttempt } from "../db/tables.js";
import { LIMITS } from "../lib/limits.js";
import type { World } from "../world/world.js";
import type { Parcel } from "./attempt.js";
import { endpointOf } from "./outbox.js";

/** k-ID's schedule: the wait after the first failure and after the second. There is no fourth attempt. */
export const RETRY_DELAYS_MS = [5_000, 10_000] as const;

/** The product's present URL and secret win, so that correcting them mends retries and replays. */
export function parcelOf(world: World, row: DeliveryRow): Parcel | undefined {
  const product = world.catalog.findProduct(row.productId);
  const { url: presentUrl, secret } = product ? endpointOf(world, product) : row;
  const url = presentUrl ?? row.url;
  return url === null ? undefined : { url, secret, eventType: row.eventType, body: row.body };
}

/** Only a `scheduled` attempt uses up one of k-ID's three. A `dropped` one ends the delivery. */
export type Occasion = "scheduled" | "replayed" | "dropped";

/** Adds attempts to a delivery and settles its state. Gives nothing if it has been pruned meanwhile. */
export function recordAttempts(
  world: World,
  id: number,
  { url, secret }: Parcel,
  made: readonly StoredAttempt[],
  occasion: Occasion,
): DeliveryRow | undefined {
  return world.transact(() => {
    // Read again: a replay and a retry can be in flight together.
    const row = world.store.deliveries.find(id);
    if (!row) return undefined;
    const tries = row.tries + (occasion === "scheduled" ? 1 : 0);
    const hasArrived = row.state === "delivered" || made.some(({ error }) => error === undefined);
    const mayRetry = row.state === "pending" && occasion !== "dropped" && tries <= RETRY_DELAYS_MS.length;
    world.announce("attempts");
    return world.store.deliveries.update(row, {
      url,
      secret,
      tries,
      state: hasArrived ? "delivered" : mayRetry ? "pending" : "failed",
      attempts: [...row.attempts, ...made].slice(-LIMITS.attemptsPerDelivery),
    });
  });
}
