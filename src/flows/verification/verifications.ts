import type { Selection } from "../../db/records.js";
import type { VerificationRow } from "../../db/tables.js";
import { DAY_MS } from "../../lib/limits.js";
import { invalidInput, notFound, quoted } from "../../lib/refusal.js";
import { resolveDateOfBirth } from "../../rules/ages.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import { completeVerdict, type Verdict } from "../../rules/verification/findings.js";
import { usualMethod } from "../../rules/verification/simulator.js";
import { type FinalStatus, isFinal } from "../../schemas/challenge.js";
import type { Finding, RevocationReason, VerificationResult } from "../../schemas/verification.js";
import { emit, type Subject } from "../../webhooks/outbox.js";
import type { World } from "../../world/world.js";
import { ageOf } from "../access.js";
import type { Caller } from "../caller.js";
import { failChallenge } from "../challenges/challenges.js";
import { noteVerdict } from "../guesses/verifications.js";
import { belongsTo, causeOfNotFound, existing } from "../lookups.js";
import { recordAgeProof } from "../sessions/sessions.js";
import { proofByKid, settleAssurance, termsOf } from "./assurance.js";

const VERIFICATION_LIFE_MS = 14 * DAY_MS;

/** One that is still open after 14 days becomes unknown, unless it serves a challenge: those never expire. */
export function hasLapsed(world: World, row: VerificationRow): boolean {
  return (
    !isFinal(row.status) &&
    row.challengeId === null &&
    world.clock.now() >= row.createdAt + VERIFICATION_LIFE_MS
  );
}

export function liveVerification(world: World, id: string): VerificationRow {
  const row = existing(world.store.verifications, "verification", id);
  if (hasLapsed(world, row)) throw notFound(`Verification ${quoted(id)} expired after 14 days`);
  return row;
}

export function ownVerification(world: World, caller: Caller, id: string): VerificationRow {
  const row = world.store.verifications.find(id);
  if (row && belongsTo(caller, row) && !hasLapsed(world, row)) return row;
  const refusal = invalidInput("The age verification could not be found.").because(
    row && belongsTo(caller, row)
      ? "The verification expired after 14 days on the mock's clock."
      : causeOfNotFound(caller, "verification", id, row),
  );
  if (row && !belongsTo(caller, row)) throw restingOn("foreign-id", refusal);
  throw row?.status === "IN_PROGRESS" ? restingOn("verification-lapse", refusal) : refusal;
}

/** The link expires 14 days after the verification began, whenever it is handed out. */
export function verificationUrl(world: World, baseUrl: string, row: VerificationRow): string {
  const lifeMs = row.createdAt + VERIFICATION_LIFE_MS - world.clock.now();
  return `${baseUrl}/verify?token=${world.tokens.issue("verification", row.id, Math.ceil(lifeMs / 1000) * 1000)}`;
}

export function presentResult(
  { id, status, finding }: VerificationRow,
  includeDob: boolean,
): VerificationResult {
  // A challenge that was denied from outside its page ends its verification with no age found.
  if (status === "FAIL" && finding === null) return { id, status, failureReason: "max-attempts-exceeded" };
  return { id, status, ...finding, dob: includeDob ? finding?.dob : undefined };
}

export function refuseIfVerified(row: VerificationRow): void {
  if (isFinal(row.status))
    throw invalidInput(`The age verification is already complete; its status is ${row.status}`);
}

/** Verifications are never begun through the header, so their events are never paired. */
function subjectOf(row: VerificationRow): Subject {
  return { ...row, initiatorId: null };
}

/** Every verification ends through here. */
export function finishVerification(
  world: World,
  open: VerificationRow,
  { status, finding }: Verdict,
): VerificationRow {
  refuseIfVerified(open);
  const row = world.store.verifications.update(open, { status, finding });
  noteVerdict(world, row, { status, finding });
  const age = status === "PASS" ? finding.age : undefined;
  if (row.challengeId !== null) {
    // The challenge's own event reports age assurance.
    const challenge = existing(world.store.challenges, "challenge", row.challengeId);
    if (age) settleAssurance(world, challenge, { age, dateOfBirth: finding.dob });
    else failChallenge(world, challenge);
    return existing(world.store.verifications, "verification", row.id);
  }
  const session = row.sessionId === null ? undefined : world.store.sessions.find(row.sessionId);
  if (session && age) recordAgeProof(world, session, proofByKid(world, row.id, age.low));
  if (session && age && (ageOf(world, session) < age.low || ageOf(world, session) > age.high))
    world.guesses.note("signal-keeps-birth-date");
  const result = { ...presentResult(row, true), status };
  emit(world, subjectOf(row), "Verification.Result", result);
  if (world.catalog.product(row.productId).webhook.legacyEvents) {
    emit(world, subjectOf(row), "AgeAssurance.Result", result);
    world.guesses.note("legacy-event");
  }
  return row;
}

/** Ends a verification with a dictated result. Whatever is left out gets a value that fits the criteria. */
export function dictateResult(
  world: World,
  row: VerificationRow,
  given: Finding & { readonly status?: FinalStatus | undefined },
): VerificationRow {
  const dob = given.dob === undefined ? undefined : resolveDateOfBirth(given.dob, world.clock.today());
  const method = given.method ?? usualMethod(row.details, dob !== undefined);
  return finishVerification(world, row, completeVerdict({ ...given, method, dob }, termsOf(world, row)));
}

function markRevoked(world: World, row: VerificationRow, reason: RevocationReason): VerificationRow {
  if (row.status !== "PASS")
    throw invalidInput(`Only a passed verification can be revoked; ${row.id} is ${row.status}`);
  if (row.revokedFor !== null) throw invalidInput(`Verification ${row.id} is already revoked`);
  world.guesses.note("revoked-verification");
  return world.store.verifications.update(row, { revokedFor: reason });
}

/**
 * They stop counting as `k-id` signals. Their status and the sessions that they backed stay as they are.
 * Each product gets one event for each mode, since the modes can have different receivers.
 */
export function revokeVerifications(
  world: World,
  revocations: readonly { id: string; reason: RevocationReason }[],
): VerificationRow[] {
  const events = new Map<string, { subject: Subject; verifications: (typeof revocations)[number][] }>();
  const rows = revocations.map(({ id, reason }) => {
    const row = markRevoked(world, liveVerification(world, id), reason);
    const key = `${row.productId} ${row.mode}`;
    const event = events.get(key) ?? { subject: subjectOf(row), verifications: [] };
    event.verifications.push({ id: row.id, reason });
    events.set(key, event);
    return row;
  });
  for (const { subject, verifications } of events.values())
    emit(world, subject, "Verification.Revoke", { verifications });
  if (rows.length > 1) world.guesses.note("batch-revocation");
  return rows;
}

export function revokeVerification(world: World, id: string, reason: RevocationReason): VerificationRow {
  revokeVerifications(world, [{ id, reason }]);
  return liveVerification(world, id);
}

/** So that a short page does not cost a query for every few lapsed rows. */
const BATCH_SIZE = 200;

/** Lapsed verifications are unknown everywhere else, so a page is filled up past them. */
export function liveVerifications(world: World, selection: Selection<VerificationRow>): VerificationRow[] {
  const { limit = Infinity, newestFirst } = selection;
  const live: VerificationRow[] = [];
  let batch = { ...selection, limit: BATCH_SIZE };
  while (live.length < limit) {
    const rows = world.store.verifications.list(batch);
    live.push(...rows.filter((row) => !hasLapsed(world, row)));
    const last = rows[BATCH_SIZE - 1];
    if (!last) break;
    batch = { ...batch, [newestFirst ? "before" : "after"]: last.seq };
  }
  return live.slice(0, limit);
}
