import type { FieldPath } from "../../lib/normalise.js";
import type { Parsed } from "../../lib/parse.js";
import { messageOf, type Problem, quoted } from "../../lib/refusal.js";
import type { Product, SeedPlayer } from "../../schemas/seed.js";
import { type Gate, gateAt, minimumAgeOf, needOf } from "../access.js";
import { resolveTarget } from "../acting-product.js";
import { ageOn, claimedDateOfBirth } from "../ages.js";
import { NO_CHOICES, permissionsOf } from "../permissions.js";

type FindProduct = (id: number) => Product | undefined;
type GivenSession = SeedPlayer["sessions"][number];

/** A player whom a parent's approval could have made. A bulk request gives consent at any age, so none is too old. */
export interface PlayerPlan {
  readonly dateOfBirth: string;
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
    const gate = gateAt(product, player.jurisdiction, findProduct);
    const essential = gate.essential?.product;
    const isRepeat = player.sessions.findIndex((each) => each.productId === productId) < index;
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
  return { ok: true, value: { dateOfBirth, sessions }, unknownFields: [] };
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
