import type { ChallengeRow, PlayerRow, SessionRow, VerificationRow } from "../db/tables.js";
import { invalidField } from "../lib/parse.js";
import { notFound, quoted } from "../lib/refusal.js";
import { TARGET_HEADER } from "../rules/acting-product.js";
import { restingOn } from "../rules/guessed-refusals.js";
import { isEmail, type Mode } from "../schemas/primitives.js";
import type { World } from "../world/world.js";
import type { Caller, Owner } from "./caller.js";

type Noun = "challenge" | "session";

export function belongsTo(caller: Caller, row: { productId: number; mode: Mode } | undefined): boolean {
  return row?.productId === caller.product.id && row.mode === caller.mode;
}

/** Why a caller is told that a row does not exist. */
export function causeOfNotFound(
  caller: Caller,
  noun: string,
  id: string,
  row: Pick<Owner, "productId" | "mode"> | undefined,
): string {
  if (!row)
    return `No ${noun} has the id ${quoted(id)}. It may have been deleted, or be from before a reset or from another sandbox.`;
  return `The ${noun} belongs to product ${row.productId} in ${row.mode} mode, and the call ran as product ${caller.product.id} in ${caller.mode} mode.`;
}

function hintForAccountSystem(noun: Noun): string {
  const writes = noun === "challenge" ? ", so send-email and generate-otp need the header too" : "";
  return `A ${noun} made with ${TARGET_HEADER} belongs to the target${writes}. To read it, use the webhook, the target's own key, or the organization setting targetHeaderOnReads with the header.`;
}

/** Another product's id reads exactly as an unknown one, so the hint depends on the caller alone. */
function ownedOrRefused<Row extends Owner>(
  caller: Caller,
  noun: Noun,
  row: Row | undefined,
  cause: () => string,
): Row {
  if (row && belongsTo(caller, row)) return row;
  const hint = caller.product.accountSystem ? ` ${hintForAccountSystem(noun)}` : "";
  const refusal = notFound(`The ${noun} could not be found.${hint}`).because(cause());
  throw row ? restingOn("foreign-id", refusal) : refusal;
}

export function ownChallenge(world: World, caller: Caller, id: string): ChallengeRow {
  const row = world.store.challenges.find(id);
  const challenge = ownedOrRefused(caller, "challenge", row, () =>
    causeOfNotFound(caller, "challenge", id, row),
  );
  if (caller.initiatorId !== null && caller.initiatorId !== challenge.initiatorId)
    world.guesses.note("target-own-challenge");
  return challenge;
}

export function ownSession(world: World, caller: Caller, id: string): SessionRow {
  const row = world.store.sessions.find(id);
  return ownedOrRefused(caller, "session", row, () => causeOfNotFound(caller, "session", id, row));
}

export function ownSessionOfPlayer(world: World, caller: Caller, kuid: string): SessionRow {
  const row = sessionOfPlayer(world, kuid, caller.product.id);
  return ownedOrRefused(caller, "session", row, () => {
    if (row) return causeOfNotFound(caller, "session", row.id, row);
    if (!world.store.players.find(kuid)) return causeOfNotFound(caller, "player", kuid, undefined);
    return `The player has no session in product ${caller.product.id}, which the call ran as.`;
  });
}

export function sessionOfPlayer(
  world: World,
  kuid: string | null,
  productId: number,
): SessionRow | undefined {
  if (kuid === null) return undefined;
  return world.store.sessions.findBy("kuid", kuid).find((session) => session.productId === productId);
}

export function knownPlayer(world: World, mode: Mode, kuid: string): PlayerRow {
  const player = world.store.players.find(kuid);
  if (player?.mode === mode) return player;
  throw restingOn("unknown-kuid", notFound("kuid: the player could not be found.")).because(
    player
      ? `The player is in ${player.mode} mode, and the call ran in ${mode} mode.`
      : `No player has the kuid ${quoted(kuid)}.`,
  );
}

/** A verification that passed in this product's organization and mode, and has not been revoked. */
export function standingVerification(
  { store, catalog }: World,
  { productId, mode }: Pick<Owner, "productId" | "mode">,
  id: string,
): VerificationRow | undefined {
  const row = store.verifications.find(id);
  if (row?.status !== "PASS" || row.revokedFor !== null || row.mode !== mode) return undefined;
  const isOurs = catalog.product(row.productId).organizationId === catalog.product(productId).organizationId;
  return isOurs ? row : undefined;
}

/** For those who stand above products: parents' pages, the control API and the console. */
export function existing<Row>(records: { find(id: string): Row | undefined }, noun: string, id: string): Row {
  const row = records.find(id);
  if (!row) throw notFound(`There is no ${noun} ${quoted(id)}`);
  return row;
}

export function checkedEmail(field: string, address: string): string {
  if (isEmail(address)) return address;
  throw invalidField(field, `${quoted(address)} is not an email address`, "INVALID_EMAIL");
}
