import * as z from "zod";
import { LIMITS } from "../lib/limits.js";
import { EVENT_TYPES, type EventType, type WebhookEvent } from "./events.js";
import { modeSchema } from "./primitives.js";
import { appliedQuirksSchema } from "./quirks.js";

export const deliveryStateSchema = z.enum(["pending", "delivered", "failed", "captured"]);
export type DeliveryState = z.infer<typeof deliveryStateSchema>;

export const eventTypeSchema = z.enum(EVENT_TYPES);

export const attemptSchema = z.strictObject({
  at: z.string().describe("On the mock's clock."),
  status: z.int().optional().describe("The receiver's status, if it answered."),
  error: z.string().optional().describe("Why the attempt failed, with a hint for the usual causes."),
  responseBody: z.string().optional().describe("If it failed: the first KiB of the receiver's answer."),
  location: z.string().optional().describe("Where the receiver redirected to."),
  durationMs: z.number(),
});
export type Attempt = z.infer<typeof attemptSchema>;

export const deliverySchema = z.strictObject({
  id: z.int(),
  productId: z.int().describe("The recipient."),
  eventType: eventTypeSchema,
  url: z.string().optional(),
  body: z.strictObject({ eventType: eventTypeSchema, data: z.record(z.string(), z.unknown()) }),
  state: deliveryStateSchema,
  attempts: z.array(attemptSchema),
  quirks: appliedQuirksSchema,
});
export type Delivery<Type extends EventType = EventType> = Omit<
  z.infer<typeof deliverySchema>,
  "eventType" | "body"
> & {
  eventType: Type;
  body: WebhookEvent<Type>;
};

/** Below a test runner's usual 5 seconds, so that the test fails with the mock's explanation. */
export const SETTLE_TIMEOUT_MS = 4_000;

export const settleOptionsSchema = z.strictObject({
  timeoutMs: z.int().min(0).max(LIMITS.waitMs).optional().describe(`Default: ${SETTLE_TIMEOUT_MS}.`),
});
export type SettleOptions = z.input<typeof settleOptionsSchema>;

export const settlementSchema = z.strictObject({
  failures: z.array(deliverySchema).describe("The deliveries whose last attempt failed."),
  refusedCalls: z
    .array(z.string())
    .optional()
    .describe("Only if the last API calls were refused for their key or their URL: why."),
});
export interface Settlement {
  failures: Delivery[];
  refusedCalls?: string[];
}

export const receiverTestOptionsSchema = z.strictObject({
  mode: modeSchema.default("test").describe("`live` tests the product's `webhook.liveUrl`."),
});
export type ReceiverTestOptions = z.input<typeof receiverTestOptionsSchema>;

export const receiverVerdictSchema = z.strictObject({
  ok: z
    .boolean()
    .describe("The receiver took the good event and, given a secret, refused the forged one with 401."),
  message: z.string(),
  acceptedValid: z.boolean(),
  refusedForged: z.boolean().optional().describe("Absent when the product has no secret."),
  valid: attemptSchema,
  forged: attemptSchema.optional(),
});
export type ReceiverVerdict = z.infer<typeof receiverVerdictSchema>;
