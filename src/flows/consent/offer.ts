import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { placeOf } from "../../rules/jurisdictions.js";
import { guardianManaged } from "../../rules/permissions.js";
import type { Product } from "../../schemas/seed.js";
import type { World } from "../../world/world.js";
import { sessionOfPlayer } from "../lookups.js";
import { minimumAgeFor } from "../minimum-age.js";
import { ageOf } from "../sessions/sessions.js";

interface OfferedPermission {
  readonly name: string;
  /** Essential here, or in a product that cannot be dropped. A droppable product can add more on approval. */
  readonly required: boolean;
}

export interface OfferedProduct {
  readonly product: Product;
  /** Only a bundled product can be dropped. An essential one comes with whichever product needs it. */
  readonly role: "target" | "essential" | "bundled";
  /** The guardian-managed permissions that the adult is asked about. */
  readonly permissions: readonly OfferedPermission[];
  /** The session that the approval will change, if there is one already. */
  readonly session: SessionRow | undefined;
}

/** What the adult confirms about the child. */
export interface Child {
  readonly jurisdiction: string;
  readonly dateOfBirth: string;
}

/** Names that are essential in any of these products, and so required in all of them. */
export function essentialNames(products: readonly Product[]): string[] {
  const names = products.flatMap(({ permissions }) => permissions.filter((each) => each.essential));
  return [...new Set(names.map(({ name }) => name))];
}

/** The products besides the target that a challenge could offer, before age and earlier consent count. */
export function candidatesOf(world: World, challenge: ChallengeRow): { bundled: Product[]; all: Product[] } {
  if (challenge.sessionId !== null) return { bundled: [], all: [] };
  const { catalog } = world;
  const target = catalog.product(challenge.productId);
  const bundled = (challenge.details.requestedProductIds ?? target.bundledProductIds)
    .flatMap((id) => catalog.findProduct(id) ?? [])
    .filter((product) => product.organizationId === target.organizationId && product !== target);
  const essentials = [target, ...bundled].flatMap((product) => catalog.essentialOf(product) ?? []);
  return { bundled, all: [...new Set([...bundled, ...essentials])].filter((product) => product !== target) };
}

/** The products of one consent page, the target first. A custom challenge has no child, and so no offer. */
export function consentOffer(world: World, challenge: ChallengeRow, child: Child): OfferedProduct[] {
  const { catalog } = world;
  const age = ageOf(world, child);
  const target = catalog.product(challenge.productId);
  const sessionOf = (product: Product): SessionRow | undefined =>
    challenge.sessionId === null
      ? sessionOfPlayer(world, challenge.kuid, product.id)
      : world.store.sessions.find(challenge.sessionId);
  const isNew = (product: Product | undefined): product is Product =>
    product !== undefined && !sessionOf(product);

  const fixed = [target, ...[catalog.essentialOf(target)].filter(isNew)];
  // A bulk request is about other products, so consent that the caller has already is not asked again.
  const isSettled = (product: Product): boolean =>
    challenge.details.requestedProductIds !== undefined && !isNew(product);
  const bundled = candidatesOf(world, challenge).bundled.filter(
    (product) =>
      !fixed.includes(product) && isNew(product) && age >= minimumAgeFor(world, product, child.jurisdiction),
  );
  const needed = bundled.map((product) => catalog.essentialOf(product)).filter(isNew);
  const required = essentialNames(fixed);

  return [...new Set([...fixed, ...bundled, ...needed])].map((product): OfferedProduct => {
    const session = sessionOf(product);
    const asked = isSettled(product) ? [] : challenge.details.requestedPermissions;
    const permissions = guardianManaged(placeOf(product, child.jurisdiction), age)
      .filter(({ name }) => asked?.includes(name) ?? true)
      .map(({ name, essential }) => ({
        name,
        required: essential || required.includes(name) || (session?.choices.required.includes(name) ?? false),
      }));
    const role = product === target ? "target" : bundled.includes(product) ? "bundled" : "essential";
    return { product, role, permissions, session };
  });
}

/** The products that an approval covers, given the bundled ones that the adult kept. */
export function approvedProducts(
  offer: readonly OfferedProduct[],
  keptIds: readonly number[] | undefined,
): OfferedProduct[] {
  const chosen = offer.filter(
    ({ role, product }) =>
      role === "target" || (role === "bundled" && (keptIds?.includes(product.id) ?? true)),
  );
  return offer.filter(
    (each) =>
      chosen.includes(each) || chosen.some(({ product }) => product.essentialProductId === each.product.id),
  );
}
