// The shapes of k-ID's browser API. They are narrower than the server's, and strict, so nothing else gets out.
import * as z from "zod";
import { LIMITS } from "../../lib/limits.js";
import { challengeTypeSchema, statusSchema } from "../challenge.js";
import {
  emailTextSchema,
  httpUrlSchema,
  isEmail,
  isHttpUrl,
  jurisdictionSchema,
  listOf,
  nameSchema,
} from "../primitives.js";
import { ageStatusSchema, permissionSchema } from "../session.js";
import { ageClaimFields, requirementsSchema } from "./age-gate.js";
import { upgradeSessionRequestSchema } from "./sessions.js";

const platformSchema = z.enum(["web", "ios", "android"]);
export type ClientPlatform = z.infer<typeof platformSchema>;

export const clientChallengeSchema = z.strictObject({ nonce: z.string(), expiresAt: z.string() });
export type ClientChallenge = z.infer<typeof clientChallengeSchema>;

const base64Schema = z.base64("must be base64");

export const attestRequestSchema = z.strictObject({
  platform: platformSchema,
  botCheckToken: z.string().optional(),
  keyId: base64Schema.optional(),
  attestation: base64Schema.optional(),
  assertion: base64Schema.optional(),
  attestationChain: listOf(base64Schema).optional(),
});
export type AttestRequest = z.infer<typeof attestRequestSchema>;

export const clientTokenSchema = z.strictObject({
  clientToken: z.string(),
  expiresAt: z.string(),
  trustLevel: z.enum(["basic", "verified"]),
});
export type ClientToken = z.infer<typeof clientTokenSchema>;

export const browserSessionSchema = z.strictObject({
  sessionId: z.string(),
  ageStatus: ageStatusSchema,
  permissions: z.array(permissionSchema),
  jurisdiction: z.string(),
  etag: z.string(),
  hasApproverEmail: z.boolean(),
  ageVerification: z.strictObject({ verifiedAge: z.int(), verifiedAt: z.string() }).optional(),
});
export type BrowserSession = z.infer<typeof browserSessionSchema>;

const browserChallengeSchema = z.strictObject({ challengeId: z.string(), type: challengeTypeSchema });
export type BrowserChallenge = z.infer<typeof browserChallengeSchema>;

export const browserChallengeStatusSchema = z.strictObject({
  status: statusSchema,
  type: challengeTypeSchema,
  sessionId: z.string().optional(),
  expiresAt: z.string().optional().describe("Only with a deadline. Past it, the status stays as it is."),
  permissions: z.array(z.string()).readonly().optional().describe("The names that an upgrade asks for."),
});
export type BrowserChallengeStatus = z.infer<typeof browserChallengeStatusSchema>;

export const browserRequirementsRequestSchema = z.strictObject({
  jurisdiction: z
    .string()
    .pipe(z.union([jurisdictionSchema, z.literal("auto")]))
    .optional()
    .describe("An ISO 3166 code, or `auto`, which is the default and means the setting `autoJurisdiction`."),
});
export type BrowserRequirementsRequest = z.infer<typeof browserRequirementsRequestSchema>;

export const browserRequirementsSchema = requirementsSchema
  .omit({ ageAssuranceRequired: true, permissions: true })
  .extend({ accessAge: z.int().describe("From this age no parent is needed.") });
export type BrowserRequirements = z.infer<typeof browserRequirementsSchema>;

export const browserSignalSchema = z.strictObject({
  name: z.enum(["apple-ios", "google-play"]),
  ageLow: z.int(),
  ageHigh: z.int().describe("-1 for no upper bound."),
  declarationType: nameSchema.optional(),
});
export type BrowserSignal = z.infer<typeof browserSignalSchema>;

export const browserCheckRequestSchema = browserRequirementsRequestSchema.extend({
  ...ageClaimFields,
  platformAgeSignal: browserSignalSchema.optional(),
});
export type BrowserCheckRequest = z.infer<typeof browserCheckRequestSchema>;

const claimToken = z.string().describe("The backend redeems it at `/api/v1/client/claim`.");

export const browserCheckResponseSchema = z.discriminatedUnion("status", [
  z.strictObject({ status: z.literal("CHALLENGE"), challenge: browserChallengeSchema, claimToken }),
  z.strictObject({ status: z.literal("PASS"), session: browserSessionSchema, claimToken }),
  z.strictObject({ status: z.literal("PROHIBITED") }),
]);
export type BrowserCheckResponse = z.infer<typeof browserCheckResponseSchema>;

export const changeSessionRequestSchema = z.strictObject({
  sessionId: nameSchema,
  name: nameSchema,
  enabled: z.boolean(),
});
export type ChangeSessionRequest = z.infer<typeof changeSessionRequestSchema>;

export const browserUpgradeRequestSchema = upgradeSessionRequestSchema.pick({
  sessionId: true,
  requestedPermissions: true,
});
export type BrowserUpgradeRequest = z.infer<typeof browserUpgradeRequestSchema>;

export const browserUpgradeResponseSchema = z.strictObject({
  session: browserSessionSchema,
  challenge: browserChallengeSchema.optional(),
});
export type BrowserUpgradeResponse = z.infer<typeof browserUpgradeResponseSchema>;

export const verifyAgeResponseSchema = z.strictObject({
  status: z.enum(["PASS", "CHALLENGE", "FAIL"]),
  challenge: browserChallengeSchema.optional(),
});
export type VerifyAgeResponse = z.infer<typeof verifyAgeResponseSchema>;

export const browserEmailRequestSchema = z.strictObject({
  challengeId: nameSchema,
  email: emailTextSchema.optional().describe("Default: the approver. For age assurance, the player's own."),
});
export type BrowserEmailRequest = z.infer<typeof browserEmailRequestSchema>;

export const inviteParentRequestSchema = z.strictObject({
  sessionId: nameSchema,
  parentEmail: emailTextSchema,
  playerName: nameSchema.optional(),
});
export type InviteParentRequest = z.infer<typeof inviteParentRequestSchema>;

export const inviteParentResponseSchema = z.strictObject({
  status: z.literal("CHALLENGE"),
  challenge: browserChallengeSchema,
});
export type InviteParentResponse = z.infer<typeof inviteParentResponseSchema>;

function isIcon(text: string): boolean {
  const prefix = /^data:image\/(png|jpeg);base64,/.exec(text)?.[0];
  if (!prefix) return text.length <= LIMITS.urlLength && /^https:/i.test(text) && isHttpUrl(text);
  const data = text.slice(prefix.length);
  const bytes = Buffer.from(data, "base64");
  return bytes.length > 0 && bytes.length <= LIMITS.iconBytes && bytes.toString("base64") === data;
}

const CLEARABLE = 'Absent keeps it, and `null` or `""` clears it.';

export const declarationSchema = z.strictObject({
  permissions: listOf(z.strictObject({ name: nameSchema })).describe("Replaces the whole set."),
  supportEmail: emailTextSchema.refine(isEmail, "must be an email address"),
  privacyPolicyUrl: httpUrlSchema.nullish().describe(CLEARABLE),
  termsOfServiceUrl: httpUrlSchema.nullish().describe(CLEARABLE),
  iconUrl: z
    .string()
    .refine(isIcon, "must be an https link, or a base64 data:image/png or data:image/jpeg URL of up to 5 MB")
    .nullish()
    .describe(CLEARABLE),
});
export type Declaration = z.infer<typeof declarationSchema>;

export const declarationRecordSchema = z
  .strictObject({
    permissions: z.array(z.string()),
    supportEmail: z.string(),
    privacyPolicyUrl: z.string(),
    termsOfServiceUrl: z.string(),
    iconUrl: z.string(),
  })
  .partial();
export type DeclarationRecord = z.infer<typeof declarationRecordSchema>;

export const claimRequestSchema = z.strictObject({ claimToken: z.string().min(1) });
export type ClaimRequest = z.infer<typeof claimRequestSchema>;

export const claimResponseSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("challenge"),
    status: statusSchema,
    challengeId: z.string(),
    sessionId: z.string().optional(),
  }),
  z.strictObject({ type: z.literal("session"), status: z.literal("PASS"), sessionId: z.string() }),
]);
export type ClaimResponse = z.infer<typeof claimResponseSchema>;

export const browserHeadersRequestSchema = z.strictObject({
  key: nameSchema.describe("A publishable key."),
  path: nameSchema.describe("The method's full path, such as `/fapi/v1/age-gate/check`."),
  origin: nameSchema
    .optional()
    .describe("The `Origin` to call from. Without one, the call comes from an app."),
  appId: nameSchema.optional().describe("Default: the key's first app, or `com.example.app`."),
  platform: platformSchema.optional().describe("Default: `web` with an origin, and otherwise `ios`."),
});
export type BrowserHeadersRequest = z.infer<typeof browserHeadersRequestSchema>;

export const browserHeadersSchema = z.record(z.string(), z.string());
export type BrowserHeaders = z.infer<typeof browserHeadersSchema>;
