import type { DeliveryRow, StoredAttempt } from "../db/tables.js";
import { LIMITS } from "../lib/limits.js";
import type { Attempt } from "../schemas/delivery.js";
import type { World } from "../world/world.js";
import type { WebhookRequest } from "./sender.js";

/** k-ID's schedule: the wait after the first failure and after the second. There is no fourth attempt. */
export const RETRY_DELAYS_MS = [5_000, 10_000] as const;

/** Only a `scheduled` attempt uses up one of k-ID's three. A `dropped` one ends the delivery. */
export type AttemptKind = "scheduled" | "replayed" | "dropped";

/** Adds attempts to a delivery and settles its state. Gives nothing if it has been pruned meanwhile. */
export function recordAttempts(
  world: World,
  id: number,
  { url, secret }: WebhookRequest,
  attempts: readonly StoredAttempt[],
  kind: AttemptKind,
): DeliveryRow | undefined {
  return world.transact(() => {
    // Read again: a replay and a retry can be in flight together.
    const row = world.store.deliveries.find(id);
    if (!row) return undefined;
    const tries = row.tries + (kind === "scheduled" ? 1 : 0);
    const hasArrived = row.state === "delivered" || attempts.some(({ error }) => error === undefined);
    const mayRetry = row.state === "pending" && kind !== "dropped" && tries <= RETRY_DELAYS_MS.length;
    world.announce("attempts");
    return world.store.deliveries.update(row, {
      url,
      secret,
      tries,
      state: hasArrived ? "delivered" : mayRetry ? "pending" : "failed",
      attempts: [...row.attempts, ...attempts].slice(-LIMITS.attemptsPerDelivery),
    });
  });
}

/** The headers are kept for the console alone. */
export function presentAttempt({ headers: _sent, ...attempt }: StoredAttempt): Attempt {
  return attempt;
}
