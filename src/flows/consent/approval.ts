import type { ChallengeRow, PlayerRow, SessionRow } from "../../db/tables.js";
import { invalidInput, quoted } from "../../lib/refusal.js";
import { resolveDateOfBirth } from "../../rules/ages.js";
import { withAnswers } from "../../rules/allowances.js";
import { placeOf } from "../../rules/jurisdictions.js";
import { managerOf, union, withGuardianChoice, withRequested } from "../../rules/permissions.js";
import type { Answer } from "../../schemas/session.js";
import { emit } from "../../webhooks/outbox.js";
import type { World } from "../../world/world.js";
import {
  createChallenge,
  failChallenge,
  passChallenge,
  refuseIfAssurance,
  refuseIfFinished,
} from "../challenges/challenges.js";
import { checkedEmail } from "../lookups.js";
import { minimumAgeFor } from "../minimum-age.js";
import { recordPlayer } from "../sessions/players.js";
import { ageOf, announcePermissions, createSession, proveAgeAtGate } from "../sessions/sessions.js";
import {
  approvedProducts,
  type Child,
  candidatesOf,
  consentOffer,
  essentialNames,
  type OfferedProduct,
} from "./offer.js";

/** An adult's answer to a consent page. Whatever is left out is approved as offered. */
export interface Approval {
  readonly approverEmail?: string | undefined;
  readonly dateOfBirth?: string | undefined;
  readonly jurisdiction?: string | undefined;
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
  const products = [world.catalog.product(challenge.productId), ...candidatesOf(world, challenge).all];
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
  readonly child: Child;
  readonly player: PlayerRow;
  readonly requiredNames: readonly string[];
}

function grant(
  world: World,
  offered: OfferedProduct,
  { challenge, approval, child, player, requiredNames }: Grant,
): SessionRow {
  const { product, role } = offered;
  const isTarget = role === "target";
  const found =
    offered.session ??
    createSession(world, {
      ...child,
      productId: product.id,
      mode: challenge.mode,
      initiatorId: isTarget ? challenge.initiatorId : null,
      kuid: player.id,
    });
  const { proof } = challenge.details;
  const session = isTarget && proof ? proveAgeAtGate(world, found, proof) : found;
  // An upgrade asks about a few permissions, and leaves the rest as they were.
  const untouched = session.choices.granted.filter(
    (name) => !offered.permissions.some((each) => each.name === name),
  );
  const enabled = [...untouched, ...grantedNames(offered, approval)];
  const imposed = requiredNames.filter((name) =>
    product.permissions.some((own) => own.name === name && !own.essential),
  );
  const place = placeOf(product, child.jurisdiction);
  const age = ageOf(world, child);
  // The child can have outgrown the guardian's say while an upgrade was open, and still gets what it asked for.
  const outgrown = product.permissions
    .filter((settings) => managerOf(settings, place, age) === "PLAYER")
    .map(({ name }) => name)
    .filter((name) => challenge.details.requestedPermissions?.includes(name));
  const choices = {
    ...withRequested(session.choices, outgrown),
    required: union(session.choices.required, imposed),
  };
  return world.store.sessions.update(session, {
    ...child,
    kuid: player.id,
    consented: true,
    approverEmail: player.approverEmail,
    choices: withGuardianChoice(choices, place, age, enabled),
    answers: withAnswers(product.preferences, session.answers, approval.answers?.get(product.id) ?? []),
  });
}

function approveCustom(
  world: World,
  challenge: ChallengeRow,
  approverEmail: string | undefined,
): ChallengeRow {
  const passed = passChallenge(world, challenge, undefined, approverEmail);
  const data = { challengeId: passed.id, scenarioId: passed.details.scenarioId ?? "" };
  emit(world, passed, "ParentalConsent.Granted", data);
  return passed;
}

/** The child as the challenge knows them, or as their session does now; nothing for a custom challenge. */
export function childOf(
  world: World,
  challenge: ChallengeRow,
): (Child & { readonly kuid: string | null }) | undefined {
  if (challenge.dateOfBirth === null) return undefined;
  const session = challenge.sessionId === null ? undefined : world.store.sessions.find(challenge.sessionId);
  const kuid = session?.kuid ?? challenge.kuid;
  const known = session ?? (kuid === null ? undefined : world.store.players.find(kuid));
  const staysPut = session && challenge.type !== "CHALLENGE_UPDATE_JURISDICTION";
  return {
    kuid,
    jurisdiction: staysPut ? session.jurisdiction : challenge.jurisdiction,
    dateOfBirth: known?.dateOfBirth ?? challenge.dateOfBirth,
  };
}

/** Every door approves through here. The challenge fails instead if the confirmed age is below the minimum. */
export function approveConsent(world: World, challenge: ChallengeRow, approval: Approval): ChallengeRow {
  refuseIfFinished(challenge, "approve");
  refuseIfAssurance(challenge, "give consent to");
  const approverEmail = approval.approverEmail && checkedEmail("approverEmail", approval.approverEmail);
  const claimed = childOf(world, challenge);
  if (!claimed) return approveCustom(world, challenge, approverEmail);

  refuseStrangers(world, challenge, approval);
  const child: Child = {
    jurisdiction: approval.jurisdiction ?? claimed.jurisdiction,
    dateOfBirth: approval.dateOfBirth
      ? resolveDateOfBirth(approval.dateOfBirth, world.clock.today())
      : claimed.dateOfBirth,
  };
  if (
    ageOf(world, child) < minimumAgeFor(world, world.catalog.product(challenge.productId), child.jurisdiction)
  ) {
    return failChallenge(world, challenge);
  }

  const approved = approvedProducts(consentOffer(world, challenge, child), approval.productIds);
  const { mode, type } = challenge;
  const player = recordPlayer(world, {
    kuid: claimed.kuid,
    mode,
    dateOfBirth: child.dateOfBirth,
    approverEmail,
  });
  const requiredNames = essentialNames(approved.map(({ product }) => product));
  let passed = challenge;
  for (const offered of approved) {
    // The caller of a bulk request is only the asker, if it has a session already.
    const settled = type === "CHALLENGE_BULK_APPROVAL_REQUEST" ? offered.session : undefined;
    const session = settled
      ? { ...settled, dateOfBirth: child.dateOfBirth }
      : grant(world, offered, { challenge, approval, child, player, requiredNames });
    if (offered.role === "target") {
      passed = passChallenge(world, challenge, session, approverEmail);
      if (offered.session && !settled) announcePermissions(world, session);
    } else {
      const owner = { productId: offered.product.id, mode, initiatorId: null };
      const own = createChallenge(world, owner, { ...child, type, kuid: player.id, details: {} });
      passChallenge(world, own, session, approverEmail);
    }
  }
  return passed;
}
