import type { PlayerRow, SessionRow } from "../../db/tables.js";
import type { Mode } from "../../schemas/primitives.js";
import type { World } from "../../world/world.js";
import { revokeSession } from "./revocation.js";
import { maySetAgeAndPlace, setAgeAndPlace } from "./sessions.js";

/** Like a birthday, a parent's correction sends no event, unless the child may no longer have the session. */
export function correctSession(world: World, session: SessionRow, dateOfBirth: string): void {
  const changes = { dateOfBirth, ageSource: "confirmed" } as const;
  if (maySetAgeAndPlace(world, session, changes)) setAgeAndPlace(world, session, changes);
  else revokeSession(world, session);
}

/** A parent's correction reaches every session of the player, but for one that the caller changes itself. */
export function correctPlayer(
  world: World,
  player: PlayerRow,
  dateOfBirth: string,
  exceptSessionId?: string,
): void {
  const { players, sessions } = world.store;
  players.update(player, { dateOfBirth });
  for (const session of sessions.findBy("kuid", player.id)) {
    if (session.id !== exceptSessionId) correctSession(world, session, dateOfBirth);
  }
}

/** `hasApproverEmail` promises that mail needs no address, and that holds for the player in every product. */
function recordApprover(world: World, player: PlayerRow, approverEmail: string): PlayerRow {
  const { players, sessions } = world.store;
  const all = sessions.findBy("kuid", player.id);
  for (const session of all.filter((each) => each.approverEmail === null)) {
    sessions.update(session, { approverEmail });
    if (all.length > 1) world.guesses.note("has-approver-email");
  }
  return players.update(player, { approverEmail });
}

interface ApprovedPlayer {
  readonly kuid: string | null;
  /** For a new player. Default: a generated one. */
  readonly newKuid?: string | undefined;
  readonly mode: Mode;
  /** Stored only for a new player. */
  readonly dateOfBirth: string;
  readonly approverEmail: string | undefined;
}

/** A parent's first approval gives a player a `kuid`; later ones bring the approver up to date. */
export function recordPlayer(
  world: World,
  { kuid, newKuid, mode, dateOfBirth, approverEmail }: ApprovedPlayer,
): PlayerRow {
  const { players } = world.store;
  const known = kuid === null ? undefined : players.find(kuid);
  if (known) return approverEmail === undefined ? known : recordApprover(world, known, approverEmail);
  const createdAt = world.clock.now();
  return players.insert({
    id: newKuid ?? world.ids.uuid(),
    mode,
    dateOfBirth,
    approverEmail: approverEmail ?? null,
    createdAt,
  });
}

/** The session now belongs to a player whom a parent has answered for. That alone is no consent. */
export function linkToParent(world: World, session: SessionRow, player: PlayerRow): SessionRow {
  return world.store.sessions.update(session, {
    kuid: player.id,
    hasParent: true,
    approverEmail: player.approverEmail,
    ageSource: session.ageSource === "claimed" ? "confirmed" : session.ageSource,
  });
}
