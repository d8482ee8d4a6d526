import type { Seed } from "../schemas/seed.js";
import { productsOf } from "./changes.js";

/** Upserts a seed by id. Stored organizations, products and keys that it does not mention stay. Players are no part of the result. */
export function mergeSeeds(stored: Seed, given: Seed): Seed {
  const givenIds = new Set(productsOf(given).map((product) => product.id));
  const givenKeys = new Set(
    productsOf(given).flatMap((product) =>
      [...product.apiKeys, ...(product.publishableKeys ?? [])].map(({ key }) => key),
    ),
  );
  const keptKeys = new Map(
    productsOf(stored).map((product) => [
      product.id,
      product.apiKeys.filter(({ key }) => !givenKeys.has(key)),
    ]),
  );
  const kept = stored.organizations.map((organization) => ({
    ...organization,
    products: organization.products
      .filter((product) => !givenIds.has(product.id))
      .map((product) => ({
        ...product,
        apiKeys: keptKeys.get(product.id) ?? [],
        publishableKeys: product.publishableKeys?.filter(({ key }) => !givenKeys.has(key)),
      })),
  }));
  // The given ones come first and keep their positions, so that a problem's path points into the file.
  const upserted = given.organizations.map((organization) => ({
    ...organization,
    products: [
      ...organization.products.map((product) => ({
        ...product,
        apiKeys: [...product.apiKeys, ...(keptKeys.get(product.id) ?? [])],
      })),
      ...(kept.find(({ id }) => id === organization.id)?.products ?? []),
    ],
  }));
  return {
    ...given,
    players: undefined,
    organizations: [...upserted, ...kept.filter(({ id }) => !upserted.some((each) => each.id === id))],
  };
}
