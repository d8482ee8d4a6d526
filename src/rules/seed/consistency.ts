import type { FieldPath } from "../../lib/normalise.js";
import type { Problem } from "../../lib/refusal.js";
import type { MethodLists, Seed, SeedInput, SeedProduct } from "../../schemas/seed.js";
import { faultOf } from "../allowances.js";
import { placeOf } from "../jurisdictions.js";
import { isOfferedIn } from "../verification/methods.js";
import { fixedIdsOf, planPlayer } from "./players.js";

interface Placed {
  readonly product: SeedProduct;
  readonly organizationId: number;
  readonly path: FieldPath;
}

function placedProducts(seed: Seed): Placed[] {
  return seed.organizations.flatMap((organization, outer) =>
    organization.products.map((product, inner) => ({
      product,
      organizationId: organization.id,
      path: ["organizations", outer, "products", inner],
    })),
  );
}

function* repeats<Item>(
  what: string,
  items: readonly Item[],
  entryOf: (item: Item, index: number) => readonly [value: string | number, path: FieldPath],
): Generator<Problem> {
  const seen = new Set<string | number>();
  for (const [value, path] of items.map(entryOf)) {
    // A key is a credential, so its place is named but not its text.
    if (seen.has(value)) yield { path, message: `duplicate ${what}${what === "API key" ? "" : ` ${value}`}` };
    seen.add(value);
  }
}

function* methodProblems(
  lists: MethodLists | undefined,
  owner: FieldPath,
  code?: string,
): Generator<Problem> {
  for (const [flow, list = []] of Object.entries(lists ?? {})) {
    const path = [...owner, "verificationMethods", flow];
    yield* repeats("method", list, ({ name }, index) => [name, [...path, index]]);
    if (list.every(({ fallback }) => fallback))
      yield { path, message: "needs a method that is not a fallback" };
    for (const [index, { name }] of list.entries()) {
      if (code && !isOfferedIn(name, code))
        yield { path: [...path, index], message: `${name} is not offered in ${code}` };
    }
  }
}

function* overrideProblems(product: SeedProduct, productPath: FieldPath): Generator<Problem> {
  for (const [code, override] of Object.entries(product.jurisdictions)) {
    const path = [...productPath, "jurisdictions", code];
    const { digitalConsentAge, civilAge } = placeOf(product, code);
    if (digitalConsentAge > civilAge) {
      const message = `the consent age (${digitalConsentAge}) must not be above the civil age (${civilAge})`;
      yield { path, message };
    }
    for (const name of Object.keys(override.permissions ?? {})) {
      if (product.permissions.some((own) => own.name === name)) continue;
      yield { path: [...path, "permissions", name], message: "the product has no such permission" };
    }
    yield* repeats("method", override.ageCollectionMethods ?? [], (name, index) => [
      name,
      [...path, "ageCollectionMethods", index],
    ]);
    yield* methodProblems(override.verificationMethods, path, code);
  }
}

function* settingsProblems({ product, path }: Placed): Generator<Problem> {
  yield* repeats("permission", product.permissions, ({ name }, at) => [name, [...path, "permissions", at]]);
  yield* repeats("preference", product.preferences, ({ name }, at) => [name, [...path, "preferences", at]]);
  yield* repeats("bundled product", product.bundledProductIds, (id, index) => [
    id,
    [...path, "bundledProductIds", index],
  ]);
  for (const [index, preference] of product.preferences.entries()) {
    const at = [...path, "preferences", index];
    const fault = preference.default === undefined ? undefined : faultOf(preference, preference.default);
    if (preference.type === "numerical" && (preference.min ?? -Infinity) > (preference.max ?? Infinity)) {
      yield { path: [...at, "min"], message: "must not be above max" };
    } else if (fault) yield { path: [...at, "default"], message: fault };
  }
  yield* methodProblems(product.verificationMethods, path);
  yield* overrideProblems(product, path);
}

/** Needs the seed as written: once parsed, `be` and `BE` have become one key, and the later has won. */
export function findRepeatedJurisdictions({ organizations }: SeedInput): Problem[] {
  return (organizations || []).flatMap(({ products }, outer) =>
    (products || []).flatMap(({ jurisdictions }, inner) => {
      const path = ["organizations", outer, "products", inner, "jurisdictions"];
      const codes = Object.keys(jurisdictions || {});
      return [...repeats("jurisdiction", codes, (code) => [code.toUpperCase(), [...path, code]])];
    }),
  );
}

/** Duplicates and impossible settings: what is wrong whatever else is stored. */
export function findOwnProblems(seed: Seed): Problem[] {
  const placed = placedProducts(seed);
  const keys = placed.flatMap(({ product, path }) =>
    (["apiKeys", "publishableKeys"] as const).flatMap((field) =>
      (product[field] ?? []).map(({ key }, index): [string, FieldPath] => [key, [...path, field, index]]),
    ),
  );
  return [
    ...repeats("organization id", seed.organizations, ({ id }, index) => [
      id,
      ["organizations", index, "id"],
    ]),
    ...repeats("product id", placed, ({ product, path }) => [product.id, [...path, "id"]]),
    ...repeats("API key", keys, (entry) => entry),
    ...placed.flatMap((each) => [...settingsProblems(each)]),
  ];
}

function linkFault(from: Placed, id: number, to: Placed | undefined): string | undefined {
  const source = `product ${from.product.id}`;
  if (!to) return `${source} refers to product ${id}, which does not exist`;
  if (to === from) return `${source} refers to itself`;
  if (to.organizationId !== from.organizationId)
    return `${source} refers to product ${id} of another organization`;
  return undefined;
}

function chainFault({ product }: Placed, essential: SeedProduct | undefined): string | undefined {
  const next = essential?.essentialProductId;
  if (!essential || next === undefined) return undefined;
  return next === product.id
    ? `products ${product.id} and ${essential.id} are each other's essential product, which is a cycle`
    : `${product.id} needs ${essential.id}, which needs ${next}: a chain, but an essential product cannot have one itself`;
}

/** Essential and bundled products that are missing, foreign, chained or circular. */
export function findLinkProblems(seed: Seed): Problem[] {
  const placed = placedProducts(seed);
  const byId = new Map(placed.map((each) => [each.product.id, each]));
  const problems: Problem[] = [];
  for (const from of placed) {
    const { essentialProductId, bundledProductIds } = from.product;
    if (essentialProductId !== undefined) {
      const essential = byId.get(essentialProductId);
      const message = linkFault(from, essentialProductId, essential) ?? chainFault(from, essential?.product);
      if (message) problems.push({ path: [...from.path, "essentialProductId"], message });
    }
    for (const [index, id] of bundledProductIds.entries()) {
      const message = linkFault(from, id, byId.get(id));
      if (message) problems.push({ path: [...from.path, "bundledProductIds", index], message });
    }
  }
  return problems;
}

/** Players whom the rules would not allow on that day. The products must be free of problems. */
export function findPlayerProblems(seed: Seed, today: string): Problem[] {
  const products = new Map(
    placedProducts(seed).map(({ product, organizationId }) => [product.id, { organizationId, ...product }]),
  );
  const { players = [] } = seed;
  const ids = players.flatMap((player, index) =>
    fixedIdsOf(player).map(([id, path]): [string, FieldPath] => [id, ["players", index, ...path]]),
  );
  const problems = players.flatMap((player, index) => {
    const plan = planPlayer(player, (id) => products.get(id), today);
    return plan.ok
      ? []
      : plan.problems.map(({ path, message }) => ({ path: ["players", index, ...path], message }));
  });
  return [...repeats("id", ids, (entry) => entry), ...problems];
}
