import type { FieldPath } from "../lib/normalise.js";
import type { Parsed } from "../lib/parse.js";
import type { Problem } from "../lib/refusal.js";
import { messageOf, quoted } from "../lib/refusal.js";
import type { Product, SeedPlayer } from "../schemas/seed.js";
import { type Gate, minimumAgeOf, needOf } from "./access.js";
import { resolveTarget } from "./acting-product.js";
import { ageOn, claimedDateOfBirth } from "./ages.js";
import { placeOf } from "./jurisdictions.js";
import { guardianManaged, NO_CHOICES, permissionsOf } from "./permissions.js";

type FindProduct = (id: number) => Product | undefined;
type GivenSession = SeedPlayer["sessions"][number];

/** A player whom real calls and a parent's approval could have made. */
export interface PlayerPlan {
  readonly dateOfBirth: string;
  /** False for a teenager who needs no consent, and whose parent has only approved an upgrade. */
  readonly consented: boolean;
  /** The given ones, then those of essential products that were not given. */
  readonly sessions: readonly GivenSession[];
}

function refused(path: FieldPath, message: string): Parsed<never> {
  return { ok: false, problems: [{ path, message }] };
}

function initiatorFault(
  initiatorId: number,
  productId: number,
  findProduct: FindProduct,
): string | undefined {
  const initiator = findProduct(initiatorId);
  if (!initiator) return `there is no product ${initiatorId}`;
  try {
    resolveTarget(initiator, String(productId), findProduct);
    return undefined;
  } catch (error) {
    return `product ${initiatorId} cannot act for product ${productId} (${messageOf(error)})`;
  }
}

function permissionFault(name: string, { place }: Gate, age: number): string | undefined {
  const permission = permissionsOf(place, { age, choices: NO_CHOICES }).find((each) => each.name === name);
  if (!permission) return `product ${place.product.id} has no permission ${quoted(name)}`;
  if (permission.managedBy === "PROHIBITED")
    return `${quoted(name)} is prohibited at age ${age} in this jurisdiction`;
  if (permission.verifiedAgeThreshold === undefined) return undefined;
  return `${quoted(name)} needs a verified age, which a parent cannot give`;
}

/** Why a player could not exist today, or else what to store. It does not know which ids are taken. */
export function planPlayer(player: SeedPlayer, findProduct: FindProduct, today: string): Parsed<PlayerPlan> {
  const ageField = player.dateOfBirth === undefined ? "age" : "dateOfBirth";
  let dateOfBirth: string | undefined;
  try {
    dateOfBirth = claimedDateOfBirth(player, today);
  } catch (error) {
    return refused([ageField], messageOf(error).replace(`${ageField}: `, ""));
  }
  if (dateOfBirth === undefined) return refused([], "either age or dateOfBirth must be provided");
  const age = ageOn(dateOfBirth, today);

  const problems: Problem[] = [];
  const gates: Gate[] = [];
  const sessions = [...player.sessions];
  for (const [index, { productId, initiatorId, permissions }] of player.sessions.entries()) {
    const note = (message: string | false | undefined, ...path: FieldPath): void => {
      if (message) problems.push({ path: ["sessions", index, ...path], message });
    };
    const product = findProduct(productId);
    if (!product) {
      note(`there is no product ${productId}`, "productId");
      continue;
    }
    const essential =
      product.essentialProductId === undefined ? undefined : findProduct(product.essentialProductId);
    const gate = {
      place: placeOf(product, player.jurisdiction),
      essential: essential && placeOf(essential, player.jurisdiction),
    };
    const isRepeat = gates.some(({ place }) => place.product.id === productId);
    gates.push(gate);
    if (essential && !sessions.some((each) => each.productId === essential.id)) {
      sessions.push({ productId: essential.id, permissions });
    }
    note(isRepeat && `a player has only one session in product ${productId}`, "productId");
    note(initiatorId !== undefined && initiatorFault(initiatorId, productId, findProduct), "initiatorId");
    if (needOf(gate, { age, consented: true }) === "prohibited") {
      note(
        `age ${age} is below the minimum age of product ${productId} in ${player.jurisdiction}, which is ${minimumAgeOf(gate)}`,
        "productId",
      );
    } else {
      for (const [at, name] of (permissions ?? []).entries())
        note(permissionFault(name, gate, age), "permissions", at);
    }
  }
  if (problems.length > 0) return { ok: false, problems };

  const needs = gates.map((gate) => needOf(gate, { age, consented: false }));
  const consented = needs.includes("consent");
  if (!consented && !gates.some(({ place }) => guardianManaged(place, age).length > 0)) {
    return refused(
      [ageField],
      `at age ${age} no parent has a say in these products, so there is no consent and no kuid. /age-gate/check makes such a session in one call`,
    );
  }
  if (!consented && needs.includes("assurance")) {
    return refused(
      ["sessions", needs.indexOf("assurance"), "productId"],
      `at age ${age} this product asks for age assurance in ${player.jurisdiction}, and not for a parent`,
    );
  }
  const value = { dateOfBirth, consented, sessions: consented ? sessions : player.sessions };
  return { ok: true, value, unknownFields: [] };
}

/** The ids that a player fixes, each with its field. */
export function fixedIdsOf({ kuid, sessions }: SeedPlayer): [string, FieldPath][] {
  const ids: [string | undefined, FieldPath][] = [
    [kuid, ["kuid"]],
    ...sessions.map(({ sessionId }, index): [string | undefined, FieldPath] => [
      sessionId,
      ["sessions", index, "sessionId"],
    ]),
  ];
  return ids.filter((entry): entry is [string, FieldPath] => entry[0] !== undefined);
}
