import { approverEmails, playersApprovedBy } from "../../db/queries.js";
import type { PlayerRow, SessionRow } from "../../db/tables.js";
import type { World } from "../../world/world.js";

const PARENTS_LISTED = 20;
const CHILDREN_A_PAGE = 10;

export interface Parents {
  readonly emails: readonly string[];
  readonly hasMore: boolean;
  /** Some consent was given with no address, as the test method and the control API allow. */
  readonly hasUnnamed: boolean;
}

export interface FamilyChild {
  readonly player: PlayerRow;
  readonly sessions: readonly SessionRow[];
}

export interface Family {
  readonly children: readonly FamilyChild[];
  /** The `before` of the next page, if there is one. */
  readonly next: number | undefined;
}

export function recentParents({ store }: World): Parents {
  const emails = approverEmails(store, PARENTS_LISTED + 1);
  return {
    emails: emails.slice(0, PARENTS_LISTED),
    hasMore: emails.length > PARENTS_LISTED,
    hasUnnamed: playersApprovedBy(store, null, { limit: 1 }).length > 0,
  };
}

export function withSessions({ store }: World, player: PlayerRow): FamilyChild {
  return { player, sessions: store.sessions.findBy("kuid", player.id) };
}

/** One page of a parent's children, in both modes. `null` stands for the parent who gave no address. */
export function familyOf(world: World, email: string | null, before: number | undefined): Family {
  const players = playersApprovedBy(world.store, email, { before, limit: CHILDREN_A_PAGE + 1 });
  const shown = players.slice(0, CHILDREN_A_PAGE);
  return {
    children: shown.map((player) => withSessions(world, player)),
    next: players.length > shown.length ? shown.at(-1)?.seq : undefined,
  };
}
