import type { ChallengeRow, PlayerRow, SessionRow } from "../../db/tables.js";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import { placeOf } from "../../rules/jurisdictions.js";
import type { KnownAge } from "../../rules/known-age.js";
import { guardianManaged } from "../../rules/permissions.js";
import type { Mode } from "../../schemas/primitives.js";
import type { Product } from "../../schemas/seed.js";
import type { Catalog } from "../../world/catalog.js";
import type { World } from "../../world/world.js";
import { ageOf, needFor } from "../access.js";
import type { Child } from "../challenges/child.js";
import { sessionOfPlayer } from "../lookups.js";
import { maySetAgeAndPlace } from "../sessions/sessions.js";

/** What a parent says about the child. What is left out, or is as the page showed it, is no correction. */
export interface Statement {
  readonly jurisdiction?: string | undefined;
  readonly dateOfBirth?: string | undefined;
}

/** The child once the parent's statement is taken in. Its own age is that for the challenge's product. */
export interface ConfirmedChild extends Child {
  readonly isCorrected: boolean;
  /** The date for every other product. A date that one product derived stays with that product. */
  readonly sharedDateOfBirth: string;
  /** The stored player, if the statement changes their birth date. */
  readonly correctedPlayer: PlayerRow | undefined;
}

interface OfferedPermission {
  readonly name: string;
  /** Essential here, or in a product that cannot be dropped. A droppable product can add more on approval. */
  readonly required: boolean;
}

export interface OfferedProduct extends KnownAge {
  readonly product: Product;
  /** Only a bundled product can be dropped. An essential one comes with whichever product needs it. */
  readonly role: "target" | "essential" | "bundled";
  /** The guardian-managed permissions that the adult is asked about. */
  readonly permissions: readonly OfferedPermission[];
  /** Permissions that it makes required in every product approved with it. */
  readonly imposes: readonly string[];
  /** The session that the approval will change, if there is one already. */
  readonly session: SessionRow | undefined;
  /** The caller of a bulk request only asks for others, if it has a session already. */
  readonly isSettled: boolean;
}

export function confirmChild(world: World, child: Child, statement: Statement): ConfirmedChild {
  const { jurisdiction = child.jurisdiction, dateOfBirth = child.dateOfBirth } = statement;
  const isCorrected = dateOfBirth !== child.dateOfBirth;
  const player = child.kuid === null ? undefined : world.store.players.find(child.kuid);
  return {
    ...child,
    jurisdiction,
    dateOfBirth,
    ageSource: isCorrected ? "confirmed" : child.ageSource,
    isCorrected,
    sharedDateOfBirth: player && !isCorrected ? player.dateOfBirth : dateOfBirth,
    correctedPlayer: isCorrected && player?.dateOfBirth !== dateOfBirth ? player : undefined,
  };
}

/** A product's essential product counts even where it was approved earlier. */
export function essentialNames(catalog: Catalog, product: Product): string[] {
  const permissions = [...product.permissions, ...(catalog.essentialOf(product)?.permissions ?? [])];
  return permissions.filter(({ essential }) => essential).map(({ name }) => name);
}

/** The products besides the target that a challenge could offer, before age and earlier consent count. */
export function candidatesOf(world: World, challenge: ChallengeRow): { bundled: Product[]; all: Product[] } {
  const { offers } = CHALLENGE_TYPES[challenge.type].opened;
  if (offers === "nothing") return { bundled: [], all: [] };
  const catalog = world.catalog.in(challenge.mode);
  const target = catalog.product(challenge.productId);
  const ids = {
    bundled: target.bundledProductIds,
    requested: challenge.details.requestedProductIds,
    essential: [],
  };
  const bundled = (ids[offers] ?? [])
    .flatMap((id) => catalog.findProduct(id) ?? [])
    .filter((product) => product.organizationId === target.organizationId && product !== target);
  const essentials = [target, ...bundled].flatMap((product) => catalog.essentialOf(product) ?? []);
  return { bundled, all: [...new Set([...bundled, ...essentials])].filter((product) => product !== target) };
}

/** Every product that a bulk request asked for has since been deleted, or has left the organization. */
export function hasLostItsProducts(world: World, challenge: ChallengeRow): boolean {
  const asksOnlyForOthers = challenge.details.requestedProductIds?.includes(challenge.productId) === false;
  return asksOnlyForOthers && candidatesOf(world, challenge).bundled.length === 0;
}

export function isTooYoung(
  world: World,
  product: Product,
  where: { readonly mode: Mode; readonly jurisdiction: string },
  dateOfBirth: string,
): boolean {
  return needFor(world, { ...where, productId: product.id, dateOfBirth, consented: true }) === "prohibited";
}

/** The products of one consent page, the target first. */
export function consentOffer(world: World, challenge: ChallengeRow, child: ConfirmedChild): OfferedProduct[] {
  const catalog = world.catalog.in(challenge.mode);
  const { jurisdiction, sharedDateOfBirth } = child;
  const { opened, passed } = CHALLENGE_TYPES[challenge.type];
  const target = catalog.product(challenge.productId);
  const candidates = candidatesOf(world, challenge);
  // A session that the correction is about to end counts as gone, so that its product is asked for.
  const isKept = (session: SessionRow | undefined): boolean =>
    session !== undefined &&
    (!child.correctedPlayer || maySetAgeAndPlace(world, session, { dateOfBirth: sharedDateOfBirth }));
  const fresh = candidates.all.filter(({ id }) => !isKept(sessionOfPlayer(world, child.kuid, id)));
  const freshEssentialOf = ({ essentialProductId }: Product): Product[] =>
    fresh.filter(({ id }) => id === essentialProductId);

  const fixed = [target, ...freshEssentialOf(target)];
  const bundled = candidates.bundled.filter(
    (product) =>
      fresh.includes(product) &&
      !fixed.includes(product) &&
      !isTooYoung(world, product, { mode: challenge.mode, jurisdiction }, sharedDateOfBirth),
  );
  const imposedBy = (product: Product): string[] =>
    passed.records === "consent" ? essentialNames(catalog, product) : [];

  return [...new Set([...fixed, ...bundled, ...bundled.flatMap(freshEssentialOf)])].map((product) => {
    const isTarget = product === target;
    const session = isTarget ? child.session : undefined;
    const isSettled = opened.offers === "requested" && isKept(session);
    const { dateOfBirth, ageSource }: KnownAge = isTarget
      ? child
      : { dateOfBirth: sharedDateOfBirth, ageSource: "confirmed" };
    const asked = isSettled ? [] : challenge.details.requestedPermissions;
    const imposes = imposedBy(product);
    const required = [...imposedBy(target), ...imposes, ...(session?.choices.required ?? [])];
    const permissions = guardianManaged(placeOf(product, jurisdiction), ageOf(world, { dateOfBirth }))
      .filter(({ name }) => asked?.includes(name) ?? true)
      .map(({ name, essential }) => ({ name, required: essential || required.includes(name) }));
    const role = isTarget ? "target" : bundled.includes(product) ? "bundled" : "essential";
    return { product, role, dateOfBirth, ageSource, permissions, imposes, session, isSettled };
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
