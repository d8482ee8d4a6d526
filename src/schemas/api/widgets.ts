import * as z from "zod";
import { emailTextSchema, jurisdictionSchema, nameSchema, redirectUrlSchema } from "../primitives.js";
import { platformAgeSignalSchema } from "../signal.js";
import { ageClaimFields } from "./age-gate.js";
import { subjectSchema } from "./verifications.js";

export const skipFields = {
  skipDataNotices: z.boolean().optional(),
  skipVerification: z.boolean().optional(),
  skipPermissions: z.boolean().optional(),
  skipPreferences: z.boolean().optional(),
};

const optionFields = { redirectUrl: redirectUrlSchema.optional(), skipSteps: z.boolean().optional() };

/** k-ID's own explorer sends `subject`, `locale` and `options.skipSteps`; they change nothing here. */
const commonFields = {
  subject: subjectSchema.optional(),
  locale: nameSchema.optional(),
  options: z.strictObject(optionFields).optional(),
};

export const ageGateWidgetRequestSchema = z.strictObject({
  jurisdiction: jurisdictionSchema,
  kuid: nameSchema.optional(),
  platformAgeSignal: platformAgeSignalSchema.optional(),
  ...commonFields,
});
export type AgeGateWidgetRequest = z.infer<typeof ageGateWidgetRequestSchema>;

export const e2eWidgetRequestSchema = ageGateWidgetRequestSchema.extend({
  ...ageClaimFields,
  options: z.strictObject({ ...optionFields, ...skipFields }).optional(),
  flags: z.strictObject(skipFields).optional(),
});
export type E2eWidgetRequest = z.infer<typeof e2eWidgetRequestSchema>;

export const noticesWidgetRequestSchema = z.strictObject({
  jurisdiction: jurisdictionSchema,
  sessionId: nameSchema.optional(),
  ...commonFields,
});
export type NoticesWidgetRequest = z.infer<typeof noticesWidgetRequestSchema>;

export const managePermissionsWidgetRequestSchema = z.strictObject({
  sessionId: nameSchema,
  email: emailTextSchema,
  ...commonFields,
});
export type ManagePermissionsWidgetRequest = z.infer<typeof managePermissionsWidgetRequestSchema>;

export const widgetLinkSchema = z.strictObject({ id: z.string(), url: z.string() });
export type WidgetLink = z.infer<typeof widgetLinkSchema>;

export const widgetStatusRequestSchema = z.strictObject({ widgetId: nameSchema });
export type WidgetStatusRequest = z.infer<typeof widgetStatusRequestSchema>;

export const widgetStatusSchema = z.strictObject({
  status: z.enum(["PENDING", "IN_CHALLENGE", "PASS", "FAILED", "PROHIBITED", "EXPIRED", "NOT_FOUND"]),
  sessionId: z.string().optional(),
});
export type WidgetStatus = z.infer<typeof widgetStatusSchema>;

/** How a widget ended, as its page tells the browser. */
export interface WidgetResult {
  readonly status: "PASS" | "FAIL" | "PROHIBITED";
  readonly sessionId?: string | undefined;
  readonly challengeId?: string | undefined;
}
