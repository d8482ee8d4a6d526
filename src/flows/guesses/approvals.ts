// Which guesses a parent's approval rests on.
import type { ChallengeRow } from "../../db/tables.js";
import { CHALLENGE_TYPES, isAgeAssurance } from "../../rules/challenge-types.js";
import type { World } from "../../world/world.js";
import { type ConfirmedChild, candidatesOf, type OfferedProduct } from "../consent/offer.js";

function noteFurtherProducts(world: World, challenge: ChallengeRow, offer: readonly OfferedProduct[]): void {
  const leftOut = candidatesOf(world, challenge).all.filter(
    ({ id }) => !offer.some((each) => each.product.id === id),
  );
  if (leftOut.length > 0) world.guesses.note("products-left-out");
  for (const { product, role } of offer) {
    const essential = leftOut.find(({ id }) => id === product.essentialProductId);
    const imposed = essential?.permissions.filter((each) => each.essential) ?? [];
    if (imposed.some(({ name }) => product.permissions.some((own) => own.name === name && !own.essential)))
      world.guesses.note("earlier-essential-product");
    if (role === "bundled" && (product.essentialProductId || product.bundledProductIds.length > 0))
      world.guesses.note("bundle-of-bundle");
  }
}

/** For an approval that is about to pass. */
export function noteApproval(
  world: World,
  challenge: ChallengeRow,
  { session, correctedPlayer }: ConfirmedChild,
  offer: readonly OfferedProduct[],
): void {
  const { passed } = CHALLENGE_TYPES[challenge.type];
  if (correctedPlayer) world.guesses.note("corrected-birth-date");
  if (passed.records === "permissions" && !session?.consented) world.guesses.note("upgrade-not-consent");
  if (passed.session === "created" && session && !offer[0]?.isSettled) world.guesses.note("second-approval");
  noteFurtherProducts(world, challenge, offer);
}

/** For a challenge that `/test/set-challenge-status` has just decided. */
export function noteTestApproval(world: World, challenge: ChallengeRow): void {
  const { status, type, sessionId } = challenge;
  if (status !== "PASS" || sessionId === null || isAgeAssurance(type)) return;
  const granted = world.store.sessions.find(sessionId)?.choices.granted ?? [];
  if (granted.length > 0 || candidatesOf(world, challenge).bundled.length > 0)
    world.guesses.note("set-status-grants");
}
