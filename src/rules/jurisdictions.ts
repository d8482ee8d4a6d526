import { type AgeCollectionMethod, ageCollectionMethodSchema } from "../schemas/api/age-gate.js";
import type { MethodLists, PermissionSettings, SeedProduct } from "../schemas/seed.js";
import type { AgeBounds } from "./ages.js";
import { JURISDICTION_TABLE } from "./jurisdiction-table.js";

/** The GDPR's default consent age and the commonest age of majority: it errs towards asking a parent. */
export const FALLBACK_AGES: AgeBounds = { digitalConsentAge: 16, civilAge: 18 };

export const BRAZIL_THRESHOLDS: ReadonlyMap<string, number> = new Map([
  ["profiling", 18],
  ["targeted-ads", 18],
  ["loot-boxes-paid-cosmetic-only", 18],
  ["loot-boxes-paid-gameplay-impacting", 18],
  ["direct-marketing", 12],
]);

/** A permission as it is in one jurisdiction. Rules take this, since a product's own settings lack the overrides. */
export interface LocalPermission extends PermissionSettings {
  readonly isBanned: boolean;
}

/** What holds for one product in one jurisdiction. */
export interface Place extends AgeBounds {
  readonly product: SeedProduct;
  readonly jurisdiction: string;
  readonly minimumAge: number;
  readonly shouldDisplay: boolean;
  readonly ageAssuranceRequired: boolean;
  readonly automaticAgeAssurance: boolean;
  readonly bannedPermissions: readonly string[];
  readonly permissions: readonly LocalPermission[];
  readonly ageCollectionMethods: readonly AgeCollectionMethod[];
  readonly verificationMethods: MethodLists;
}

export function countryOf(jurisdiction: string): string {
  return jurisdiction.slice(0, 2);
}

/** A threshold that a product sets for everywhere can raise the law's, and cannot lower it. */
function thresholdIn(
  country: string,
  { name, verifiedAgeThreshold }: PermissionSettings,
): number | undefined {
  const byLaw = country === "BR" ? BRAZIL_THRESHOLDS.get(name) : undefined;
  return byLaw === undefined ? verifiedAgeThreshold : Math.max(byLaw, verifiedAgeThreshold ?? 0);
}

/** A product's override beats the table; within each, a subdivision beats its country. */
export function placeOf(product: SeedProduct, jurisdiction: string): Place {
  const country = countryOf(jurisdiction);
  const law = JURISDICTION_TABLE[jurisdiction] ?? JURISDICTION_TABLE[country] ?? FALLBACK_AGES;
  const [national, local] = [product.jurisdictions[country], product.jurisdictions[jurisdiction]];
  const override = { ...national, ...local };
  const bannedPermissions = override.bannedPermissions ?? [];
  const permissions = product.permissions.map((own): LocalPermission => {
    const { name, essential } = own;
    const ages = { ...national?.permissions?.[name], ...local?.permissions?.[name] };
    return {
      name,
      essential,
      isBanned: bannedPermissions.includes(name),
      minimumAge: ages.minimumAge ?? own.minimumAge,
      thresholdAge: ages.thresholdAge ?? own.thresholdAge,
      defaultOffUnder: ages.defaultOffUnder ?? own.defaultOffUnder,
      verifiedAgeThreshold: ages.verifiedAgeThreshold ?? thresholdIn(country, own),
    };
  });
  return {
    product,
    jurisdiction,
    digitalConsentAge: override.digitalConsentAge ?? law.digitalConsentAge,
    civilAge: override.civilAge ?? law.civilAge,
    minimumAge: override.minimumAge ?? product.minimumAge,
    shouldDisplay: override.shouldDisplay ?? true,
    ageAssuranceRequired: override.ageAssuranceRequired ?? false,
    automaticAgeAssurance: product.automaticAgeAssurance.some(
      (code) => code === jurisdiction || code === country,
    ),
    bannedPermissions,
    permissions,
    ageCollectionMethods: override.ageCollectionMethods ?? ageCollectionMethodSchema.options,
    verificationMethods: {
      ...product.verificationMethods,
      ...national?.verificationMethods,
      ...local?.verificationMethods,
    },
  };
}
