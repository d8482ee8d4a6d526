import * as z from "zod";
import { ageCollectionMethodSchema } from "./api/age-gate.js";
import {
  ageSchema,
  dateOfBirthSchema,
  httpUrlSchema,
  isEmail,
  jurisdictionSchema,
  listOf,
  type Mode,
  modeSchema,
  nameSchema,
  productIdSchema,
  textSchema,
} from "./primitives.js";
import {
  appealMethodSchema,
  trustedAdultMethodSchema,
  type VerificationMethod,
  verificationMethodSchema,
} from "./verification.js";

const flag = (meaning: string): z.ZodDefault<z.ZodBoolean> => z.boolean().default(false).describe(meaning);

export const keyTextSchema = nameSchema.regex(/^[!-~]+$/, "must be printable ASCII with no spaces");

export const apiKeySchema = z.strictObject({
  key: keyTextSchema,
  name: nameSchema.optional(),
  mode: modeSchema,
});
export type ApiKey = z.infer<typeof apiKeySchema>;

export function modeOfKey(key: string): Mode {
  return key.startsWith("kgs_live_") ? "live" : "test";
}

const apiKeyEntrySchema = z
  .union([keyTextSchema, apiKeySchema.partial({ mode: true })])
  .transform((entry): ApiKey => {
    const given = typeof entry === "string" ? { key: entry, mode: undefined } : entry;
    return { ...given, mode: given.mode ?? modeOfKey(given.key) };
  });

const publishableKeyTextSchema = nameSchema.regex(
  /^kgp_(test|live)_[!-~]+$/,
  "must start with kgp_test_ or kgp_live_, and be printable ASCII with no spaces",
);

/** As a browser writes it, so that a comparison of text is enough. */
const originSchema = nameSchema
  .overwrite((text) =>
    /^https?:\/\/[^/?#@]+\/?$/i.test(text) && URL.canParse(text) ? new URL(text).origin : text,
  )
  .regex(
    /^[a-z][a-z\d+.-]*:\/\/[^\s/?#@*]+$/,
    "must be an origin such as https://game.example, with no path or wildcard",
  );

const publishableKeySchema = z.strictObject({
  key: publishableKeyTextSchema,
  origins: listOf(originSchema).default([]).describe("The pages that may use it. None means loopback ones."),
  appIds: listOf(keyTextSchema).default([]).describe("The apps that may use it. None means any."),
});
export type PublishableKey = z.infer<typeof publishableKeySchema>;

const publishableKeyEntrySchema = z
  .union([publishableKeyTextSchema, publishableKeySchema])
  .transform(
    (entry): PublishableKey => (typeof entry === "string" ? { key: entry, origins: [], appIds: [] } : entry),
  );

const permissionSettingsSchema = z.strictObject({
  name: nameSchema,
  essential: flag("The product cannot be used without it, so a parent cannot withhold it."),
  minimumAge: ageSchema.optional().describe("Prohibited below this age."),
  thresholdAge: ageSchema
    .optional()
    .describe("A guardian manages it below this age. Default: the consent age."),
  defaultOffUnder: ageSchema.optional().describe("Off below this age until it is requested."),
  verifiedAgeThreshold: ageSchema.optional().describe("Off until a verified age of at least this is shown."),
});
export type PermissionSettings = z.infer<typeof permissionSettingsSchema>;

const permissionEntrySchema = z
  .union([nameSchema, permissionSettingsSchema])
  .transform(
    (entry): PermissionSettings => (typeof entry === "string" ? { name: entry, essential: false } : entry),
  );

const preferenceSchema = z.discriminatedUnion("type", [
  z.strictObject({
    name: nameSchema,
    type: z.literal("numerical"),
    question: textSchema.optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    default: z.number().optional(),
  }),
  z.strictObject({
    name: nameSchema,
    type: z.literal("selection"),
    question: textSchema.optional(),
    options: listOf(nameSchema).min(1),
    default: nameSchema.optional(),
  }),
]);
export type Preference = z.infer<typeof preferenceSchema>;

export interface ListedMethod {
  name: VerificationMethod;
  fallback: boolean;
}
type MethodEntry = VerificationMethod | { name: VerificationMethod; fallback?: boolean | undefined };

/** `name` takes the methods that the flow has at k-ID. */
function methodListOf(
  name: z.ZodType<VerificationMethod, VerificationMethod>,
): z.ZodOptional<z.ZodType<ListedMethod[], MethodEntry[]>> {
  const fallback = flag("Offered only after another method was tried and gave no age.");
  const entry = z
    .union([z.strictObject({ name, fallback }), name])
    .transform(
      (given): ListedMethod => (typeof given === "string" ? { name: given, fallback: false } : given),
    );
  return listOf(entry).min(1).optional();
}

const verificationMethodsSchema = z
  .strictObject({
    ageAssurance: methodListOf(verificationMethodSchema),
    ageAppeal: methodListOf(appealMethodSchema),
    trustedAdult: methodListOf(trustedAdultMethodSchema),
  })
  .describe("The methods of each flow, in the order in which they are offered.");
export type MethodLists = z.infer<typeof verificationMethodsSchema>;

const jurisdictionOverrideSchema = z.strictObject({
  minimumAge: ageSchema.optional(),
  digitalConsentAge: ageSchema.optional(),
  civilAge: ageSchema.optional(),
  bannedPermissions: listOf(nameSchema).optional(),
  shouldDisplay: z.boolean().optional(),
  ageAssuranceRequired: z.boolean().optional(),
  permissions: z
    .record(nameSchema, permissionSettingsSchema.omit({ name: true, essential: true }))
    .optional()
    .describe("A permission's ages there, by its name."),
  ageCollectionMethods: listOf(ageCollectionMethodSchema)
    .min(1)
    .optional()
    .describe("Reported as approvedAgeCollectionMethods."),
  verificationMethods: verificationMethodsSchema.optional(),
});

/** These go into a Content-Security-Policy header, so nothing but an origin may pass. */
const targetOriginSchema = nameSchema.regex(
  /^(\*|(https?:\/\/)?(\*\.)?[A-Za-z\d-]+(\.[A-Za-z\d-]+)*(:(\d{1,5}|\*))?\/?)$/,
  "must be an origin such as https://game.example or https://*.game.example",
);

const productFields = {
  id: productIdSchema,
  name: nameSchema,
  accountSystem: flag("Makes it an Account System Product, which may send Kid-Target-Product-Id."),
  apiKeys: listOf(apiKeyEntrySchema)
    .default([])
    .describe("kgs_live_… is live mode; anything else is test mode."),
  publishableKeys: listOf(publishableKeyEntrySchema)
    .optional()
    .describe("For the browser API: kgp_test_… or kgp_live_…."),
  webhook: z
    .strictObject({
      url: httpUrlSchema.optional(),
      liveUrl: httpUrlSchema.optional().describe("For events of live mode. Default: `url`."),
      secret: nameSchema.optional().describe("Signs each delivery."),
      legacyEvents: flag("Also send the deprecated AgeAssurance.Result."),
    })
    .prefault({}),
  minimumAge: ageSchema.default(0),
  permissions: listOf(permissionEntrySchema).default([]),
  notices: listOf(z.strictObject({ title: nameSchema, text: textSchema.optional() })).default([]),
  branding: z
    .strictObject({
      color: z
        .string()
        .regex(/^#([\dA-Fa-f]{3}){1,2}$/, "must be a colour such as #3355ff")
        .optional(),
    })
    .default({}),
  preferences: listOf(preferenceSchema)
    .default([])
    .describe("Questions for the parent; answers become allowances."),
  essentialProductId: productIdSchema.optional().describe("A product that must be approved with this one."),
  bundledProductIds: listOf(productIdSchema).default([]).describe("Products offered with this one."),
  dataLite: flag("Reported as childLiteAccessEnabled on challenges."),
  automaticAgeAssurance: listOf(jurisdictionSchema)
    .default([])
    .describe("Where a claimed age must be proved."),
  ageConflictDetection: flag("Refuse a claimed age that a platform signal contradicts."),
  targetOrigins: listOf(targetOriginSchema)
    .default([])
    .describe("Who may frame its pages. None means anyone."),
  verificationMethods: verificationMethodsSchema.optional(),
  jurisdictions: z.record(jurisdictionSchema, jurisdictionOverrideSchema).default({}).describe("Overrides."),
};

export const seedProductSchema = z.strictObject(productFields);
export type SeedProduct = z.infer<typeof seedProductSchema>;

export const productSchema = z.strictObject({ organizationId: productIdSchema, ...productFields });
export type Product = z.infer<typeof productSchema>;

export const organizationSchema = z.strictObject({
  id: productIdSchema,
  name: nameSchema,
  targetHeaderOnReads: flag("Also take Kid-Target-Product-Id on the three methods that read."),
  products: listOf(seedProductSchema).default([]),
});
export type Organization = z.infer<typeof organizationSchema>;

const fixedIdSchema = z
  .string()
  .regex(/^[\dA-Fa-f]{8}(-[\dA-Fa-f]{4}){3}-[\dA-Fa-f]{12}$/, "must be a UUID, as k-ID's ids are")
  .optional()
  .describe("Default: a generated one.");

export const seedPlayerSchema = z.strictObject({
  kuid: fixedIdSchema,
  age: ageSchema.optional().describe("Or give `dateOfBirth`."),
  dateOfBirth: dateOfBirthSchema.optional(),
  jurisdiction: jurisdictionSchema,
  approverEmail: z.string().refine(isEmail, "must be an email address").optional(),
  mode: modeSchema.default("test"),
  sessions: listOf(
    z.strictObject({
      productId: productIdSchema,
      sessionId: fixedIdSchema,
      initiatorId: productIdSchema.optional().describe("The Account System Product that began it."),
      permissions: listOf(nameSchema)
        .optional()
        .describe("Default: all that a parent can grant. `[]`: only required ones."),
    }),
  ).min(1),
});
export type SeedPlayer = z.infer<typeof seedPlayerSchema>;
export type NewPlayer = z.input<typeof seedPlayerSchema>;

export const DEFAULT_AUTO_JURISDICTION = "US-CA";

export const autoJurisdictionSchema = z
  .string()
  .pipe(z.union([jurisdictionSchema, z.literal("none")]))
  .describe("What the browser API takes for `auto`. Default: `US-CA`. `none` cannot be resolved.");

export const seedSchema = z.strictObject({
  $schema: z.string().optional().describe("For editors; ignored."),
  wrapSessionGet: flag("Answer /session/get with { session, status } as some of k-ID's examples do."),
  autoJurisdiction: autoJurisdictionSchema.optional(),
  organizations: listOf(organizationSchema).default([]),
  players: listOf(seedPlayerSchema).optional().describe("Children who already have consent."),
});

/** A seed as people write it. */
export type SeedInput = z.input<typeof seedSchema>;
/** A seed with its defaults filled in and its shorthands written out. */
export type Seed = Omit<z.infer<typeof seedSchema>, "$schema">;
