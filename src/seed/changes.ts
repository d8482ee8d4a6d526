import type { Seed, SeedProduct } from "../schemas/seed.js";

export function productsOf(seed: Seed): (SeedProduct & { organizationId: number })[] {
  return seed.organizations.flatMap(({ id, products }) =>
    products.map((product) => ({ ...product, organizationId: id })),
  );
}

/** The organizations, products and keys that `before` had and `after` no longer has. */
function removedBetween(before: Seed, after: Seed): Set<string> {
  const namesIn = (seed: Seed): string[] => [
    ...seed.organizations.map(({ id }) => `organization ${id}`),
    ...productsOf(seed).flatMap(({ id, apiKeys }) => [
      `product ${id}`,
      ...apiKeys.map(({ key }) => `key ${key}`),
    ]),
  ];
  const removed = new Set(namesIn(before));
  for (const name of namesIn(after)) removed.delete(name);
  return removed;
}

export function removesAnything(before: Seed, after: Seed): boolean {
  return removedBetween(before, after).size > 0;
}

/** Takes out what a seed had `before` and no longer has `after`. What was made at run time stays, with its organization. */
export function withoutRemoved(stored: Seed, before: Seed, after: Seed): Seed {
  const removed = removedBetween(before, after);
  const organizations = stored.organizations.map((organization) => ({
    ...organization,
    products: organization.products
      .filter(({ id }) => !removed.has(`product ${id}`))
      .map((product) => ({
        ...product,
        apiKeys: product.apiKeys.filter(({ key }) => !removed.has(`key ${key}`)),
      })),
  }));
  const given = new Set(productsOf(after).map(({ id }) => id));
  return {
    ...stored,
    organizations: organizations.filter(
      ({ id, products }) =>
        !removed.has(`organization ${id}`) || products.some((product) => !given.has(product.id)),
    ),
  };
}

function changedFields(before: object, after: object): string[] {
  const [old, next] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [...new Set([...old.keys(), ...next.keys()])].filter(
    (name) => JSON.stringify(old.get(name)) !== JSON.stringify(next.get(name)),
  );
}

function changesOf(
  noun: string,
  before: readonly { id: number }[],
  after: readonly { id: number }[],
): string[] {
  const old = new Map(before.map((each) => [each.id, each]));
  const changes = after.flatMap((each) => {
    const earlier = old.get(each.id);
    old.delete(each.id);
    if (!earlier) return `added ${noun} ${each.id}`;
    const fields = changedFields(earlier, each);
    return fields.length > 0 ? `changed ${fields.join(", ")} of ${noun} ${each.id}` : [];
  });
  return [...changes, ...[...old.keys()].map((id) => `removed ${noun} ${id}`)];
}

/** It names fields and never their values, some of which are secrets. */
export function describeChanges(before: Seed, after: Seed): string[] {
  const organizationsOf = (seed: Seed): { id: number }[] =>
    seed.organizations.map((each) => ({ ...each, products: [] }));
  return [
    ...changedFields({ ...before, organizations: [] }, { ...after, organizations: [] }).map(
      (name) => `changed ${name}`,
    ),
    ...changesOf("organization", organizationsOf(before), organizationsOf(after)),
    ...changesOf("product", productsOf(before), productsOf(after)),
  ];
}
