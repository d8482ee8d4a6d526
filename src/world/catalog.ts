import { hash } from "node:crypto";
import { notFound } from "../lib/refusal.js";
import { type Place, placeOf } from "../rules/jurisdictions.js";
import type { Mode } from "../schemas/primitives.js";
import type { Organization, Product, PublishableKey, Seed } from "../schemas/seed.js";

export interface Credential {
  readonly key: string;
  readonly product: Product;
  readonly mode: Mode;
}

export type PublishableCredential = Credential & PublishableKey;

/** The names of the permissions that products have declared for test mode, by product. */
export type Declared = ReadonlyMap<number, readonly string[]>;

/** A declared name that the seed has keeps its settings. */
function withDeclared(seed: Seed, declared: Declared): Seed {
  const organizations = seed.organizations.map((organization) => ({
    ...organization,
    products: organization.products.map((product) => {
      const permissions = declared
        .get(product.id)
        ?.map((name) => product.permissions.find((each) => each.name === name) ?? { name, essential: false });
      return permissions ? { ...product, permissions } : product;
    }),
  }));
  return { ...seed, organizations };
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
  readonly #publishable = new Map<string, PublishableCredential>();
  readonly #inTestMode: Catalog;
  /** Made on the first access token, which most runs never see. */
  #byFingerprint: ReadonlyMap<string, Credential> | undefined;

  constructor(
    readonly source: Seed,
    readonly declared: Declared = new Map(),
  ) {
    this.#inTestMode = declared.size === 0 ? this : new Catalog(withDeclared(source, declared));
    const { players: _notSetUp, ...setUp } = source;
    this.seed = {
      ...setUp,
      organizations: source.organizations.toSorted((first, second) => first.id - second.id),
    };
    this.products = this.seed.organizations.flatMap((organization) =>
      organization.products.map((product) => ({ organizationId: organization.id, ...product })),
    );
    for (const product of this.products) this.#products.set(product.id, product);
    for (const { id, apiKeys, publishableKeys = [] } of this.products) {
      for (const { key, mode } of apiKeys)
        this.#credentials.set(key, { key, product: this.in(mode).product(id), mode });
      for (const each of publishableKeys) {
        const mode = each.key.startsWith("kgp_live_") ? "live" : "test";
        this.#publishable.set(each.key, { ...each, product: this.in(mode).product(id), mode });
      }
    }
  }

  /** The products as one mode has them. Whatever reads their permissions must ask for this. */
  in(mode: Mode): Catalog {
    return mode === "test" ? this.#inTestMode : this;
  }

  productOf({ productId, mode }: { readonly productId: number; readonly mode: Mode }): Product {
    return this.in(mode).product(productId);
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

  placeOf(subject: {
    readonly productId: number;
    readonly mode: Mode;
    readonly jurisdiction: string;
  }): Place {
    return placeOf(this.productOf(subject), subject.jurisdiction);
  }

  credential(key: string): Credential | undefined {
    return this.#credentials.get(key);
  }

  publishableCredential(key: string | undefined): PublishableCredential | undefined {
    return this.#publishable.get(key ?? "");
  }

  credentialByFingerprint(fingerprint: string): Credential | undefined {
    this.#byFingerprint ??= new Map([...this.#credentials].map(([key, each]) => [fingerprintOf(key), each]));
    return this.#byFingerprint.get(fingerprint);
  }
}
