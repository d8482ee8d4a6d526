import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { invalidField } from "../../lib/parse.js";
import { invalidInput, quoted } from "../../lib/refusal.js";
import { minimumAgeOf } from "../../rules/access.js";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import { refusalsRestingOn, restingOn } from "../../rules/guessed-refusals.js";
import type { UpgradeSessionRequest } from "../../schemas/api/sessions.js";
import { isFinal } from "../../schemas/challenge.js";
import type { Permission } from "../../schemas/session.js";
import type { World } from "../../world/world.js";
import { ageOf, gateOf, needFor } from "../access.js";
import { checkAgeConflict, claimProof, readCallersSignal } from "../age-gate/signals.js";
import { type Caller, ownerOf } from "../caller.js";
import { createChallenge, type NewChallenge } from "../challenges/challenges.js";
import { ownSession } from "../lookups.js";
import { createAssuranceChallenge } from "../verification/assurance.js";
import { refuseCrossedEstimates } from "../verification/start.js";
import { failOpen } from "./revocation.js";
import { presentSession, recordAgeProof, setAgeAndPlace, setGuardianChoice, turnOn } from "./sessions.js";

export interface SessionChange {
  readonly session: SessionRow;
  /** Present when someone must act before the change is complete. */
  readonly challenge?: ChallengeRow;
}

export function aboutSession(session: SessionRow): Omit<NewChallenge, "type" | "details"> {
  const { id, jurisdiction, dateOfBirth, ageSource, kuid } = session;
  return { sessionId: id, jurisdiction, dateOfBirth, ageSource, kuid };
}

/** The session's permissions of these names. A name that the product lacks is refused. */
export function permissionsNamed(
  world: World,
  session: SessionRow,
  field: string,
  names: readonly string[],
): Permission[] {
  const { permissions } = presentSession(world, session);
  return [...new Set(names)].map((name) => {
    const permission = permissions.find((each) => each.name === name);
    if (!permission)
      throw restingOn(
        "unknown-permission",
        invalidField(field, `product ${session.productId} has no permission ${quoted(name)}`),
      );
    return permission;
  });
}

const namesOf = (permissions: readonly Permission[]): string[] => permissions.map(({ name }) => name);

export function upgradeSession(world: World, caller: Caller, request: UpgradeSessionRequest): SessionChange {
  const found = ownSession(world, caller, request.sessionId);
  const names = request.requestedPermissions.map(({ name }) => name);
  const asked = permissionsNamed(world, found, "requestedPermissions", names);
  if (new Set(asked.map((each) => each.verifiedAgeThreshold === undefined)).size > 1) {
    throw invalidInput("Can't mix permissions with and without verifiedAgeThreshold");
  }

  refuseCrossedEstimates(request.options?.facialAgeEstimation);

  const place = world.catalog.placeOf(found);
  const reading = readCallersSignal(world, caller, place, request.platformAgeSignal);
  refusalsRestingOn("signal-conflict-elsewhere", () =>
    checkAgeConflict(world, place, found.dateOfBirth, reading),
  );
  if (reading && reading.ageLow < ageOf(world, found)) world.guesses.note("signal-keeps-birth-date");
  const proof = claimProof(world, caller, reading, found.id);
  const proved = proof ? recordAgeProof(world, found, proof) : found;

  const verifiedAge = proved.ageVerification?.verifiedAge ?? 0;
  const ofPlayer = asked.filter((each) => each.managedBy === "PLAYER");
  const unproved = ofPlayer.filter((each) => verifiedAge < (each.verifiedAgeThreshold ?? 0));
  const session = turnOn(world, proved, namesOf(ofPlayer.filter((each) => !unproved.includes(each))));

  if (unproved.length > 0) {
    const challenge = createAssuranceChallenge(
      world,
      ownerOf(caller),
      {
        ...aboutSession(session),
        type: "CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE",
        details: { requestedPermissions: namesOf(unproved) },
      },
      {
        ...request.options,
        threshold: Math.max(...unproved.map((each) => each.verifiedAgeThreshold ?? 0)),
      },
    );
    return { session, challenge };
  }
  const requestedPermissions = namesOf(
    asked.filter((each) => each.managedBy === "GUARDIAN" && !each.enabled),
  );
  world.guesses.note(
    requestedPermissions.length === 0 ? "upgrade-without-challenge" : "upgrade-challenge-type",
  );
  if (requestedPermissions.length === 0) return { session };
  const values = {
    ...aboutSession(session),
    type: "CHALLENGE_SESSION_UPGRADE",
    details: { requestedPermissions },
  } as const;
  return { session, challenge: createChallenge(world, ownerOf(caller), values) };
}

/** The session stays where it was until any consent that the new place needs is given. It replaces an open move. */
export function updateJurisdiction(
  world: World,
  caller: Caller,
  session: SessionRow,
  jurisdiction: string,
): SessionChange {
  const need = needFor(world, { ...session, jurisdiction });
  if (need === "prohibited") {
    const minimumAge = minimumAgeOf(gateOf(world, { ...session, jurisdiction }));
    const message = `jurisdiction: the player is below the minimum age there, ${minimumAge}`;
    throw restingOn("jurisdiction-move", invalidInput(message));
  }
  world.guesses.note("jurisdiction-move");
  const openMoves = world.store.challenges
    .findBy("sessionId", session.id)
    .filter(({ type, status }) => CHALLENGE_TYPES[type].passed.session === "moved" && !isFinal(status));
  if (openMoves.length > 0) world.guesses.note("later-move");
  failOpen(world, openMoves);
  if (need === "consent") {
    const values = {
      ...aboutSession(session),
      jurisdiction,
      type: "CHALLENGE_UPDATE_JURISDICTION",
      details: {},
    } as const;
    return { session, challenge: createChallenge(world, ownerOf(caller), values) };
  }
  const moved = setAgeAndPlace(world, session, { jurisdiction });
  return { session: setGuardianChoice(world, moved, moved.choices.granted) };
}
