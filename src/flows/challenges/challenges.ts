import type { ChallengeDetails } from "../../db/details.js";
import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { DAY_MS } from "../../lib/limits.js";
import { invalidInput } from "../../lib/refusal.js";
import { CHALLENGE_TYPES, isAgeAssurance } from "../../rules/challenge-types.js";
import { refusalsRestingOn, restingOn } from "../../rules/guessed-refusals.js";
import { type Challenge, type ChallengeType, type FinalStatus, isFinal } from "../../schemas/challenge.js";
import type { Mode } from "../../schemas/primitives.js";
import type { AgeSource } from "../../schemas/session.js";
import { emit } from "../../webhooks/outbox.js";
import type { World } from "../../world/world.js";
import type { Owner } from "../caller.js";

const CODE_LIFE_MS = 60 * 60_000;
export const LINK_LIFE_MS: Readonly<Record<Mode, number>> = { test: 7 * 60_000, live: 14 * DAY_MS };

export interface NewChallenge {
  readonly type: ChallengeType;
  readonly jurisdiction: string;
  readonly dateOfBirth: string | null;
  readonly ageSource: AgeSource;
  readonly kuid: string | null;
  readonly sessionId?: string;
  readonly details: ChallengeDetails;
}

function newCode(world: World): { otp: string; otpExpiresAt: number } {
  let otp = world.ids.oneTimePassword();
  while (world.store.challenges.findBy("otp", otp).length > 0) otp = world.ids.oneTimePassword();
  return { otp, otpExpiresAt: world.clock.now() + CODE_LIFE_MS };
}

export function createChallenge(world: World, owner: Owner, values: NewChallenge): ChallengeRow {
  const id = world.ids.uuid();
  const code = isAgeAssurance(values.type) ? undefined : newCode(world);
  if (values.sessionId && world.store.sessions.find(values.sessionId)?.initiatorId)
    world.guesses.note("upgrade-not-paired");
  return world.store.challenges.insert({
    id,
    productId: owner.productId,
    mode: owner.mode,
    initiatorId: owner.initiatorId,
    type: values.type,
    status: "PENDING",
    jurisdiction: values.jurisdiction,
    dateOfBirth: values.dateOfBirth,
    ageSource: values.ageSource,
    kuid: values.kuid,
    sessionId: values.sessionId ?? null,
    otp: code?.otp ?? null,
    otpExpiresAt: code?.otpExpiresAt ?? null,
    approverEmail: null,
    details: values.details,
    createdAt: world.clock.now(),
  });
}

function refuseIfFinished(challenge: ChallengeRow, action: string): void {
  if (isFinal(challenge.status)) {
    throw invalidInput(
      `challengeId: cannot ${action} a completed challenge; its status is ${challenge.status}`,
    );
  }
}

export function isOverdue(world: World, { details }: ChallengeRow): boolean {
  return details.expiresAt !== undefined && details.expiresAt <= world.clock.now();
}

/** Nobody can act on a challenge that has ended, or whose deadline has passed. The latter keeps its status. */
export function refuseIfClosed(world: World, challenge: ChallengeRow, action: string): void {
  refuseIfFinished(challenge, action);
  if (isOverdue(world, challenge)) {
    const message = `challengeId: cannot ${action} a challenge whose deadline has passed`;
    throw restingOn("consent-deadline", invalidInput(message));
  }
}

/** The old code stops working. */
export function renewCode(
  world: World,
  challenge: ChallengeRow,
): ChallengeRow & { otp: string; otpExpiresAt: number } {
  refusalsRestingOn("finished-challenge", () => refuseIfClosed(world, challenge, "make a code for"));
  if (isAgeAssurance(challenge.type)) {
    const message =
      "challengeId: cannot make a code for an age-assurance challenge; the player opens its url";
    throw restingOn("assurance-has-no-code", invalidInput(message));
  }
  if (!hasExpiredCode(world, challenge)) world.guesses.note("old-code-stops");
  const code = newCode(world);
  return { ...world.store.challenges.update(challenge, code), ...code };
}

export function hasExpiredCode(world: World, challenge: ChallengeRow): boolean {
  return challenge.otpExpiresAt !== null && challenge.otpExpiresAt <= world.clock.now();
}

/** An open challenge always comes with a usable code, so this replaces an expired code. */
export function presentChallenge(world: World, baseUrl: string, row: ChallengeRow): Challenge {
  const isOpen = !isFinal(row.status) && !isOverdue(world, row);
  const { id, type, otp, mode } = isOpen && hasExpiredCode(world, row) ? renewCode(world, row) : row;
  const { by, path } = CHALLENGE_TYPES[type].opened;
  const query =
    by === "player" ? `token=${world.tokens.issue("assurance", id, LINK_LIFE_MS[mode])}` : `otp=${otp}`;
  return {
    challengeId: id,
    type,
    childLiteAccessEnabled: world.catalog.product(row.productId).dataLite,
    url: `${baseUrl}${path}?${query}`,
    oneTimePassword: otp ?? undefined,
  };
}

/** An open upgrade has a session too, but only a pass reports it. */
export function outcomeOf(
  row: ChallengeRow,
): Partial<Record<"sessionId" | "dob" | "approverEmail" | "kuid", string>> {
  if (row.status !== "PASS") return {};
  return {
    sessionId: row.sessionId ?? undefined,
    dob: row.dateOfBirth ?? undefined,
    approverEmail: row.approverEmail ?? undefined,
    kuid: row.kuid ?? undefined,
  };
}

function announceState(world: World, challenge: ChallengeRow): void {
  const { id, productId, status, type } = challenge;
  if (status === "PENDING") return;
  world.announce(status === "IN_PROGRESS" ? `opened:${id}` : `challenge:${id}`);
  emit(world, challenge, "Challenge.StateChange", { id, productId, status, type, ...outcomeOf(challenge) });
}

/** An age-assurance challenge can be opened or denied from outside its page. Its verification follows it. */
function setVerificationStatus(world: World, challenge: ChallengeRow, status: "IN_PROGRESS" | "FAIL"): void {
  const { verifications } = world.store;
  for (const row of verifications.findBy("challengeId", challenge.id)) {
    if (isFinal(row.status)) continue;
    verifications.update(row, { status });
    if (status === "FAIL") world.guesses.note("assurance-dismissed");
  }
}

/** Someone opened its page. Only the first time is an event. */
export function openChallenge(world: World, challenge: ChallengeRow): ChallengeRow {
  refuseIfClosed(world, challenge, "open");
  if (challenge.status !== "PENDING") return challenge;
  const opened = world.store.challenges.update(challenge, { status: "IN_PROGRESS" });
  if (isAgeAssurance(challenge.type)) setVerificationStatus(world, challenge, "IN_PROGRESS");
  announceState(world, opened);
  return opened;
}

function finish(
  world: World,
  challenge: ChallengeRow,
  changes: Partial<ChallengeRow> & { status: FinalStatus },
): ChallengeRow {
  refuseIfFinished(challenge, "decide");
  const finished = world.store.challenges.update(challenge, changes);
  announceState(world, finished);
  if (isAgeAssurance(challenge.type)) world.guesses.note("assurance-webhook");
  return finished;
}

export function failChallenge(world: World, challenge: ChallengeRow): ChallengeRow {
  if (CHALLENGE_TYPES[challenge.type].failed.endsVerification)
    setVerificationStatus(world, challenge, "FAIL");
  return finish(world, challenge, { status: "FAIL" });
}

/** A custom challenge alone has no session. */
export function passChallenge(
  world: World,
  challenge: ChallengeRow,
  session: SessionRow | undefined,
  approverEmail: string | undefined,
): ChallengeRow {
  const player = session && {
    sessionId: session.id,
    kuid: session.kuid,
    dateOfBirth: session.dateOfBirth,
    ageSource: session.ageSource,
    jurisdiction: session.jurisdiction,
  };
  return finish(world, challenge, { status: "PASS", approverEmail: approverEmail ?? null, ...player });
}
