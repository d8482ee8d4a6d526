import * as z from "zod";
import { deliverySchema } from "../../../src/schemas/delivery.js";
import { EVENT_DATA, EVENT_TYPES, type EventType, type WebhookEvent } from "../../../src/schemas/events.js";
import { EVENT_NOTES, isPairable } from "../event-notes.js";
import { evidenceLine } from "../evidence.js";
import type { JsonSchema } from "../json-schema.js";
import { paragraphs } from "../markdown.js";
import { COMPONENT_PATH, type Components, pascalCase } from "./components.js";
import type { Examples } from "./recorded-examples.js";

const EVENTS = EVENT_TYPES.map((type) => {
  const body = z.strictObject({ eventType: z.literal(type), data: EVENT_DATA[type] });
  return {
    type,
    name: pascalCase(type),
    body,
    delivery: deliverySchema.extend({ eventType: z.literal(type), body }),
  };
});

export const EVENT_SCHEMA_NAMES = EVENTS.flatMap(({ name, body, delivery }): [z.ZodType, string][] => [
  [body, `${name}Event`],
  [delivery, `${name}Delivery`],
]);

/** A delivery whose `eventType` tells the type of its `body.data`. */
export const typedDeliverySchema = z.xor(EVENTS.map(({ delivery }) => delivery)).meta({
  discriminator: {
    propertyName: "eventType",
    mapping: Object.fromEntries(EVENTS.map(({ type, name }) => [type, `${COMPONENT_PATH}${name}Delivery`])),
  },
});

const PAIRING =
  "**Paired.** When an Account System Product began the challenge or session, the event goes out twice. That product's copy has `onBehalfOfProductId`, and the target's has `initiatedByProductId`. `productId` is the target in both. The mock assumes that each copy is signed with its recipient's secret.";

const RESPONSES = {
  200: { description: "Taken. Only 200 counts as success; 204 does not." },
  default: { description: "Any other status, or no answer in time, is a failed attempt." },
};

function header(name: string, required: boolean, description: string, schema: JsonSchema): object {
  return { name, in: "header", required, description, schema: { type: "string", ...schema } };
}

function headersOf(type: EventType): object[] {
  return [
    header("X-Event-Type", true, "The same as the body's `eventType`.", { const: type }),
    header("X-Signature-Timestamp", false, "Unix seconds. Sent when the product has a webhook secret.", {
      pattern: "^[0-9]+$",
    }),
    header(
      "X-Signature-Hmac-Sha256",
      false,
      "HMAC-SHA256, in lower-case hex and keyed with the webhook secret, of the timestamp followed by the exact bytes of the body.",
      { pattern: "^[0-9a-f]{64}$" },
    ),
  ];
}

function roleOf({ data }: WebhookEvent): readonly [name: string, summary: string] {
  if ("onBehalfOfProductId" in data) return ["accountSystem", "The Account System Product's half of a pair"];
  if ("initiatedByProductId" in data) return ["target", "The target's half of a pair"];
  return ["own", "A product's own event"];
}

function examplesOf(type: EventType, events: readonly WebhookEvent[]): Examples {
  const examples: Record<string, Examples[string]> = {};
  for (const value of events.filter(({ eventType }) => eventType === type)) {
    const [name, summary] = roleOf(value);
    examples[name] ??= { summary, value };
  }
  if (Object.keys(examples).length === 0)
    throw new Error(`No ${type} was recorded. Provoke one in recordEvents.`);
  return examples;
}

function webhookOf(
  components: Components,
  { type, name, body }: (typeof EVENTS)[number],
  events: readonly WebhookEvent[],
): object {
  const { summary, description, evidence, deprecated } = EVENT_NOTES[type];
  return {
    operationId: `on${name}`,
    summary: summary.replaceAll("`", ""),
    description: paragraphs(description, isPairable(type) && PAIRING, evidenceLine(evidence)),
    deprecated,
    security: [],
    "x-evidence": evidence,
    parameters: headersOf(type),
    requestBody: {
      required: true,
      content: {
        "application/json": {
          schema: components.reference(body, "answer"),
          examples: examplesOf(type, events),
        },
      },
    },
    responses: RESPONSES,
  };
}

/** The requests that the mock sends to a product's receiver. */
export function webhooksOf(components: Components, events: readonly WebhookEvent[]): Record<string, object> {
  return Object.fromEntries(
    EVENTS.map((event) => [event.type, { post: webhookOf(components, event, events) }]),
  );
}
