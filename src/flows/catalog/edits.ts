import { isDeepStrictEqual } from "node:util";
import { merged } from "../../lib/merge-patch.js";
import { isPlainObject } from "../../lib/normalise.js";
import { invalidField, invalidFields, parseOrRefuse } from "../../lib/parse.js";
import { invalidInput, notFound } from "../../lib/refusal.js";
import { type NewApiKey, newApiKeySchema } from "../../schemas/control.js";
import {
  type ApiKey,
  modeOfKey,
  type Organization,
  organizationSchema,
  type Product,
  productSchema,
} from "../../schemas/seed.js";
import { checkSeed } from "../../seed/check.js";
import type { World } from "../../world/world.js";

const AS_SEED = { fromText: true } as const;

/** Every edit ends here, so the stored set-up is always a seed that would load. */
function commit(world: World, edit: (organizations: Organization[]) => Organization[]): void {
  const { seed } = world.catalog;
  const checked = checkSeed({ ...seed, organizations: edit(seed.organizations) });
  if (!checked.ok) {
    // The caller sent one product or organization, so the path is given from there.
    const problems = checked.problems.map(({ path, message }) => ({
      message,
      path: path.slice(path.length > 4 ? 4 : path.length > 2 ? 2 : 0),
    }));
    throw invalidFields(problems);
  }
  world.replaceSeed(checked.value);
}

/** Any text is a valid key in these maps, so a `null` for one that is not there is no typing mistake, and does nothing. */
function withoutIdleNulls(entries: [string, unknown][], before: object = {}): Record<string, unknown> {
  return Object.fromEntries(entries.filter(([key, value]) => value !== null || Object.hasOwn(before, key)));
}

/** Overrides are stored under upper-case codes. */
function mergedProduct(before: Product, patch: unknown): unknown {
  if (!isPlainObject(patch) || !isPlainObject(patch.jurisdictions)) return merged(before, patch);
  const overrides = Object.entries(patch.jurisdictions).map(([given, value]): [string, unknown] => {
    const code = given.toUpperCase();
    if (!isPlainObject(value) || !isPlainObject(value.permissions)) return [code, value];
    const permissions = withoutIdleNulls(
      Object.entries(value.permissions),
      before.jurisdictions[code]?.permissions,
    );
    return [code, { ...value, permissions }];
  });
  return merged(before, { ...patch, jurisdictions: withoutIdleNulls(overrides, before.jurisdictions) });
}

function refuseNewId(before: { id: number }, after: { id: number }): void {
  if (before.id !== after.id) throw invalidField("id", "it cannot be changed");
}

function withNextId(input: unknown, taken: readonly { id: number }[]): unknown {
  if (!isPlainObject(input)) return input;
  return { ...input, id: input.id ?? taken.reduce((top, { id }) => Math.max(top, id), 0) + 1 };
}

export function createOrganization(world: World, input: unknown): Organization {
  const { organizations } = world.catalog.seed;
  const organization = parseOrRefuse(organizationSchema, withNextId(input, organizations), AS_SEED);
  commit(world, (all) => [...all, organization]);
  return world.catalog.organization(organization.id);
}

export function patchOrganization(world: World, id: number, patch: unknown): Organization {
  const before = world.catalog.organization(id);
  if (isPlainObject(patch) && "products" in patch) {
    throw invalidField("products", "change products one at a time, under /products");
  }
  const after = parseOrRefuse(organizationSchema, merged(before, patch), AS_SEED);
  refuseNewId(before, after);
  commit(world, (all) => all.map((each) => (each === before ? after : each)));
  return world.catalog.organization(id);
}

/** Its products and their data go with it. */
export function deleteOrganization(world: World, id: number): void {
  const doomed = world.catalog.organization(id);
  commit(world, (all) => all.filter((each) => each !== doomed));
}

function putProduct(world: World, { organizationId, ...product }: Product): Product {
  if (!world.catalog.seed.organizations.some(({ id }) => id === organizationId)) {
    throw invalidField("organizationId", `there is no organization ${organizationId}`);
  }
  commit(world, (all) =>
    all.map((organization) => {
      const products = organization.products.filter(({ id }) => id !== product.id);
      const position = organization.products.findIndex(({ id }) => id === product.id);
      if (organization.id === organizationId)
        products.splice(position < 0 ? products.length : position, 0, product);
      return { ...organization, products };
    }),
  );
  return world.catalog.product(product.id);
}

/** A caller that copies a product it has read may not know of publishable keys, and only replace the `apiKeys`. */
function withoutCopiedKeys(input: unknown, products: readonly Product[]): unknown {
  if (!isPlainObject(input)) return input;
  const { publishableKeys, ...rest } = input;
  return products.some((each) => isDeepStrictEqual(each.publishableKeys, publishableKeys)) ? rest : input;
}

export function createProduct(world: World, input: unknown): Product {
  const { products } = world.catalog;
  const product = parseOrRefuse(
    productSchema,
    withNextId(withoutCopiedKeys(input, products), products),
    AS_SEED,
  );
  if (world.catalog.findProduct(product.id)) throw invalidField("id", `duplicate product id ${product.id}`);
  return putProduct(world, product);
}

export function replaceProduct(world: World, before: Product, input: unknown): Product {
  const after = parseOrRefuse(productSchema, input, AS_SEED);
  refuseNewId(before, after);
  return putProduct(world, after);
}

export function patchProduct(world: World, id: number, patch: unknown): Product {
  const before = world.catalog.product(id);
  return replaceProduct(world, before, mergedProduct(before, patch));
}

/** Its challenges, sessions and mail go with it. It is refused while another product refers to it. */
export function deleteProduct(world: World, id: number): void {
  world.catalog.product(id);
  const user = world.catalog.products.find(
    (each) => each.essentialProductId === id || each.bundledProductIds.includes(id),
  );
  if (user)
    throw invalidInput(
      `Product ${user.id} has product ${id} as its essential or a bundled product; change that first`,
    );
  commit(world, (all) =>
    all.map((each) => ({
      ...each,
      products: each.products.filter((product) => product.id !== id),
    })),
  );
}

export function createApiKey(world: World, productId: number, given: NewApiKey): ApiKey {
  const product = world.catalog.product(productId);
  const key = given.key ?? `kgs_${given.mode ?? "test"}_${world.ids.hex().slice(0, 32)}`;
  if (world.catalog.credential(key)) throw invalidField("key", "duplicate API key");
  const apiKey = { key, name: given.name, mode: given.mode ?? modeOfKey(key) };
  putProduct(world, { ...product, apiKeys: [...product.apiKeys, apiKey] });
  return apiKey;
}

export function findApiKey(world: World, productId: number, key: string): ApiKey {
  const apiKey = world.catalog.product(productId).apiKeys.find((each) => each.key === key);
  if (!apiKey) throw notFound(`Product ${productId} has no such key`);
  return apiKey;
}

export function patchApiKey(world: World, productId: number, key: string, patch: unknown): ApiKey {
  const before = findApiKey(world, productId, key);
  const given = parseOrRefuse(newApiKeySchema, merged(before, patch));
  if (given.key !== key)
    throw invalidField("key", "it cannot be changed; create another, and revoke this one");
  const after = { key, name: given.name, mode: given.mode ?? modeOfKey(key) };
  const product = world.catalog.product(productId);
  putProduct(world, { ...product, apiKeys: product.apiKeys.map((each) => (each === before ? after : each)) });
  return after;
}

export function revokeApiKey(world: World, productId: number, key: string): void {
  const doomed = findApiKey(world, productId, key);
  const product = world.catalog.product(productId);
  putProduct(world, { ...product, apiKeys: product.apiKeys.filter((each) => each !== doomed) });
}
