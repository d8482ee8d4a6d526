import type { ChallengeRow, PlayerRow, SessionRow } from "../../db/tables.js";
import { invalidInput, quoted } from "../../lib/refusal.js";
import { withAnswers } from "../../rules/allowances.js";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import { playerManaged, union, withGuardianChoice, withRequested } from "../../rules/permissions.js";
import type { Answer } from "../../schemas/session.js";
import type { World } from "../../world/world.js";
import { ageOf } from "../access.js";
import { createChallenge, failChallenge, passChallenge } from "../challenges/challenges.js";
import type { Child } from "../challenges/child.js";
import { noteApproval } from "../guesses/approvals.js";
import { existing } from "../lookups.js";
import { correctPlayer, correctSession, linkToParent, recordPlayer } from "../sessions/players.js";
import {
  announcePermissions,
  createSession,
  maySetAgeAndPlace,
  proveAgeAtGate,
  setAgeAndPlace,
} from "../sessions/sessions.js";
import {
  approvedProducts,
  type ConfirmedChild,
  candidatesOf,
  confirmChild,
  consentOffer,
  isTooYoung,
  type OfferedProduct,
  type Statement,
} from "./offer.js";

/** An adult's answer to a consent page. Whatever is left out is approved as offered. */
export interface Approval extends Statement {
  readonly approverEmail?: string | undefined;
  /** The bundled products to keep. */
  readonly productIds?: readonly number[] | undefined;
  /** Names to grant: one list for every product, or a list for each product id. */
  readonly permissions?: readonly string[] | ReadonlyMap<number, readonly string[]> | undefined;
  /** Answers to preferences, by product id. */
  readonly answers?: ReadonlyMap<number, readonly Answer[]> | undefined;
}

function grantedNames({ product, permissions }: OfferedProduct, approval: Approval): string[] {
  const offered = permissions.map(({ name }) => name);
  const given = approval.permissions;
  if (given === undefined) return offered;
  const chosen = "get" in given ? (given.get(product.id) ?? []) : given;
  return offered.filter((name) => chosen.includes(name));
}

/** A name or id that could never be on this page is a mistake, and must not pass as a choice. */
function refuseStrangers(world: World, challenge: ChallengeRow, approval: Approval): void {
  const products = [world.catalog.productOf(challenge), ...candidatesOf(world, challenge).all];
  const strangeId = approval.productIds?.find((id) => !products.some((product) => product.id === id));
  if (strangeId !== undefined)
    throw invalidInput(`productIds: this challenge does not offer product ${strangeId}`);
  const given = approval.permissions ?? [];
  const names = "get" in given ? [...given.values()].flat() : given;
  const strangeName = names.find(
    (name) => !products.some(({ permissions }) => permissions.some((p) => p.name === name)),
  );
  if (strangeName !== undefined) {
    throw invalidInput(`permissions: no product of this challenge has ${quoted(strangeName)}`);
  }
}

interface Grant {
  readonly challenge: ChallengeRow;
  readonly approval: Approval;
  readonly jurisdiction: string;
  readonly player: PlayerRow;
  readonly requiredNames: readonly string[];
}

function sessionFor(
  world: World,
  offered: OfferedProduct,
  { challenge, jurisdiction, player }: Grant,
): SessionRow {
  const { product, role, session, dateOfBirth, ageSource } = offered;
  const consented = CHALLENGE_TYPES[challenge.type].passed.records === "consent" || !!session?.consented;
  const values = { dateOfBirth, ageSource, jurisdiction, consented };
  if (session) return setAgeAndPlace(world, session, values);
  const initiatorId = role === "target" ? challenge.initiatorId : null;
  return createSession(world, {
    ...values,
    productId: product.id,
    mode: challenge.mode,
    initiatorId,
    kuid: player.id,
  });
}

function grant(world: World, offered: OfferedProduct, terms: Grant): SessionRow {
  const { challenge, approval, player, requiredNames } = terms;
  const { product, role } = offered;
  const linked = linkToParent(world, sessionFor(world, offered, terms), player);
  const { proof } = challenge.details;
  const session = role === "target" && proof ? proveAgeAtGate(world, linked, proof) : linked;
  // An upgrade asks about a few permissions, and leaves the rest as they were.
  const untouched = session.choices.granted.filter(
    (name) => !offered.permissions.some((each) => each.name === name),
  );
  const enabled = [...untouched, ...grantedNames(offered, approval)];
  const imposed = requiredNames.filter((name) =>
    product.permissions.some((own) => own.name === name && !own.essential),
  );
  const place = world.catalog.placeOf(session);
  const age = ageOf(world, session);
  // The child can have outgrown the guardian's say while an upgrade was open, and still gets what it asked for.
  const outgrown = playerManaged(place, age).filter((name) =>
    challenge.details.requestedPermissions?.includes(name),
  );
  const choices = {
    ...withRequested(session.choices, outgrown),
    required: union(session.choices.required, imposed),
  };
  return world.store.sessions.update(session, {
    choices: withGuardianChoice(choices, place, age, enabled),
    answers: withAnswers(product.preferences, session.answers, approval.answers?.get(product.id) ?? []),
  });
}

/** The child is too young for a product that cannot be dropped, or for all that a bulk request asks for. */
function isProhibited(
  world: World,
  challenge: ChallengeRow,
  child: ConfirmedChild,
  approved: readonly OfferedProduct[],
): boolean {
  const { jurisdiction, sharedDateOfBirth } = child;
  const where = { mode: challenge.mode, jurisdiction };
  if (approved.some(({ product, dateOfBirth }) => isTooYoung(world, product, where, dateOfBirth)))
    return true;
  const { requestedProductIds } = challenge.details;
  if (!requestedProductIds || requestedProductIds.includes(challenge.productId)) return false;
  const requested = candidatesOf(world, challenge).bundled;
  return requested.every((product) => isTooYoung(world, product, where, sharedDateOfBirth));
}

/** An upgrade is no consent. If the parent's statement shows that consent is needed, it fails, but a correction holds. */
function failForLackOfConsent(
  world: World,
  challenge: ChallengeRow,
  child: ConfirmedChild,
  session: SessionRow,
): ChallengeRow {
  const failed = failChallenge(world, challenge);
  world.guesses.note("upgrade-not-consent");
  const { correctedPlayer, dateOfBirth } = child;
  if (correctedPlayer) correctPlayer(world, correctedPlayer, dateOfBirth);
  else if (child.isCorrected) correctSession(world, session, dateOfBirth);
  return failed;
}

/** Passes a challenge that a parent answers for a child. The approval's birth date is a whole one. */
export function approveAsParent(
  world: World,
  challenge: ChallengeRow,
  shown: Child,
  approval: Approval,
): ChallengeRow {
  refuseStrangers(world, challenge, approval);
  const child = confirmChild(world, shown, approval);
  const { jurisdiction, dateOfBirth, session: own, correctedPlayer } = child;
  const offer = consentOffer(world, challenge, child);
  const approved = approvedProducts(offer, approval.productIds);
  if (isProhibited(world, challenge, child, approved)) {
    if (child.isCorrected) world.guesses.note("corrected-birth-date");
    return failChallenge(world, challenge);
  }
  const { mode, type } = challenge;
  const { records } = CHALLENGE_TYPES[type].passed;
  if (own && records !== "consent" && !maySetAgeAndPlace(world, own, { dateOfBirth, jurisdiction })) {
    return failForLackOfConsent(world, challenge, child, own);
  }

  noteApproval(world, challenge, child, offer);
  if (correctedPlayer)
    correctPlayer(world, correctedPlayer, dateOfBirth, approved[0]?.isSettled ? undefined : own?.id);
  // An invitation has no other purpose than to record an address.
  const approverEmail =
    approval.approverEmail ?? (records === "parent" ? challenge.details.emailedTo : undefined);
  const player = recordPlayer(world, { kuid: child.kuid, mode, dateOfBirth, approverEmail });
  const requiredNames = approved.flatMap(({ imposes }) => imposes);
  let passed = challenge;
  for (const offered of approved) {
    const session =
      own && offered.isSettled
        ? existing(world.store.sessions, "session", own.id)
        : grant(world, offered, { challenge, approval, jurisdiction, player, requiredNames });
    if (offered.role === "target") {
      passed = passChallenge(world, challenge, session, approverEmail);
      if (own && !offered.isSettled && records !== "parent") announcePermissions(world, session);
    } else {
      const values = { ...offered, jurisdiction, type, kuid: player.id, details: {} };
      passChallenge(world, createChallenge(world, session, values), session, approverEmail);
      world.guesses.note("further-product-pass");
    }
  }
  return passed;
}
