import * as z from "zod";
import { LIMITS } from "../lib/limits.js";
import { setVerificationStatusRequestSchema } from "./api/verifications.js";
import { challengeTypeSchema, finalStatusSchema, statusSchema } from "./challenge.js";
import { deliveryStateSchema, eventTypeSchema } from "./delivery.js";
import {
  ageSchema,
  dateOfBirthSchema,
  emailTextSchema,
  httpUrlSchema,
  instantSchema,
  listOf,
  modeSchema,
  nameSchema,
  productIdSchema,
  startTimeSchema,
  urlTextSchema,
} from "./primitives.js";
import { appliedQuirksSchema, quirkChoiceSchema } from "./quirks.js";
import { autoJurisdictionSchema, DEFAULT_AUTO_JURISDICTION, keyTextSchema, seedSchema } from "./seed.js";
import { sessionSchema } from "./session.js";
import { ageRangeSchema, revocationReasonSchema, verificationResultSchema } from "./verification.js";
import { warningSchema } from "./warning.js";

const limit = z.int().min(1).max(LIMITS.pageSize).default(1_000);

export const pageQuerySchema = z.strictObject({ limit, after: z.int().min(0).optional().describe("An id.") });
export type PageQuery = z.input<typeof pageQuerySchema>;

const waitingQuerySchema = pageQuerySchema.extend({
  waitFor: z.int().min(0).optional().describe("Hold the answer until this many match; 408 if they never do."),
  timeoutMs: z.int().min(0).max(LIMITS.waitMs).default(5_000),
});

export const deliveryQuerySchema = waitingQuerySchema.extend({
  productId: productIdSchema.optional().describe("The recipient."),
  eventType: eventTypeSchema.optional(),
  subjectId: nameSchema.optional().describe("The event's `data.id`, or else its `kuid` or `challengeId`."),
  status: statusSchema.exclude(["PENDING"]).optional().describe("The event's `data.status`."),
  state: deliveryStateSchema.optional(),
});
export type DeliveryQuery = z.input<typeof deliveryQuerySchema>;

export const emailQuerySchema = waitingQuerySchema.extend({
  to: urlTextSchema.optional().describe("In upper or lower case."),
  challengeId: nameSchema.optional(),
});
export type EmailQuery = z.input<typeof emailQuerySchema>;

export const emailSchema = z.strictObject({
  id: z.int(),
  to: z.string(),
  subject: z.string(),
  text: z.string(),
  html: z.string(),
  link: z.string(),
  productId: z.int(),
  challengeId: z.string(),
});
export type Email = z.infer<typeof emailSchema>;

/** For lists whose ids are text. */
export const namedPageQuerySchema = z.strictObject({
  limit,
  after: nameSchema.optional().describe("An id."),
});
export type NamedPageQuery = z.input<typeof namedPageQuerySchema>;

export const recordQuerySchema = namedPageQuerySchema.extend({ productId: productIdSchema.optional() });
export type RecordQuery = z.input<typeof recordQuerySchema>;

export const statusQuerySchema = recordQuerySchema.extend({ status: statusSchema.optional() });
export type StatusQuery = z.input<typeof statusQuerySchema>;

const ownership = { productId: z.int(), mode: modeSchema, initiatedByProductId: z.int().optional() };

export const challengeRecordSchema = z.strictObject({
  id: z.string(),
  ...ownership,
  type: challengeTypeSchema,
  status: statusSchema,
  jurisdiction: z.string(),
  dateOfBirth: z.string().optional(),
  sessionId: z.string().optional(),
  kuid: z.string().optional(),
  approverEmail: z.string().optional(),
});
export type ChallengeRecord = z.infer<typeof challengeRecordSchema>;

export const sessionRecordSchema = z.strictObject({ id: z.string(), ...ownership, ...sessionSchema.shape });
export type SessionRecord = z.infer<typeof sessionRecordSchema>;

export const playerRecordSchema = z.strictObject({
  kuid: z.string(),
  sessions: z.array(sessionRecordSchema),
});
export type PlayerRecord = z.infer<typeof playerRecordSchema>;

export const verificationRecordSchema = verificationResultSchema.extend({
  productId: z.int(),
  mode: modeSchema,
  jurisdiction: z.string(),
  requiredAge: z.int(),
  challengeId: z.string().optional(),
  revokedFor: revocationReasonSchema.optional(),
});
export type VerificationRecord = z.infer<typeof verificationRecordSchema>;

const preferencesSchema = z
  .record(nameSchema, z.union([z.number(), nameSchema], "must be a number or a string"))
  .optional()
  .describe("Answers to the product's preferences, by name.");

export const denialSchema = z.strictObject({
  open: z
    .boolean()
    .optional()
    .describe("Opens a pending challenge first, as a real parent must, which sends `IN_PROGRESS`."),
});
export type DenialInput = z.infer<typeof denialSchema>;

export const approvalSchema = denialSchema.extend({
  approverEmail: emailTextSchema.optional(),
  permissions: listOf(nameSchema)
    .optional()
    .describe("For every product. Default: all. `[]`: only essential ones."),
  productIds: listOf(productIdSchema).optional().describe("The bundled products to keep. Default: all."),
  dateOfBirth: dateOfBirthSchema.optional().describe("Corrects the claimed birth date."),
  preferences: preferencesSchema,
});
export type ApprovalInput = z.infer<typeof approvalSchema>;

export const parentChangeSchema = z.strictObject({
  enabled: listOf(nameSchema).describe("Replaces the set of guardian-managed permissions that are on."),
  preferences: preferencesSchema,
});
export type ParentChangeInput = z.infer<typeof parentChangeSchema>;

export const completionSchema = setVerificationStatusRequestSchema.omit({ verificationId: true }).extend({
  status: finalStatusSchema.optional().describe("Default: whatever the age earns, and `PASS` with no age."),
  age: z.union([ageSchema, ageRangeSchema], "must be an age, or an object with low and high").optional(),
  dateOfBirth: dateOfBirthSchema.optional(),
});
export type CompletionInput = z.infer<typeof completionSchema>;

export const revocationSchema = z.strictObject({
  reason: revocationReasonSchema.default("fraudulent-activity-detected"),
});
export type RevocationInput = z.input<typeof revocationSchema>;

export const revocationsSchema = z.strictObject({
  verifications: listOf(revocationSchema.extend({ id: nameSchema })).min(1),
});
export type RevocationsInput = z.input<typeof revocationsSchema>;

export const newApiKeySchema = z.strictObject({
  key: keyTextSchema.optional().describe("Default: a generated one."),
  name: nameSchema.optional(),
  mode: modeSchema.optional(),
});
export type NewApiKey = z.infer<typeof newApiKeySchema>;

/** The seed's fields that belong to no organization. */
export const seedSettingsSchema = seedSchema
  .pick({ wrapSessionGet: true })
  .extend({ autoJurisdiction: autoJurisdictionSchema.default(DEFAULT_AUTO_JURISDICTION) });
export type SeedSettings = z.infer<typeof seedSettingsSchema>;

export const settingsSchema = seedSettingsSchema.extend({
  quirks: quirkChoiceSchema.optional().describe("The quirks that are on. Absent while none is."),
});
export type Settings = z.infer<typeof settingsSchema>;

export const clockChangeSchema = z.strictObject({
  advanceSeconds: z.number().min(0).optional(),
  now: instantSchema.optional(),
  frozen: z.boolean().optional(),
});
export type ClockChange = z.infer<typeof clockChangeSchema>;

export const clockReadingSchema = z.strictObject({ now: z.string(), frozen: z.boolean() });
export type ClockReading = z.infer<typeof clockReadingSchema>;

export const journalRequestSchema = z.strictObject({
  id: z.int(),
  at: z.string(),
  method: z.string(),
  path: z.string(),
  query: z.string().optional(),
  productId: z.int().optional().describe("The key's product."),
  targetProductId: z.int().optional(),
  mode: modeSchema.optional(),
  body: z
    .unknown()
    .optional()
    .describe(
      "As JSON, or as text if it was malformed or cut short. Absent if the call was refused before it was read.",
    ),
  status: z.int().optional().describe("Absent if a fault dropped the connection."),
  response: z.unknown().optional(),
  cause: z
    .string()
    .optional()
    .describe("Why the call was refused or prohibited, where k-ID's body does not say."),
  warnings: z.array(warningSchema),
  quirks: appliedQuirksSchema,
});
export type JournalRequest = z.infer<typeof journalRequestSchema>;

export const journalWarningSchema = z.strictObject({
  id: z.int(),
  at: z.string(),
  ...warningSchema.shape,
  productId: z.int().optional(),
  requestId: z.int().optional(),
  deliveryId: z.int().optional(),
});
export type JournalWarning = z.infer<typeof journalWarningSchema>;

export const newSandboxSchema = z.strictObject({
  seed: seedSchema
    .optional()
    .describe(
      "Default: the server's organizations, products and keys as they are now, and its seed's players.",
    ),
  now: startTimeSchema.optional().describe("Starts its clock frozen there. Default: as the server started."),
  randomSeed: z.int().optional(),
  quirks: quirkChoiceSchema
    .optional()
    .describe("Its reset goes back to these. Default: the server's, as they are now."),
  webhookUrl: httpUrlSchema
    .optional()
    .describe("For each product that has no URL of its own. Default: `--webhook-url`."),
});
export type NewSandbox = z.input<typeof newSandboxSchema>;

export const sandboxSchema = z.strictObject({
  id: z.string(),
  url: z.string().describe("The base of its links, which follows `--public-url`."),
  directUrl: z.string().describe("The same on the origin that this call used."),
  apiUrl: z.string().describe("k-ID's API below `directUrl`."),
});
export type Sandbox = z.infer<typeof sandboxSchema>;

export const healthSchema = z.strictObject({ status: z.literal("ok") });
export type Health = z.infer<typeof healthSchema>;
