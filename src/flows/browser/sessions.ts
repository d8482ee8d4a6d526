import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { invalidInput, quoted } from "../../lib/refusal.js";
import { ageOn } from "../../rules/ages.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import { withDeclined } from "../../rules/permissions.js";
import type { ChangeSessionRequest } from "../../schemas/api/browser.js";
import type { World } from "../../world/world.js";
import { ageOf } from "../access.js";
import { type Caller, ownerOf } from "../caller.js";
import { ownSession } from "../lookups.js";
import { aboutSession, permissionsNamed } from "../sessions/changes.js";
import { turnOn } from "../sessions/sessions.js";
import { createAssuranceChallenge } from "../verification/assurance.js";

/** The verified age, plus the birthdays since. It is 0 where no age was verified. */
export function verifiedAgeToday(world: World, session: SessionRow): number {
  if (!session.ageVerification) return 0;
  const { verifiedAge, verifiedAt } = session.ageVerification;
  const birthdays = ageOf(world, session) - ageOn(session.dateOfBirth, verifiedAt.slice(0, 10));
  return verifiedAge + Math.max(0, birthdays);
}

/** The player turns one of their own permissions on or off. No event goes out. */
export function changeAsPlayer(world: World, caller: Caller, request: ChangeSessionRequest): SessionRow {
  const { sessionId, name, enabled } = request;
  const session = ownSession(world, caller, sessionId);
  for (const { managedBy, verifiedAgeThreshold = 0 } of permissionsNamed(world, session, "name", [name])) {
    if (managedBy !== "PLAYER") {
      const message = `name: ${quoted(name)} is ${managedBy} in this session, so the player cannot change it`;
      throw restingOn("session-change-refusals", invalidInput(message));
    }
    if (enabled && (session.ageVerification?.verifiedAge ?? 0) < verifiedAgeThreshold) {
      const need = `a verified age of ${verifiedAgeThreshold}`;
      const message = `name: ${quoted(name)} needs ${need}; ask for it through /session/upgrade`;
      throw restingOn("session-change-refusals", invalidInput(message));
    }
  }
  if (enabled) return turnOn(world, session, [name]);
  world.guesses.note("opt-out");
  return world.store.sessions.update(session, { choices: withDeclined(session.choices, name) });
}

type AdultCheck =
  | { readonly status: "PASS" | "FAIL"; readonly challenge?: undefined }
  | { readonly status: "CHALLENGE"; readonly challenge: ChallengeRow };

/** Asks the player to prove the civil age of the session's jurisdiction. */
export function verifyAdult(world: World, caller: Caller, sessionId: string): AdultCheck {
  const session = ownSession(world, caller, sessionId);
  const { civilAge } = world.catalog.placeOf(session);
  if (ageOf(world, session) < civilAge) return { status: "FAIL" };
  if (session.ageVerification && verifiedAgeToday(world, session) >= civilAge) return { status: "PASS" };
  const values = {
    ...aboutSession(session),
    type: "CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE",
    details: {},
  } as const;
  const challenge = createAssuranceChallenge(world, ownerOf(caller), values, { threshold: civilAge });
  world.guesses.note("verify-age-challenge");
  return { status: "CHALLENGE", challenge };
}
