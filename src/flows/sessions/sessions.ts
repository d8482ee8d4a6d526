import { hash } from "node:crypto";
import type { AgeProof } from "../../db/details.js";
import type { SessionRow } from "../../db/tables.js";
import { accessAgeOf } from "../../rules/access.js";
import { ageBandOf } from "../../rules/ages.js";
import { allowancesOf } from "../../rules/allowances.js";
import type { KnownAge } from "../../rules/known-age.js";
import {
  NO_CHOICES,
  permissionsOf,
  unlockedBy,
  withGuardianChoice,
  withRequested,
} from "../../rules/permissions.js";
import type { Session } from "../../schemas/session.js";
import { emit } from "../../webhooks/outbox.js";
import type { World } from "../../world/world.js";
import { ageOf, gateOf, mayContinue, needFor } from "../access.js";
import type { Owner } from "../caller.js";
import { standingVerification } from "../lookups.js";

interface NewSession extends Owner, KnownAge {
  /** Default: a new one. */
  readonly sessionId?: string | undefined;
  readonly jurisdiction: string;
  readonly kuid: string | null;
  readonly consented: boolean;
  readonly proof?: AgeProof | undefined;
}

/** A session with no permission chosen yet. A flow that has not asked the access rule first is a bug. */
export function createSession(world: World, values: NewSession): SessionRow {
  const { productId, mode, initiatorId, jurisdiction, dateOfBirth, ageSource, kuid, consented, proof } =
    values;
  const need = needFor(world, { ...values, ageVerification: proof?.ageVerification });
  if (need !== "nothing") throw new Error(`No session may be made for product ${productId}: ${need}`);
  const session = world.store.sessions.insert({
    id: values.sessionId ?? world.ids.uuid(),
    productId,
    mode,
    initiatorId,
    kuid,
    consented,
    hasParent: consented,
    jurisdiction,
    dateOfBirth,
    ageSource,
    approverEmail: kuid === null ? null : (world.store.players.find(kuid)?.approverEmail ?? null),
    choices: withGuardianChoice(NO_CHOICES, world.catalog.placeOf(values), ageOf(world, values), []),
    answers: [],
    ageVerification: null,
    verificationId: null,
    createdAt: world.clock.now(),
  });
  world.announce(`session:${session.id}`);
  return proof ? proveAgeAtGate(world, session, proof) : session;
}

type AgeAndPlace = Partial<Pick<SessionRow, "dateOfBirth" | "ageSource" | "jurisdiction" | "consented">>;

/** A session whose age and place stay as they are is not judged again, whatever its product has changed since. */
export function maySetAgeAndPlace(world: World, session: SessionRow, changes: AgeAndPlace): boolean {
  const next = { ...session, ...changes };
  const isSame = next.dateOfBirth === session.dateOfBirth && next.jurisdiction === session.jurisdiction;
  return isSame || mayContinue(world, next);
}

/** The only way in which a session's age or place changes. A flow that has not asked first is a bug. */
export function setAgeAndPlace(world: World, session: SessionRow, changes: AgeAndPlace): SessionRow {
  if (!maySetAgeAndPlace(world, session, changes))
    throw new Error(`Session ${session.id} may not have that age and place`);
  return world.store.sessions.update(session, changes);
}

/** Stores a verified age, unless a higher one is there. It turns no permission on. */
export function recordAgeProof(world: World, session: SessionRow, proof: AgeProof): SessionRow {
  const { ageVerification, verificationId } = proof;
  if (ageVerification.verifiedAge < (session.ageVerification?.verifiedAge ?? 0)) return session;
  // While a challenge was open, its verification may have been revoked, or taken by another session.
  const isSpent =
    verificationId !== undefined &&
    (!standingVerification(world, session, verificationId) ||
      otherSessionBackedBy(world, verificationId, session.productId, session.id));
  if (isSpent) return session;
  return world.store.sessions.update(session, {
    ageVerification,
    verificationId: verificationId ?? session.verificationId,
  });
}

export function otherSessionBackedBy(
  world: World,
  verificationId: string,
  productId: number,
  ownSessionId: string | undefined,
): SessionRow | undefined {
  return world.store.sessions
    .findBy("verificationId", verificationId)
    .find((session) => session.productId === productId && session.id !== ownSessionId);
}

/** At the gate, a verified age also turns on every permission whose threshold it meets, but for an opt-out. */
export function proveAgeAtGate(world: World, session: SessionRow, proof: AgeProof): SessionRow {
  const proved = recordAgeProof(world, session, proof);
  const unlocked = unlockedBy(proved.ageVerification?.verifiedAge, world.catalog.placeOf(proved));
  return turnOn(
    world,
    proved,
    unlocked.filter((name) => !proved.choices.declined?.includes(name)),
  );
}

export function turnOn(world: World, session: SessionRow, names: readonly string[]): SessionRow {
  if (names.length === 0) return session;
  return world.store.sessions.update(session, { choices: withRequested(session.choices, names) });
}

/** Replaces the set of guardian-managed permissions that are on. */
export function setGuardianChoice(world: World, session: SessionRow, enabled: readonly string[]): SessionRow {
  const choices = withGuardianChoice(
    session.choices,
    world.catalog.placeOf(session),
    ageOf(world, session),
    enabled,
  );
  return world.store.sessions.update(session, { choices });
}

export function announcePermissions(world: World, session: SessionRow): void {
  emit(world, session, "Session.ChangePermissions", { id: session.id, productId: session.productId });
}

/** Worked out for today at every read, which is how a birthday changes a session without an event. */
export function presentSession(world: World, row: SessionRow): Session {
  const gate = gateOf(world, row);
  const { place } = gate;
  const age = ageOf(world, row);
  const content: Omit<Session, "sessionId" | "status" | "etag"> = {
    jurisdiction: row.jurisdiction,
    dateOfBirth: row.dateOfBirth,
    ...ageBandOf(age, place),
    managedBy: age < accessAgeOf(gate) ? "GUARDIAN" : "PLAYER",
    permissions: permissionsOf(place, {
      age,
      verifiedAge: row.ageVerification?.verifiedAge,
      choices: row.choices,
    }),
    allowances: row.hasParent ? allowancesOf(place.product.preferences, row.answers) : [],
    hasApproverEmail: row.approverEmail !== null,
    kuid: row.kuid ?? undefined,
    ageVerification: row.ageVerification ?? undefined,
  };
  return {
    sessionId: row.id,
    status: "ACTIVE",
    etag: hash("sha1", row.id + JSON.stringify(content)),
    ...content,
  };
}
