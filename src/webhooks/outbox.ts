import type { DeliveryRow } from "../db/tables.js";
import { LIMITS } from "../lib/limits.js";
import { invalidInput, type Refusal } from "../lib/refusal.js";
import { type Ownership, recipientsOf } from "../rules/recipients.js";
import type { Delivery } from "../schemas/delivery.js";
import { EVENT_DATA, type EventData, type EventType, type WebhookEvent } from "../schemas/events.js";
import type { Product } from "../schemas/seed.js";
import type { World } from "../world/world.js";
import { presentAttempt } from "./attempt.js";

/** Finished deliveries are pruned once in this many, to keep the cost off most calls. */
const PRUNE_EVERY = 1_000;

/** The challenge, session or verification that an event is about. */
export interface Subject extends Ownership {
  readonly id: string;
}

interface Endpoint {
  readonly url: string | null;
  readonly secret: string | null;
}

export function endpointOf(world: World, product: Product): Endpoint {
  return {
    url: product.webhook.url ?? world.settings.webhookUrl ?? null,
    secret: product.webhook.secret ?? null,
  };
}

export function noEndpoint(productId: number, purpose: string): Refusal {
  return invalidInput(
    `Product ${productId} has no webhook URL to ${purpose}. Set its webhook.url, or start with --webhook-url.`,
  );
}

export function newDelivery(
  world: World,
  recipient: Product,
  event: { eventType: EventType; data: object },
  orderKey: string,
): Omit<DeliveryRow, "id"> {
  const endpoint = endpointOf(world, recipient);
  const { id, kuid, challengeId } = event.data as Partial<Record<string, string>>;
  return {
    ...endpoint,
    productId: recipient.id,
    eventType: event.eventType,
    subjectId: id ?? kuid ?? challengeId ?? null,
    orderKey,
    twinId: null,
    body: JSON.stringify(event),
    state: endpoint.url === null ? "captured" : "pending",
    tries: 0,
    attempts: [],
    createdAt: world.clock.now(),
  };
}

export function storeDelivery(world: World, values: Omit<DeliveryRow, "id">): DeliveryRow {
  const { deliveries } = world.store;
  const row = deliveries.insert(values);
  if (row.id % PRUNE_EVERY === 0) {
    deliveries.prune(LIMITS.finishedDeliveries, { state: ["delivered", "failed", "captured"] });
  }
  world.announce("deliveries");
  return row;
}

/** Writes an event for each of its recipients, in the transaction of the change that it reports. */
export function emit<Type extends EventType>(
  world: World,
  subject: Subject,
  eventType: Type,
  data: EventData<Type>,
): void {
  const [first, second] = recipientsOf(subject).flatMap(({ productId, extraFields }) => {
    // A saved database can name an initiator that was deleted.
    const recipient = world.catalog.findProduct(productId);
    if (!recipient) return [];
    const event = { eventType, data: { ...data, ...extraFields } };
    EVENT_DATA[eventType].parse(event.data);
    return [storeDelivery(world, newDelivery(world, recipient, event, subject.id))];
  });
  if (first && second) {
    world.store.deliveries.update(first, { twinId: second.id });
    world.store.deliveries.update(second, { twinId: first.id });
  }
}

export function presentDelivery(row: DeliveryRow): Delivery {
  return {
    id: row.id,
    productId: row.productId,
    eventType: row.eventType,
    url: row.url ?? undefined,
    body: JSON.parse(row.body) as WebhookEvent,
    state: row.state,
    attempts: row.attempts.map(presentAttempt),
  };
}
