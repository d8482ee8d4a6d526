import type { ChallengeRow, PlayerRow, SessionRow } from "../../db/tables.js";
import { invalidInput, quoted } from "../../lib/refusal.js";
import { withAnswers } from "../../rules/allowances.js";
import { withGuardianChoice } from "../../rules/permissions.js";
import { isFinal } from "../../schemas/challenge.js";
import type { Answer } from "../../schemas/session.js";
import type { SetGuardianPermissionsRequest } from "../../schemas/session-methods.js";
import { emit } from "../../webhooks/outbox.js";
import type { World } from "../../world/world.js";
import type { Caller } from "../caller.js";
import { failChallenge } from "../challenges/challenges.js";
import { ownSession } from "../lookups.js";
import { permissionsNamed } from "./changes.js";
import { ageOf, announcePermissions } from "./sessions.js";

function replaceGuardianChoice(world: World, session: SessionRow, enabled: readonly string[]): SessionRow {
  const choices = withGuardianChoice(
    session.choices,
    world.catalog.placeOf(session),
    ageOf(world, session),
    enabled,
  );
  return world.store.sessions.update(session, { choices });
}

/** The product reports a guardian's choice that it gathered itself. No event goes out. */
export function setGuardianPermissions(
  world: World,
  caller: Caller,
  request: SetGuardianPermissionsRequest,
): SessionRow {
  const session = ownSession(world, caller, request.sessionId);
  for (const { name, managedBy } of permissionsNamed(
    world,
    session,
    "enabledPermissions",
    request.enabledPermissions,
  )) {
    if (managedBy === "GUARDIAN") continue;
    const message = `enabledPermissions: ${quoted(name)} is ${managedBy}, not guardian-managed, so it was ignored. Leave it out.`;
    caller.warn({ code: "NOT_GUARDIAN_MANAGED", message });
  }
  return replaceGuardianChoice(world, session, request.enabledPermissions);
}

interface ParentChange {
  /** The guardian-managed permissions to have on. Required ones stay on regardless. */
  readonly enabled?: readonly string[] | undefined;
  readonly answers?: readonly Answer[] | undefined;
}

/** A parent changes permissions or preferences, some time after consent. */
export function changeAsParent(
  world: World,
  found: SessionRow,
  { enabled, answers = [] }: ParentChange,
): SessionRow {
  const foreign = permissionsNamed(world, found, "enabled", enabled ?? []).find(
    (each) => each.managedBy !== "GUARDIAN",
  );
  if (foreign) {
    throw invalidInput(
      `enabled: ${quoted(foreign.name)} is ${foreign.managedBy} in this session, so a parent cannot set it`,
    );
  }
  const chosen = enabled ? replaceGuardianChoice(world, found, enabled) : found;
  const { preferences } = world.catalog.product(found.productId);
  const session = world.store.sessions.update(chosen, {
    answers: withAnswers(preferences, found.answers, answers),
  });
  announcePermissions(world, session);
  return session;
}

function failOpen(world: World, challenges: readonly ChallengeRow[]): void {
  for (const challenge of challenges) if (!isFinal(challenge.status)) failChallenge(world, challenge);
}

/** As at k-ID, the open challenges fail first, and the deletion is the last step. */
export function revokeSession(world: World, session: SessionRow): void {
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

export function deletePlayer(world: World, player: PlayerRow): void {
  const { sessions, challenges, players } = world.store;
  for (const session of sessions.findBy("kuid", player.id)) {
    revokeSession(world, session);
    emit(world, session, "Account.Delete", { kuid: player.id, productId: session.productId });
  }
  failOpen(world, challenges.findBy("kuid", player.id));
  players.delete({ where: { id: player.id } });
}
