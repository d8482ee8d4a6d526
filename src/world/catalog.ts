import { hash } from "node:crypto";
import { notFound } from "../lib/refusal.js";
import { type Place, placeOf } from "../rules/jurisdictions.js";
import type { Mode } from "../schemas/primitives.js";
import type { Organization, Product, Seed } from "../schemas/seed.js";

export interface Credential {
  readonly key: string;
  readonly product: Product;
  readonly mode: Mode;
}

/** Stands for a key inside an access token, which anyone can decode. */
export function fingerprintOf(key: string): string {
  return hash("sha256", key).slice(0, 32);
}

/** The organizations, products and keys, indexed for every request. A change replaces it whole. */
export class Catalog {
  readonly seed: Seed;
  readonly products: readonly Product[];
  readonly #products = new Map<number, Product>();
  readonly #credentials = new Map<string, Credential>();
  /** Made on the first access token, which most runs never see. */
  #byFingerprint: ReadonlyMap<string, Credential> | undefined;

  constructor(readonly source: Seed) {
    const { players: _notSetUp, ...setUp } = source;
    this.seed = {
      ...setUp,
      organizations: source.organizations.toSorted((first, second) => first.id - second.id),
    };
    this.products = this.seed.organizations.flatMap((organization) =>
      organization.products.map((product) => ({ organizationId: organization.id, ...product })),
    );
    for (const product of this.products) {
      this.#products.set(product.id, product);
      for (const { key, mode } of product.apiKeys) this.#credentials.set(key, { key, product, mode });
    }
  }

  findProduct(id: number): Product | undefined {
    return this.#products.get(id);
  }

  product(id: number): Product {
    const product = this.findProduct(id);
    if (!product) throw notFound(`There is no product ${id}`);
    return product;
  }

  organization(id: number): Organization {
    const organization = this.seed.organizations.find((each) => each.id === id);
    if (!organization) throw notFound(`There is no organization ${id}`);
    return organization;
  }

  essentialOf(product: Product): Product | undefined {
    return product.essentialProductId === undefined ? undefined : this.product(product.essentialProductId);
  }

  placeOf(subject: { readonly productId: number; readonly jurisdiction: string }): Place {
    return placeOf(this.product(subject.productId), subject.jurisdiction);
  }

  credential(key: string): Credential | undefined {
    return this.#credentials.get(key);
  }

  credentialByFingerprint(fingerprint: string): Credential | undefined {
    this.#byFingerprint ??= new Map([...this.#credentials].map(([key, each]) => [fingerprintOf(key), each]));
    return this.#byFingerprint.get(fingerprint);
  }
}
