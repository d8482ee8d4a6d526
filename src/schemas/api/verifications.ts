import * as z from "zod";
import { finalStatusSchema } from "../challenge.js";
import {
  ageSchema,
  dateOfBirthSchema,
  emailTextSchema,
  jurisdictionSchema,
  nameSchema,
  redirectUrlSchema,
} from "../primitives.js";
import { ageCategorySchema } from "../session.js";
import {
  ageRangeSchema,
  facialAgeEstimationSchema,
  failureReasonSchema,
  reportedMethodSchema,
} from "../verification.js";

export const subjectSchema = z.strictObject({
  email: emailTextSchema.optional(),
  id: nameSchema.optional(),
  claimedAge: ageSchema.optional(),
  claimedDateOfBirth: dateOfBirthSchema.optional(),
});

const criteriaSchema = z
  .strictObject({
    age: ageSchema.optional(),
    ageCategory: z.enum(["ADULT", "DIGITAL_YOUTH_OR_ADULT"]).optional(),
    minimumAge: ageSchema.optional().meta({ deprecated: true, description: "Use `age`." }),
  })
  .describe("Either `age` or `ageCategory`.");

export const startVerificationRequestSchema = z.strictObject({
  jurisdiction: jurisdictionSchema,
  criteria: criteriaSchema,
  subject: subjectSchema.optional(),
  locale: nameSchema.optional(),
  sessionId: nameSchema.optional().describe("This session then records a passed result."),
  options: z
    .strictObject({
      locale: nameSchema.optional(),
      redirectUrl: redirectUrlSchema.optional(),
      facialAgeEstimation: facialAgeEstimationSchema.optional(),
    })
    .optional(),
});

export const adultVerificationRequestSchema = startVerificationRequestSchema.partial({ criteria: true });
export const customVerificationRequestSchema = startVerificationRequestSchema.extend({
  scenarioId: nameSchema,
});
export type StartVerificationRequest = z.infer<typeof adultVerificationRequestSchema> & {
  scenarioId?: string;
};

export const startVerificationResponseSchema = z.strictObject({
  id: z.string(),
  url: z.string(),
  shortUrl: z.string(),
});
export type StartVerificationResponse = z.infer<typeof startVerificationResponseSchema>;

export const verificationStatusRequestSchema = z.strictObject({
  id: nameSchema,
  includeDob: z.boolean().optional(),
});
export type VerificationStatusRequest = z.infer<typeof verificationStatusRequestSchema>;

export const setVerificationStatusRequestSchema = z.strictObject({
  verificationId: nameSchema,
  status: finalStatusSchema,
  age: ageRangeSchema.optional(),
  ageCategory: ageCategorySchema.optional(),
  method: reportedMethodSchema.optional(),
  failureReason: failureReasonSchema.optional(),
});
export type SetVerificationStatusRequest = z.infer<typeof setVerificationStatusRequestSchema>;
