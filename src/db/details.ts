// The shapes of the JSON columns. A file's rows are checked against them when it is opened.
import * as z from "zod";
import { skipFields } from "../schemas/api/widgets.js";
import { attemptSchema } from "../schemas/delivery.js";
import { dateOfBirthSchema, instantSchema, redirectUrlSchema } from "../schemas/primitives.js";
import { ageVerificationSchema } from "../schemas/session.js";
import { platformAgeSignalSchema } from "../schemas/signal.js";
import { facialAgeEstimationSchema, verificationMethodSchema } from "../schemas/verification.js";

/** A verified age on its way into a session. */
const ageProofSchema = z.object({
  ageVerification: ageVerificationSchema,
  verificationId: z.string().optional(),
});
export type AgeProof = z.infer<typeof ageProofSchema>;

const widgetSkipsSchema = z.object(skipFields);
export type WidgetSkips = z.infer<typeof widgetSkipsSchema>;

/** What only some kinds of challenge have. */
export const challengeDetailsSchema = z.object({
  requestedPermissions: z.array(z.string()).readonly().optional(),
  requestedProductIds: z.array(z.int()).readonly().optional(),
  scenarioId: z.string().optional(),
  /** From a verified signal that came with the check. */
  proof: ageProofSchema.optional(),
  /** The deadline, on the mock's clock. */
  expiresAt: z.int().min(0).max(Date.UTC(10_000)).optional(),
  /** What an invited parent is told that the player is called. */
  playerName: z.string().optional(),
  /** The last address that it was mailed to. */
  emailedTo: z.string().optional(),
  /** The parts of the consent form that the widget which made it leaves out. */
  skips: widgetSkipsSchema.optional(),
});
export type ChallengeDetails = z.infer<typeof challengeDetailsSchema>;

const methodsSchema = z.array(verificationMethodSchema).readonly();

/** What a verification's page needs. */
export const verificationDetailsSchema = z.object({
  methods: methodsSchema,
  /** Those of `methods` that are offered only after another gave no age. */
  fallbacks: methodsSchema.optional(),
  /** One entry for each attempt used. */
  attempts: methodsSchema,
  /** Methods that were disabled for fraud. */
  disabled: methodsSchema,
  /** The criterion was given as a number, and not as a category. */
  isExactCriterion: z.boolean().optional(),
  redirectUrl: redirectUrlSchema.optional(),
  facialAgeEstimation: facialAgeEstimationSchema.optional(),
});
export type VerificationDetails = z.infer<typeof verificationDetailsSchema>;

export const widgetKindSchema = z.enum(["age-gate", "e2e", "direct-notices", "manage-permissions"]);
export type WidgetKind = z.infer<typeof widgetKindSchema>;

export const widgetOutcomeSchema = z.enum(["PASS", "FAIL", "PROHIBITED"]);

/** What a widget was opened with, and how far it has come. */
export const widgetDetailsSchema = z.object({
  redirectUrl: redirectUrlSchema.optional(),
  kuid: z.string().optional(),
  platformAgeSignal: platformAgeSignalSchema.optional(),
  /** Given by the caller, or entered at the gate. */
  dateOfBirth: dateOfBirthSchema.optional(),
  skips: widgetSkipsSchema.optional(),
  /** The gate is done, and the player has yet to accept the data notices. */
  noticesDue: z.boolean().optional(),
  /** An adult passed the check before consent on this device. */
  adultChecked: z.boolean().optional(),
  /** The parent who manages the session's permissions. */
  email: z.string().optional(),
});
export type WidgetDetails = z.infer<typeof widgetDetailsSchema>;

export const storedAttemptSchema = attemptSchema.extend({
  at: instantSchema,
  headers: z.record(z.string(), z.string()),
});
