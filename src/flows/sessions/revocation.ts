import type { ChallengeRow, PlayerRow, SessionRow } from "../../db/tables.js";
import { isFinal } from "../../schemas/challenge.js";
import { emit } from "../../webhooks/outbox.js";
import type { World } from "../../world/world.js";
import { failChallenge } from "../challenges/challenges.js";

export function failOpen(world: World, challenges: readonly ChallengeRow[]): void {
  for (const challenge of challenges) if (!isFinal(challenge.status)) failChallenge(world, challenge);
}

/** As at k-ID, the open challenges fail first, and the deletion is the last step. */
function endSession(world: World, session: SessionRow): void {
  const { sessions, challenges } = world.store;
  const { id, productId, kuid } = session;
  failOpen(world, challenges.findBy("sessionId", id));
  const ofPlayer = kuid === null ? [] : challenges.findBy("kuid", kuid);
  failOpen(
    world,
    ofPlayer.filter((challenge) => challenge.productId === productId),
  );
  sessions.delete({ where: { id } });
  emit(world, session, "Session.Delete", { id, productId });
}

export function revokeSession(world: World, session: SessionRow): void {
  endSession(world, session);
  const { kuid, productId } = session;
  if (kuid === null) return;
  const { sessions, challenges } = world.store;
  const dependsOnIt = (other: SessionRow): boolean =>
    world.catalog.productOf(other).essentialProductId === productId;
  if (
    sessions.findBy("kuid", kuid).some(dependsOnIt) ||
    challenges.findBy("kuid", kuid).some(({ status }) => !isFinal(status))
  )
    world.guesses.note("revocation-scope");
}

export function deletePlayer(world: World, player: PlayerRow): void {
  const { sessions, challenges, players } = world.store;
  for (const session of sessions.findBy("kuid", player.id)) {
    endSession(world, session);
    world.guesses.note("account-delete-events");
    emit(world, session, "Account.Delete", { kuid: player.id, productId: session.productId });
  }
  failOpen(world, challenges.findBy("kuid", player.id));
  players.delete({ where: { id: player.id } });
}
