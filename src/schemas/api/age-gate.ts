import * as z from "zod";
import { challengeSchema } from "../challenge.js";
import {
  ageSchema,
  dateOfBirthSchema,
  jurisdictionSchema,
  nameSchema,
  redirectUrlSchema,
} from "../primitives.js";
import { ageCategorySchema, ageStatusSchema, permissionSchema, sessionSchema } from "../session.js";
import { platformAgeSignalSchema, signalQuerySchema } from "../signal.js";

export const ageCollectionMethodSchema = z.enum(["date-of-birth", "age-slider", "platform-account"]);
export type AgeCollectionMethod = z.infer<typeof ageCollectionMethodSchema>;

export const ageClaimFields = { dateOfBirth: dateOfBirthSchema.optional(), age: ageSchema.optional() };

export const requirementsRequestSchema = z.strictObject({
  jurisdiction: jurisdictionSchema,
  ...signalQuerySchema.shape,
});
export type RequirementsRequest = z.infer<typeof requirementsRequestSchema>;

export const requirementsSchema = z.strictObject({
  shouldDisplay: z.boolean(),
  ageAssuranceRequired: z.boolean(),
  digitalConsentAge: z.int(),
  civilAge: z.int(),
  minimumAge: z.int(),
  approvedAgeCollectionMethods: z.array(ageCollectionMethodSchema),
  permissions: z.array(z.strictObject({ name: z.string(), verifiedAgeThreshold: z.int() })).optional(),
});
export type Requirements = z.infer<typeof requirementsSchema>;

export const ageGateCheckRequestSchema = z.strictObject({
  jurisdiction: jurisdictionSchema,
  ...ageClaimFields,
  kuid: nameSchema.optional(),
  platformAgeSignal: platformAgeSignalSchema.optional(),
  options: z
    .strictObject({
      playerAgeAssurance: z.strictObject({ redirectUrl: redirectUrlSchema.optional() }).optional(),
    })
    .optional(),
});
export type AgeGateCheckRequest = z.infer<typeof ageGateCheckRequestSchema>;

export const challengeAnswerSchema = z.strictObject({
  status: z.literal("CHALLENGE"),
  challenge: challengeSchema,
});
export type ChallengeAnswer = z.infer<typeof challengeAnswerSchema>;

export const ageGateCheckResponseSchema = z.discriminatedUnion("status", [
  challengeAnswerSchema,
  z.strictObject({ status: z.literal("PASS"), session: sessionSchema }),
  z.strictObject({ status: z.literal("PROHIBITED") }),
]);
export type AgeGateCheckResponse = z.infer<typeof ageGateCheckResponseSchema>;

export const ageCategoryRequestSchema = z.strictObject({
  jurisdiction: jurisdictionSchema,
  ...ageClaimFields,
});
export type AgeCategoryRequest = z.infer<typeof ageCategoryRequestSchema>;

export const ageCategoryResponseSchema = z.strictObject({ ageCategory: ageCategorySchema });
export type AgeCategoryResponse = z.infer<typeof ageCategoryResponseSchema>;

export const defaultPermissionsRequestSchema = z.strictObject({
  ...ageCategoryRequestSchema.shape,
  ...signalQuerySchema.shape,
});
export type DefaultPermissionsRequest = z.infer<typeof defaultPermissionsRequestSchema>;

export const defaultPermissionsSchema = z.strictObject({
  requiresParentConsentForDataProcessing: z.boolean(),
  permissions: z.array(permissionSchema),
  ageStatus: ageStatusSchema,
  ageCategory: ageCategorySchema,
});
export type DefaultPermissions = z.infer<typeof defaultPermissionsSchema>;

export const platformAgeRangeRequestSchema = z.strictObject({
  jurisdiction: jurisdictionSchema,
  platform: z.strictObject({ name: nameSchema.optional(), category: nameSchema.optional() }),
});
export type PlatformAgeRangeRequest = z.infer<typeof platformAgeRangeRequestSchema>;

export const platformAgeRangeSchema = z.strictObject({ ageLow: z.int(), ageHigh: z.int() });
export type PlatformAgeRange = z.infer<typeof platformAgeRangeSchema>;
