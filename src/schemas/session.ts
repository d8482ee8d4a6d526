import * as z from "zod";

export const ageStatusSchema = z.enum(["DIGITAL_MINOR", "DIGITAL_YOUTH", "LEGAL_ADULT"]);
export type AgeStatus = z.infer<typeof ageStatusSchema>;

export const ageCategorySchema = z.enum(["digital-minor", "digital-youth", "adult"]);
export type AgeCategory = z.infer<typeof ageCategorySchema>;

/** Who says that a birth date is so. A `signalled` or `estimated` one is only derived from a range of ages. */
export const ageSourceSchema = z.enum(["claimed", "signalled", "estimated", "confirmed", "verified"]);
export type AgeSource = z.infer<typeof ageSourceSchema>;

const namesSchema = z.array(z.string()).readonly();

/** What people decided about a session's permissions. Everything else follows from today's age. */
export const choicesSchema = z.object({
  granted: namesSchema,
  withheld: namesSchema,
  /** Essential in another product of the same approval. */
  required: namesSchema,
  /** Turned on by the player: through an upgrade, or a verified age at the gate. */
  requested: namesSchema,
  /** Turned off by the player. */
  declined: namesSchema.optional(),
});
export type Choices = z.infer<typeof choicesSchema>;

/** A parent's answer to one of a product's preferences. */
export const answerSchema = z.object({ name: z.string(), value: z.union([z.string(), z.number()]) });
export type Answer = z.infer<typeof answerSchema>;

export const permissionSchema = z.strictObject({
  name: z.string(),
  enabled: z.boolean(),
  managedBy: z.enum(["PLAYER", "GUARDIAN", "PROHIBITED"]),
  verifiedAgeThreshold: z.int().optional(),
});
export type Permission = z.infer<typeof permissionSchema>;

const allowanceSchema = z.discriminatedUnion("type", [
  z.strictObject({ name: z.string(), type: z.literal("numerical"), numericalValue: z.number() }),
  z.strictObject({ name: z.string(), type: z.literal("selection"), selectionValue: z.string() }),
]);
export type Allowance = z.infer<typeof allowanceSchema>;

export const ageVerificationSchema = z.strictObject({
  verifiedAge: z.int(),
  verifiedAt: z.string(),
  platformName: z.string(),
  declarationType: z.string(),
});
export type AgeVerification = z.infer<typeof ageVerificationSchema>;

export const sessionSchema = z.strictObject({
  sessionId: z.string(),
  status: z.literal("ACTIVE"),
  etag: z.string(),
  jurisdiction: z.string(),
  dateOfBirth: z.string(),
  ageStatus: ageStatusSchema,
  ageCategory: ageCategorySchema,
  managedBy: z.enum(["PLAYER", "GUARDIAN"]),
  permissions: z.array(permissionSchema),
  allowances: z.array(allowanceSchema),
  hasApproverEmail: z.boolean(),
  kuid: z.string().optional().describe("The player's id across products, once an adult has consented."),
  ageVerification: ageVerificationSchema.optional(),
});
export type Session = z.infer<typeof sessionSchema>;
