import type { PlayerRow } from "../../db/tables.js";
import type { Mode } from "../../schemas/primitives.js";
import type { World } from "../../world/world.js";

/** A player has one birth date, so a correction reaches every session. Like a birthday, it sends no event. */
export function correctDateOfBirth(world: World, kuid: string, dateOfBirth: string): void {
  const { players, sessions } = world.store;
  const player = players.find(kuid);
  if (!player || player.dateOfBirth === dateOfBirth) return;
  players.update(player, { dateOfBirth });
  for (const session of sessions.findBy("kuid", kuid)) sessions.update(session, { dateOfBirth });
}

/** `hasApproverEmail` promises that mail needs no address, and that holds for the player in every product. */
function recordApprover(world: World, player: PlayerRow, approverEmail: string): PlayerRow {
  const { players, sessions } = world.store;
  for (const session of sessions.findBy("kuid", player.id)) {
    if (session.approverEmail === null) sessions.update(session, { approverEmail });
  }
  return players.update(player, { approverEmail });
}

interface ConsentedPlayer {
  readonly kuid: string | null;
  readonly mode: Mode;
  readonly dateOfBirth: string;
  readonly approverEmail: string | undefined;
}

/** The first consent gives a player a `kuid`; later ones bring the record up to date. */
export function recordPlayer(
  world: World,
  { kuid, mode, dateOfBirth, approverEmail }: ConsentedPlayer,
): PlayerRow {
  const { players } = world.store;
  if (kuid !== null) correctDateOfBirth(world, kuid, dateOfBirth);
  const known = kuid === null ? undefined : players.find(kuid);
  if (known) return approverEmail === undefined ? known : recordApprover(world, known, approverEmail);
  const createdAt = world.clock.now();
  return players.insert({
    id: world.ids.uuid(),
    mode,
    dateOfBirth,
    approverEmail: approverEmail ?? null,
    createdAt,
  });
}
