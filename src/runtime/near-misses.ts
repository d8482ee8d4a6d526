import { deliveriesWhoseLastAttemptFailed } from "../db/queries.js";
import type { Store } from "../db/store.js";
import type { DeliveryRow } from "../db/tables.js";
import { quoted } from "../lib/refusal.js";
import type { DeliveryQuery, EmailQuery } from "../schemas/control.js";
import { deliveryStateSchema } from "../schemas/delivery.js";

// A wait that times out fails a user's test, so its message says what happened instead. Each function gives lines of it.

const SHOWN = 5;
/** How far back to look for what differs in a filter. */
const SEARCHED = 200;

const EVENT_FILTERS = ["productId", "eventType", "subjectId", "status"] as const;

export const UNATTEMPTED = { state: "pending", tries: 0 } as const;

function nameOf({ id, eventType, status, productId }: DeliveryRow): string {
  return `Delivery ${id} (${status ? `${eventType} ${status}` : eventType} to product ${productId})`;
}

function describe(row: DeliveryRow): string {
  const { state, url, attempts } = row;
  const name = nameOf(row);
  const last = attempts.at(-1);
  if (state === "captured") {
    return `${name} was only captured, because the product had no webhook URL. Set its webhook.url, or the option webhookUrl (--webhook-url).`;
  }
  if (!last) {
    return `${name} has had no answer from ${url}. The receiver is slow or threw before it answered, or a fault delays the delivery.`;
  }
  return last.error ? `${name} failed at its last attempt. ${last.error}` : `${name} is ${state}.`;
}

/** The newest deliveries that differ only in their state, or else those that differ in one other filter. */
export function missedDeliveries(
  { deliveries }: Store,
  where: Pick<DeliveryQuery, "state" | (typeof EVENT_FILTERS)[number]>,
  after: number | undefined,
): string[] {
  if (where.state) {
    const state = deliveryStateSchema.options.filter((each) => each !== where.state);
    const rows = deliveries.list({ where: { ...where, state }, after, newestFirst: true, limit: SHOWN });
    if (rows.length > 0) return rows.reverse().map(describe);
  }
  const given = EVENT_FILTERS.filter((name) => where[name] !== undefined);
  const newest = deliveries.list({ after, newestFirst: true, limit: SEARCHED }).reverse();
  if (newest.length === 0 && (where.state || given.length > 0)) {
    return [after ? `No event has followed delivery ${after}.` : "No event has happened."];
  }
  const lines = newest.flatMap((row) => {
    const [name, ...more] = given.filter((each) => row[each] !== where[each]);
    if (!name || more.length > 0) return [];
    return `${nameOf(row)} differs: its ${name} is ${row[name] ?? "absent"}, not ${where[name]}.`;
  });
  return lines.slice(-SHOWN);
}

/** The oldest deliveries that have had no attempt, which hold up the rest, and the newest that failed. */
export function unsettledDeliveries(store: Store): string[] {
  const waiting = store.deliveries.list({ where: UNATTEMPTED, limit: SHOWN });
  const failed = deliveriesWhoseLastAttemptFailed(store).filter(
    ({ id }) => !waiting.some((row) => row.id === id),
  );
  return [...waiting, ...failed.slice(-SHOWN)].map(describe);
}

/** The newest mail that went to another address, or was about another challenge. */
export function missedEmails({ emails }: Store, { to, challengeId, after }: EmailQuery): string[] {
  if (to === undefined && challengeId === undefined) return [];
  const newest = emails.list({ after, newestFirst: true, limit: SEARCHED }).reverse();
  if (newest.length === 0) {
    const none = after ? `No mail has followed email ${after}.` : "No mail has been sent.";
    return [`${none} A challenge sends none by itself: call /challenge/send-email.`];
  }
  return newest
    .filter(
      (row) =>
        (to ?? row.to).toLowerCase() !== row.to.toLowerCase() ||
        (challengeId ?? row.challengeId) !== row.challengeId,
    )
    .slice(-SHOWN)
    .map((row) => `Email ${row.id} went to ${quoted(row.to)}, about challenge ${row.challengeId}.`);
}
