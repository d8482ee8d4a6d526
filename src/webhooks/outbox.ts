import type { DeliveryRow } from "../db/tables.js";
import { LIMITS } from "../lib/limits.js";
import { invalidInput, type Refusal } from "../lib/refusal.js";
import type { EventContext, OutgoingEvent } from "../quirks/quirk.js";
import { type Endpoint, endpointOf } from "../rules/webhooks/endpoints.js";
import { type Ownership, recipientsOf } from "../rules/webhooks/recipients.js";
import type { Status } from "../schemas/challenge.js";
import type { Delivery } from "../schemas/delivery.js";
import { EVENT_DATA, type EventData, type EventType, type WebhookEvent } from "../schemas/events.js";
import type { Mode } from "../schemas/primitives.js";
import { type QuirkName, quirkNamesIn } from "../schemas/quirks.js";
import type { Product } from "../schemas/seed.js";
import type { World } from "../world/world.js";
import { presentAttempt } from "./attempt-log.js";
import type { Signer } from "./failure-causes.js";
import { noteEndpointGuesses, noteEventGuesses } from "./guesses.js";
import type { WebhookRequest } from "./sender.js";

/** Finished deliveries are pruned once in this many, to keep the cost off most calls. */
const PRUNE_EVERY = 1_000;

/** The challenge, session or verification that an event is about. */
export interface Subject extends Ownership {
  readonly id: string;
  readonly mode: Mode;
  /** Events that share a subject, a session or a player reach a recipient in order. */
  readonly sessionId?: string | null;
  readonly kuid?: string | null;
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
  subject: Omit<Subject, keyof Ownership>,
): Omit<DeliveryRow, "id"> {
  const endpoint = endpointOf(recipient, subject.mode, world.settings);
  const { id, kuid, challengeId, status } = event.data as Partial<
    Record<string, string> & { status: Status }
  >;
  return {
    productId: recipient.id,
    eventType: event.eventType,
    subjectId: id ?? kuid ?? challengeId ?? null,
    status: status ?? null,
    mode: subject.mode,
    orderKey: subject.id,
    sessionId: subject.sessionId ?? null,
    kuid: subject.kuid ?? null,
    twinId: null,
    lastEndpoint: null,
    body: JSON.stringify(event),
    state: endpoint.url === null ? "captured" : "pending",
    tries: 0,
    attempts: [],
    quirks: null,
    sequence: world.store.nextSequence(),
    createdAt: world.clock.now(),
    ...endpoint,
  };
}

export function storeDelivery(world: World, values: Omit<DeliveryRow, "id">): DeliveryRow {
  const { deliveries } = world.store;
  const row = deliveries.insert(values);
  if (row.id % PRUNE_EVERY === 0) {
    deliveries.prune(LIMITS.finishedDeliveries, { state: ["delivered", "failed", "captured"] });
  }
  noteEndpointGuesses(world, row);
  world.announce("deliveries");
  return row;
}

function storeEvent(world: World, subject: Subject, { eventType, data, quirks }: OutgoingEvent): void {
  let twinId: number | null = null;
  for (const { productId, extraFields } of recipientsOf(subject)) {
    // A saved database can name an initiator that was deleted.
    const recipient = world.catalog.findProduct(productId);
    if (!recipient) continue;
    const values = newDelivery(world, recipient, { eventType, data: { ...data, ...extraFields } }, subject);
    const row: DeliveryRow = storeDelivery(world, {
      ...values,
      twinId,
      quirks: quirks.length > 0 ? quirkNamesIn(quirks) : null,
    });
    noteEventGuesses(world, subject, row, data);
    twinId = row.id;
  }
}

function quirkContextOf(world: World): EventContext {
  return {
    memory: world.quirks.memory,
    now: world.clock.now(),
    openingsOf: (id) =>
      world.store.deliveries.findBy("subjectId", id).filter(({ status }) => status === "IN_PROGRESS"),
    isNewSession: (id) => world.hasAnnounced(`session:${id}`),
    afterCommit: (action) => world.afterCommit(action),
  };
}

/** Writes an event for each of its recipients, in the transaction of the change that it reports. */
export function emit<Type extends EventType>(
  world: World,
  subject: Subject,
  eventType: Type,
  data: EventData<Type>,
): void {
  EVENT_DATA[eventType].parse(data);
  const event = { eventType, data, quirks: [] };
  if (world.quirks.isEmpty) storeEvent(world, subject, event);
  else world.quirks.alterEvent(event, quirkContextOf(world), (each) => storeEvent(world, subject, each));
}

/** Names a quirk that has touched the sending of a delivery. */
export function markDelivery({ store }: World, id: number, name: QuirkName): void {
  const row = store.deliveries.find(id);
  if (row) store.deliveries.update(row, { quirks: quirkNamesIn([...(row.quirks ?? []), name]) });
}

/** The other half of a pair. The second half names the first, which it directly follows. */
export function twinOf({ store }: World, row: DeliveryRow): DeliveryRow | undefined {
  if (row.twinId !== null) return store.deliveries.find(row.twinId);
  const next = store.deliveries.find(row.id + 1);
  return next?.twinId === row.id ? next : undefined;
}

function signerOf(
  world: World,
  { productId, mode }: Pick<DeliveryRow, "productId" | "mode">,
  used: Endpoint,
): Signer {
  const others = world.catalog.products.filter((product) => {
    const { url, secret } = endpointOf(product, mode, world.settings);
    return product.id !== productId && url === used.url && secret !== used.secret;
  });
  return { productId, hasSecret: used.secret !== null, othersAtUrl: others.map(({ id }) => id) };
}

/** The product's present URL and secret win, so that correcting them mends retries and replays. */
export function requestOf(world: World, row: Omit<DeliveryRow, "id">): WebhookRequest | undefined {
  const product = world.catalog.findProduct(row.productId);
  const present = row.lastEndpoint ?? (product ? endpointOf(product, row.mode, world.settings) : row);
  const url = present.url ?? row.url;
  if (url === null) return undefined;
  const endpoint = { url, secret: present.secret };
  return {
    eventType: row.eventType,
    body: row.body,
    signer: () => signerOf(world, row, endpoint),
    ...endpoint,
  };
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
    quirks: row.quirks ? [...row.quirks] : undefined,
  };
}
