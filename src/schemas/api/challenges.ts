import * as z from "zod";
import { finalStatusSchema, statusSchema } from "../challenge.js";
import {
  ageSchema,
  emailTextSchema,
  jurisdictionSchema,
  listOf,
  nameSchema,
  productIdSchema,
} from "../primitives.js";
import { ageClaimFields } from "./age-gate.js";

export const challengeIdRequestSchema = z.strictObject({ challengeId: nameSchema });
export type ChallengeIdRequest = z.infer<typeof challengeIdRequestSchema>;

export const challengeStatusSchema = z.strictObject({
  id: z.string(),
  status: statusSchema,
  sessionId: z.string().optional(),
  approverEmail: z.string().optional(),
  dob: z.string().optional(),
});
export type ChallengeStatus = z.infer<typeof challengeStatusSchema>;

export const awaitChallengeRequestSchema = z.strictObject({
  challengeId: nameSchema,
  timeout: z.int().min(0).max(180).optional().describe("Seconds to wait. Default: 0."),
});
export type AwaitChallengeRequest = z.infer<typeof awaitChallengeRequestSchema>;

export const awaitChallengeResponseSchema = z.strictObject({
  status: z.enum(["PASS", "FAIL", "POLL_TIMEOUT"]),
  sessionId: z.string().optional(),
  approverEmail: z.string().optional(),
});
export type AwaitChallengeResponse = z.infer<typeof awaitChallengeResponseSchema>;

export const sendEmailRequestSchema = z.strictObject({
  challengeId: nameSchema,
  email: emailTextSchema
    .optional()
    .describe("Default: the player's last approver. For age assurance, the player's own."),
  locale: nameSchema.optional(),
});
export type SendEmailRequest = z.infer<typeof sendEmailRequestSchema>;

export const generateOtpResponseSchema = z.strictObject({ otp: z.string(), expiresAt: z.string() });
export type GenerateOtpResponse = z.infer<typeof generateOtpResponseSchema>;

export const createBulkRequestSchema = z.strictObject({
  jurisdiction: jurisdictionSchema,
  requestedProductIds: listOf(productIdSchema).min(1),
  kuid: nameSchema.optional(),
  ...ageClaimFields,
});
export type CreateBulkRequest = z.infer<typeof createBulkRequestSchema>;

export const createCustomChallengeRequestSchema = z.strictObject({
  scenarioId: nameSchema,
  jurisdiction: jurisdictionSchema,
});
export type CreateCustomChallengeRequest = z.infer<typeof createCustomChallengeRequestSchema>;

export const createCustomChallengeResponseSchema = z.strictObject({
  challengeId: z.string(),
  longUrl: z.string(),
});
export type CreateCustomChallengeResponse = z.infer<typeof createCustomChallengeResponseSchema>;

export const setChallengeStatusRequestSchema = z.strictObject({
  challengeId: nameSchema,
  status: finalStatusSchema,
  age: ageSchema,
  jurisdiction: jurisdictionSchema,
  approverEmail: emailTextSchema.optional(),
});
export type SetChallengeStatusRequest = z.infer<typeof setChallengeStatusRequestSchema>;
