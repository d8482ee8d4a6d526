import { hash } from "node:crypto";
import type { AgeProof } from "../../db/details.js";
import type { SessionRow } from "../../db/tables.js";
import { ageBandOf, ageOn } from "../../rules/ages.js";
import { allowancesOf } from "../../rules/allowances.js";
import {
  NO_CHOICES,
  needsConsent,
  permissionsOf,
  unlockedBy,
  withGuardianChoice,
  withRequested,
} from "../../rules/permissions.js";
import type { Session } from "../../schemas/session.js";
import { emit } from "../../webhooks/outbox.js";
import type { World } from "../../world/world.js";
import type { Owner } from "../caller.js";

interface NewSession extends Owner {
  readonly jurisdiction: string;
  readonly dateOfBirth: string;
  readonly kuid: string | null;
  readonly proof?: AgeProof | undefined;
}

export function ageOf(world: World, subject: { readonly dateOfBirth: string }): number {
  return ageOn(subject.dateOfBirth, world.clock.today());
}

/** A session that no guardian has decided anything about yet. */
export function createSession(world: World, values: NewSession): SessionRow {
  const { productId, mode, initiatorId, jurisdiction, dateOfBirth, kuid, proof } = values;
  const session = world.store.sessions.insert({
    id: world.ids.uuid(),
    productId,
    mode,
    initiatorId,
    kuid,
    consented: false,
    hasParent: false,
    ageSource: "claimed",
    jurisdiction,
    dateOfBirth,
    approverEmail: kuid === null ? null : (world.store.players.find(kuid)?.approverEmail ?? null),
    choices: withGuardianChoice(NO_CHOICES, world.catalog.placeOf(values), ageOf(world, values), []),
    answers: [],
    ageVerification: null,
    verificationId: null,
    createdAt: world.clock.now(),
  });
  return proof ? proveAgeAtGate(world, session, proof) : session;
}

/** Stores a verified age, unless a higher one is there. It turns no permission on. */
export function recordAgeProof(world: World, session: SessionRow, proof: AgeProof): SessionRow {
  if (proof.ageVerification.verifiedAge < (session.ageVerification?.verifiedAge ?? 0)) return session;
  // Another session may have taken the verification while this one's challenge was open.
  if (
    proof.verificationId &&
    otherSessionBackedBy(world, proof.verificationId, session.productId, session.id)
  ) {
    return session;
  }
  return world.store.sessions.update(session, {
    ageVerification: proof.ageVerification,
    verificationId: proof.verificationId ?? session.verificationId,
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

/** At the gate, a verified age also turns on every permission whose threshold it meets. */
export function proveAgeAtGate(world: World, session: SessionRow, proof: AgeProof): SessionRow {
  const proved = recordAgeProof(world, session, proof);
  return turnOn(
    world,
    proved,
    unlockedBy(proved.ageVerification?.verifiedAge, world.catalog.placeOf(proved)),
  );
}

export function turnOn(world: World, session: SessionRow, names: readonly string[]): SessionRow {
  if (names.length === 0) return session;
  return world.store.sessions.update(session, { choices: withRequested(session.choices, names) });
}

export function announcePermissions(world: World, session: SessionRow): void {
  emit(world, session, "Session.ChangePermissions", { id: session.id, productId: session.productId });
}

/** Worked out for today at every read, which is how a birthday changes a session without an event. */
export function presentSession(world: World, row: SessionRow): Session {
  const place = world.catalog.placeOf(row);
  const age = ageOf(world, row);
  const content: Omit<Session, "sessionId" | "status" | "etag"> = {
    jurisdiction: row.jurisdiction,
    dateOfBirth: row.dateOfBirth,
    ...ageBandOf(age, place),
    managedBy: needsConsent(place, age) ? "GUARDIAN" : "PLAYER",
    permissions: permissionsOf(place, {
      age,
      verifiedAge: row.ageVerification?.verifiedAge,
      choices: row.choices,
    }),
    allowances: row.consented ? allowancesOf(place.product.preferences, row.answers) : [],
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
