import { isDeepStrictEqual } from "node:util";
import type { DeclarationRow } from "../../db/tables.js";
import { invalidInput } from "../../lib/refusal.js";
import { PERMISSION_CATALOG } from "../../rules/permission-catalog.js";
import type { Declaration } from "../../schemas/api/browser.js";
import type { World } from "../../world/world.js";
import type { Caller, Owner } from "../caller.js";

export interface DeclaredLink {
  readonly label: string;
  readonly href: string;
  readonly text: string;
}

export type ProductInMode = Pick<Owner, "productId" | "mode">;

export function declarationOf(world: World, productId: number): DeclarationRow | undefined {
  return world.store.declarations.findBy("productId", productId)[0];
}

/** What pages and mail show of a product's declaration. Live mode has none. */
export function declaredLinksOf(world: World, { productId, mode }: ProductInMode): DeclaredLink[] {
  const declared = mode === "test" && declarationOf(world, productId);
  if (!declared) return [];
  const { privacyPolicyUrl, termsOfServiceUrl, supportEmail } = declared;
  const link = (label: string, href: string | null): DeclaredLink[] =>
    href ? [{ label, href, text: href }] : [];
  return [
    ...link("Privacy policy", privacyPolicyUrl),
    ...link("Terms of service", termsOfServiceUrl),
    {
      label: "Help",
      href: `mailto:${encodeURIComponent(supportEmail).replace("%40", "@")}`,
      text: supportEmail,
    },
  ];
}

/** Only one that was uploaded: neither the mock nor its pages fetch a link. */
export function declaredIconOf(world: World, { productId, mode }: ProductInMode): string | undefined {
  const icon = mode === "test" ? declarationOf(world, productId)?.iconUrl : undefined;
  return icon?.startsWith("data:") ? icon : undefined;
}

/** Writes the product's test configuration. With a live key it does nothing. */
export function declare(world: World, { product, mode }: Caller, given: Declaration): void {
  world.guesses.note("declare");
  if (mode === "live") return;
  const permissions = [...new Set(given.permissions.map(({ name }) => name))];
  const unknown = permissions.find((name) => !PERMISSION_CATALOG.includes(name));
  if (unknown !== undefined) throw invalidInput(`Unknown permission: ${unknown}`);

  const { declarations } = world.store;
  const before = declarationOf(world, product.id);
  const {
    supportEmail,
    privacyPolicyUrl = before?.privacyPolicyUrl ?? null,
    termsOfServiceUrl = before?.termsOfServiceUrl ?? null,
    iconUrl = before?.iconUrl ?? null,
  } = given;
  const values = { permissions, supportEmail, privacyPolicyUrl, termsOfServiceUrl, iconUrl };
  // An SDK declares at every start of its app.
  if (isDeepStrictEqual(before, { ...before, ...values })) return;
  if (before) declarations.update(before, values);
  else declarations.insert({ productId: product.id, ...values });
  world.applyDeclarations();
}
