import { invalidInput, quoted } from "../../../lib/refusal.js";
import type { Product } from "../../../schemas/seed.js";
import { type FormValues, linesOf, type TextRecord } from "../forms/form-values.js";

/** Between a product and the fields of its form. The flows judge the values. */

const COLUMNS = {
  permissions: ["name", "essential", "minimumAge", "thresholdAge", "defaultOffUnder"],
  notices: ["title", "text"],
  preferences: ["name", "type", "question", "min", "max", "options", "default"],
  jurisdictions: [
    "code",
    "minimumAge",
    "digitalConsentAge",
    "civilAge",
    "bannedPermissions",
    "shouldDisplay",
    "ageAssuranceRequired",
  ],
} as const;

export function rowsOf(form: FormValues, list: keyof typeof COLUMNS): TextRecord[] {
  return form.rows(list, COLUMNS[list]);
}

export function formValuesOf(product: Product): object {
  return {
    ...product,
    automaticAgeAssurance: product.automaticAgeAssurance.join(" "),
    preferences: product.preferences.map((preference) =>
      preference.type === "selection"
        ? { ...preference, options: preference.options.join("\n") }
        : preference,
    ),
    jurisdictions: Object.entries(product.jurisdictions).map(([code, override]) => ({
      code,
      ...override,
      bannedPermissions: override.bannedPermissions?.join("\n"),
      // Here "false" is an override too, and differs from no value.
      shouldDisplay: override.shouldDisplay?.toString(),
      ageAssuranceRequired: override.ageAssuranceRequired?.toString(),
    })),
  };
}

/** The form hides the fields of the other type, so they do not count. */
function preferenceOf({ min, max, options, ...shared }: TextRecord): object {
  return shared.type === "selection" ? { ...shared, options: linesOf(options) } : { ...shared, min, max };
}

/** A patch merges objects, so an override that has left the form must be removed by name. */
function jurisdictionsOf(form: FormValues, before: Product | undefined): object {
  const overrides = new Map<string, object>();
  for (const [index, { code = "", bannedPermissions, ...rest }] of rowsOf(form, "jurisdictions").entries()) {
    const key = code.trim().toUpperCase();
    const field = `jurisdictions[${index}].code`;
    if (key === "") throw invalidInput(`${field} must be provided`);
    if (overrides.has(key)) throw invalidInput(`${field}: ${quoted(key)} is listed twice`);
    const wasEmptyList = before?.jurisdictions[key]?.bannedPermissions?.length === 0;
    overrides.set(key, {
      ...rest,
      bannedPermissions: bannedPermissions || wasEmptyList ? linesOf(bannedPermissions) : "",
    });
  }
  const removed = Object.keys(before?.jurisdictions ?? {}).filter((code) => !overrides.has(code));
  return Object.fromEntries([...overrides, ...removed.map((code) => [code, null])]);
}

export function webhookInputOf(form: FormValues): object {
  return {
    webhook: {
      url: form.text("webhook.url").trim(),
      liveUrl: form.text("webhook.liveUrl").trim(),
      secret: form.text("webhook.secret"),
      legacyEvents: form.text("webhook.legacyEvents"),
    },
  };
}

/** Every seed field but the id and the keys. With `before`, it is a patch of that product. */
export function productInputOf(form: FormValues, before?: Product): object {
  // The form lists them in the catalog's order, which must not reorder those that were bundled already.
  const chosen = new Set(form.all("bundledProductIds"));
  const kept = (before?.bundledProductIds ?? []).map(String).filter((id) => chosen.has(id));
  return {
    ...form.pick("organizationId", "name", "accountSystem", "minimumAge", "essentialProductId"),
    ...form.pick("dataLite", "ageConflictDetection"),
    ...webhookInputOf(form),
    branding: { color: form.text("branding.color").trim() },
    permissions: rowsOf(form, "permissions"),
    notices: rowsOf(form, "notices"),
    preferences: rowsOf(form, "preferences").map(preferenceOf),
    bundledProductIds: [...new Set([...kept, ...chosen])],
    automaticAgeAssurance: form.text("automaticAgeAssurance").match(/[^\s,]+/g) ?? [],
    targetOrigins: form.text("targetOrigins").match(/[^\s,]+/g) ?? [],
    jurisdictions: jurisdictionsOf(form, before),
  };
}
