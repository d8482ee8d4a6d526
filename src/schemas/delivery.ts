import * as z from "zod";
import { EVENT_TYPES, type WebhookEvent } from "./events.js";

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
});
export type Delivery = Omit<z.infer<typeof deliverySchema>, "body"> & { body: WebhookEvent };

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
