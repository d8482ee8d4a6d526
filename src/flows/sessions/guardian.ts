import { isDeepStrictEqual } from "node:util";
import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { invalidField } from "../../lib/parse.js";
import { quoted } from "../../lib/refusal.js";
import { withAnswers } from "../../rules/allowances.js";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import { isDerived } from "../../rules/known-age.js";
import { isRequired } from "../../rules/permissions.js";
import type { SetGuardianPermissionsRequest } from "../../schemas/api/sessions.js";
import { isFinal } from "../../schemas/challenge.js";
import type { Answer } from "../../schemas/session.js";
import type { World } from "../../world/world.js";
import type { Caller } from "../caller.js";
import { passChallenge } from "../challenges/challenges.js";
import { ownSession } from "../lookups.js";
import { permissionsNamed } from "./changes.js";
import { linkToParent, recordPlayer } from "./players.js";
import { announcePermissions, presentSession, setGuardianChoice } from "./sessions.js";

export interface GuardianChoice {
  readonly name: string;
  readonly enabled: boolean;
  /** Stays on whatever the parent chooses. */
  readonly required: boolean;
}

/** The permissions of a session that are a parent's to set today. */
export function guardianChoicesOf(world: World, session: SessionRow): GuardianChoice[] {
  const settings = world.catalog.productOf(session).permissions;
  return presentSession(world, session)
    .permissions.filter(({ managedBy }) => managedBy === "GUARDIAN")
    .map(({ name, enabled }) => ({
      name,
      enabled,
      required: settings.some((each) => each.name === name && isRequired(each, session.choices)),
    }));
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
  world.guesses.note("set-guardian-permissions");
  return setGuardianChoice(world, session, request.enabledPermissions);
}

function grantedUpgrades(world: World, session: SessionRow): ChallengeRow[] {
  const { permissions } = presentSession(world, session);
  const isOn = (name: string): boolean => permissions.some((each) => each.name === name && each.enabled);
  return world.store.challenges
    .findBy("sessionId", session.id)
    .filter(({ type, status }) => CHALLENGE_TYPES[type].passed.records === "permissions" && !isFinal(status))
    .filter(({ details }) => details.requestedPermissions?.every(isOn));
}

/** A parent who has turned on all that an open upgrade asks for has approved it. */
function passGrantedUpgrades(
  world: World,
  session: SessionRow,
  approverEmail: string | undefined,
): SessionRow {
  const upgrades = grantedUpgrades(world, session);
  if (upgrades.length === 0) return session;
  world.guesses.note("save-passes-upgrade");
  // The parent was shown no birth date. A new kuid would carry a derived one to other products.
  const linked =
    session.kuid === null && isDerived(session)
      ? session
      : linkToParent(world, session, recordPlayer(world, { ...session, approverEmail }));
  for (const upgrade of upgrades)
    passChallenge(world, upgrade, linked, linked.approverEmail ?? approverEmail);
  return linked;
}

interface ParentChange {
  /** Where the page knows who the parent is. */
  readonly approverEmail?: string | undefined;
  /** The guardian-managed permissions to have on. Required ones stay on regardless. */
  readonly enabled?: readonly string[] | undefined;
  readonly answers?: readonly Answer[] | undefined;
}

/** A parent changes permissions or preferences, some time after consent. */
export function changeAsParent(
  world: World,
  found: SessionRow,
  { enabled, answers = [], approverEmail }: ParentChange,
): SessionRow {
  const foreign = permissionsNamed(world, found, "enabled", enabled ?? []).find(
    (each) => each.managedBy !== "GUARDIAN",
  );
  if (foreign) {
    throw invalidField(
      "enabled",
      `${quoted(foreign.name)} is ${foreign.managedBy} in this session, so a parent cannot set it`,
    );
  }
  const chosen = enabled ? setGuardianChoice(world, found, enabled) : found;
  const { preferences } = world.catalog.product(found.productId);
  const answered = world.store.sessions.update(chosen, {
    answers: withAnswers(preferences, found.answers, answers),
  });
  const session = passGrantedUpgrades(world, answered, approverEmail);
  announcePermissions(world, session);
  if (isDeepStrictEqual(presentSession(world, found).permissions, presentSession(world, session).permissions))
    world.guesses.note("unchanged-save");
  return session;
}
