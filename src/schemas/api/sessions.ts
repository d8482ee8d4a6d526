import * as z from "zod";
import { challengeSchema } from "../challenge.js";
import { jurisdictionSchema, listOf, nameSchema, redirectUrlSchema } from "../primitives.js";
import { sessionSchema } from "../session.js";
import { platformAgeSignalSchema } from "../signal.js";
import { facialAgeEstimationSchema } from "../verification.js";

export const getSessionRequestSchema = z.strictObject({
  sessionId: nameSchema.optional(),
  kuid: nameSchema.optional(),
  etag: nameSchema.optional().describe("When it matches, the answer is 304 with no body."),
});
export type GetSessionRequest = z.infer<typeof getSessionRequestSchema>;

export const getSessionResponseSchema = z.union([
  sessionSchema,
  z
    .strictObject({ session: sessionSchema, status: z.literal("PASS") })
    .describe("Only with `wrapSessionGet`."),
]);
export type GetSessionResponse = z.infer<typeof getSessionResponseSchema>;

export const upgradeSessionRequestSchema = z.strictObject({
  sessionId: nameSchema,
  requestedPermissions: listOf(z.strictObject({ name: nameSchema })).min(1),
  platformAgeSignal: platformAgeSignalSchema.optional(),
  options: z
    .strictObject({
      redirectUrl: redirectUrlSchema.optional(),
      facialAgeEstimation: facialAgeEstimationSchema.optional(),
    })
    .optional(),
});
export type UpgradeSessionRequest = z.infer<typeof upgradeSessionRequestSchema>;

export const sessionChangeResponseSchema = z.strictObject({
  status: z.enum(["PASS", "CHALLENGE"]),
  session: sessionSchema,
  challenge: challengeSchema.optional(),
});
export type SessionChangeResponse = z.infer<typeof sessionChangeResponseSchema>;

export const setGuardianPermissionsRequestSchema = z.strictObject({
  sessionId: nameSchema,
  enabledPermissions: listOf(nameSchema).describe(
    "Replaces the set of guardian-managed permissions that are on.",
  ),
});
export type SetGuardianPermissionsRequest = z.infer<typeof setGuardianPermissionsRequestSchema>;

export const updateJurisdictionRequestSchema = z.strictObject({
  sessionId: nameSchema,
  jurisdiction: jurisdictionSchema,
});
export type UpdateJurisdictionRequest = z.infer<typeof updateJurisdictionRequestSchema>;

export const sessionIdRequestSchema = z.strictObject({ sessionId: nameSchema });
export type SessionIdRequest = z.infer<typeof sessionIdRequestSchema>;
