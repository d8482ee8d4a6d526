import * as z from "zod";
import { statusSchema } from "./challenge.js";
import { ageSchema } from "./primitives.js";
import { ageCategorySchema } from "./session.js";

export const verificationMethodSchema = z.enum([
  "id-document",
  "age-estimation-scan",
  "credit-card",
  "email-estimation",
  "age-key",
  "age-attestation",
  "social-security-number",
  "connect-id",
  "singpass",
  "korean-real-name",
  "privy",
  "cpf",
]);
export type VerificationMethod = z.infer<typeof verificationMethodSchema>;

export const appealMethodSchema = verificationMethodSchema.extract(["id-document", "age-attestation"]);
export const trustedAdultMethodSchema = verificationMethodSchema.exclude(["age-attestation"]);

/** k-ID's test method also takes `age-estimation`, which no page produces. */
export const reportedMethodSchema = z.enum([...verificationMethodSchema.options, "age-estimation"]);
export type ReportedMethod = z.infer<typeof reportedMethodSchema>;

export const failureReasonSchema = z.enum([
  "age-criteria-not-met",
  "max-attempts-exceeded",
  "fraudulent-activity-detected",
]);

export const revocationReasonSchema = z.enum(["fraudulent-activity-detected", "provider-reported-error"]);
export type RevocationReason = z.infer<typeof revocationReasonSchema>;

export const ageRangeSchema = z.strictObject({ low: ageSchema, high: ageSchema });
export type AgeRange = z.infer<typeof ageRangeSchema>;

export const facialAgeEstimationSchema = z.strictObject({
  passIfOver: ageSchema.optional().describe("An estimate passes from this age."),
  failIfUnder: ageSchema.optional().describe("An estimate fails below this age."),
});
export type FacialAgeEstimation = z.infer<typeof facialAgeEstimationSchema>;

export const verificationResultSchema = z.strictObject({
  id: z.string(),
  status: statusSchema,
  failureReason: failureReasonSchema.optional(),
  method: reportedMethodSchema.optional(),
  age: ageRangeSchema.optional(),
  ageCategory: ageCategorySchema.optional(),
  dob: z.string().optional(),
});
export type VerificationResult = z.infer<typeof verificationResultSchema>;

/** What a finished verification found. */
export const findingSchema = verificationResultSchema.omit({ id: true, status: true });
export type Finding = z.infer<typeof findingSchema>;
