import * as z from "zod";
import { LIMITS } from "../lib/limits.js";
import { nameSchema, productIdSchema } from "./primitives.js";

export const faultInputSchema = z.strictObject({
  path: nameSchema
    .optional()
    .describe("A fault of API calls: the full path, such as `/api/v1/age-gate/check`."),
  status: z.int().min(400).max(599).optional().describe("Answer with this status, and do nothing."),
  drop: z.boolean().optional().describe("Close the connection with no answer, and do nothing."),
  webhook: z.enum(["duplicate", "drop", "delay"]).optional().describe("A fault of deliveries."),
  productId: productIdSchema
    .optional()
    .describe("Only this recipient's deliveries, or this key's product's calls."),
  delayMs: z
    .int()
    .min(0)
    .max(LIMITS.waitMs)
    .optional()
    .describe("Wait first. For a delayed webhook: default 5000."),
  times: z.int().min(1).optional().describe("How many more times it applies. Default: until it is deleted."),
});
export type FaultInput = z.infer<typeof faultInputSchema>;

export const faultSchema = z.strictObject({ id: z.int(), ...faultInputSchema.shape });
export type Fault = z.infer<typeof faultSchema>;

export type WebhookFault = Pick<Fault, "webhook" | "delayMs">;
