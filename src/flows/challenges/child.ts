import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import type { KnownAge } from "../../rules/known-age.js";
import type { World } from "../../world/world.js";
import { existing, sessionOfPlayer } from "../lookups.js";

/** The player of an open challenge, as things stand now. */
export interface Child extends KnownAge {
  readonly kuid: string | null;
  readonly jurisdiction: string;
  /** The session that a pass would change. */
  readonly session: SessionRow | undefined;
}

/** The player's confirmed date may have been corrected since. A signal's holds for as long as it is the stricter. */
function ageBeforeSession(world: World, challenge: ChallengeRow, dateOfBirth: string): KnownAge {
  const { kuid, ageSource } = challenge;
  const player = kuid === null ? undefined : world.store.players.find(kuid);
  if (!player || (ageSource === "signalled" && dateOfBirth > player.dateOfBirth))
    return { dateOfBirth, ageSource };
  return { dateOfBirth: player.dateOfBirth, ageSource: "confirmed" };
}

/** Nothing, for a type of challenge that has no player. */
export function childOf(world: World, challenge: ChallengeRow): Child | undefined {
  const { opened, passed } = CHALLENGE_TYPES[challenge.type];
  if (passed.session === "none" || challenge.dateOfBirth === null) return undefined;
  const session =
    passed.session === "created"
      ? sessionOfPlayer(world, challenge.kuid, challenge.productId)
      : existing(world.store.sessions, "session", challenge.sessionId ?? "");
  // A bulk request is about other products, which the caller's own idea of the age must not reach.
  const { dateOfBirth, ageSource } =
    session && opened.offers !== "requested"
      ? session
      : ageBeforeSession(world, challenge, challenge.dateOfBirth);
  const { jurisdiction } = session && passed.session === "changed" ? session : challenge;
  return { kuid: session?.kuid ?? challenge.kuid, jurisdiction, dateOfBirth, ageSource, session };
}
