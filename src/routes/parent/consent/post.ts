import type { WidgetSkips } from "../../../db/details.js";
import type { ChallengeRow } from "../../../db/tables.js";
import { type Child, childOf } from "../../../flows/challenges/child.js";
import { approveChallenge, denyChallenge } from "../../../flows/challenges/decisions.js";
import type { Approval } from "../../../flows/consent/approval.js";
import {
  approvedProducts,
  type ConfirmedChild,
  candidatesOf,
  confirmChild,
  consentOffer,
  type OfferedProduct,
} from "../../../flows/consent/offer.js";
import { quoted, Refusal } from "../../../lib/refusal.js";
import { resolveDateOfBirth } from "../../../rules/ages.js";
import { CHALLENGE_TYPES } from "../../../rules/challenge-types.js";
import type { World } from "../../../world/world.js";
import { type Draft, fieldText, type Mistake, mistakesOf } from "../../public/draft.js";
import { emailFault } from "../email-field.js";
import { readPermissions } from "../permission-fields.js";
import { readPreferences } from "../preference-fields.js";

const OFFER_GREW =
  "The request now includes more than you were shown, because the birth date or the product changed. Please review it again.";

/** What a challenge's form leaves out: as its widget asked, and all but the permissions for an upgrade or an invitation. */
export function skipsOf({ type, details }: ChallengeRow): WidgetSkips {
  const { records } = CHALLENGE_TYPES[type].passed;
  if (records === "permissions" || records === "parent")
    return { skipDataNotices: true, skipPreferences: true };
  return details.skips ?? {};
}

/** One word for each product and permission on a page. The form carries them, so nothing unseen is approved. */
export function offerWords(offer: readonly OfferedProduct[], skips: WidgetSkips): string[] {
  return offer.flatMap(({ product, permissions }) => [
    String(product.id),
    ...(skips.skipPermissions ? [] : permissions).map(({ name }) => `${product.id}:${fieldText(name)}`),
  ]);
}

/** The child with the birth date that the form confirms, or as claimed while that date is a mistake. */
export function confirmedChild(
  world: World,
  claimed: Child,
  form: URLSearchParams,
): { child: ConfirmedChild; mistakes: Mistake[] } {
  const field = "dateOfBirth";
  const asClaimed = confirmChild(world, claimed, {});
  const text = form.get(field)?.trim();
  if (!text) return { child: asClaimed, mistakes: [{ field, message: "Date of birth: enter a full date." }] };
  try {
    const dateOfBirth = resolveDateOfBirth(text, world.clock.today());
    return { child: confirmChild(world, claimed, { dateOfBirth }), mistakes: [] };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { child: asClaimed, mistakes: mistakesOf(error) };
  }
}

function emailMistakes(email: string): Mistake[] {
  const message = emailFault(email);
  return message ? [{ field: "email", message }] : [];
}

function readChoices(
  world: World,
  challenge: ChallengeRow,
  offer: readonly OfferedProduct[],
  form: URLSearchParams,
): { choices: Approval; mistakes: Mistake[] } {
  const skips = skipsOf(challenge);
  const kept = form.getAll("product");
  const productIds = offer.map(({ product }) => product.id).filter((id) => kept.includes(String(id)));
  const readings = approvedProducts(offer, productIds).map(({ product }) => ({
    id: product.id,
    permissions: skips.skipPermissions ? undefined : readPermissions(product, form),
    preferences: skips.skipPreferences ? undefined : readPreferences(product, form),
  }));
  const mistakes = readings
    .flatMap(({ permissions, preferences }) => [permissions, preferences])
    .flatMap((reading) => reading?.mistakes ?? []);
  const candidateIds = candidatesOf(world, challenge).all.map(({ id }) => String(id));
  const stranger = kept.find((id) => !candidateIds.includes(id));
  if (stranger !== undefined) mistakes.push({ message: `This request has no product ${quoted(stranger)}.` });
  const choices = {
    productIds,
    permissions: new Map(readings.map(({ id, permissions }) => [id, permissions?.names ?? []])),
    answers: new Map(readings.map(({ id, preferences }) => [id, preferences?.answers ?? []])),
  };
  return { choices, mistakes };
}

function readApproval(
  world: World,
  challenge: ChallengeRow,
  form: URLSearchParams,
): { approval: Approval; mistakes: Mistake[] } {
  const approverEmail = form.get("email")?.trim() ?? "";
  const claimed = childOf(world, challenge);
  if (!claimed) return { approval: { approverEmail }, mistakes: emailMistakes(approverEmail) };

  const { child, mistakes: dateMistakes } = confirmedChild(world, claimed, form);
  const offer = consentOffer(world, challenge, child);
  const { choices, mistakes } = readChoices(world, challenge, offer, form);
  const shown = form.get("offer")?.split(" ");
  if (shown && offerWords(offer, skipsOf(challenge)).some((word) => !shown.includes(word)))
    mistakes.push({ message: OFFER_GREW });
  return {
    approval: { ...choices, approverEmail, dateOfBirth: child.dateOfBirth },
    mistakes: [...mistakes, ...dateMistakes, ...emailMistakes(approverEmail)],
  };
}

/** Decides the challenge as a posted ConsentForm says, or changes nothing and gives the form back. */
export function submitConsent(
  world: World,
  challenge: ChallengeRow,
  form: URLSearchParams,
): { decided: ChallengeRow } | { draft: Draft } {
  const decision = form.get("decision");
  if (decision === "deny") return { decided: world.transact(() => denyChallenge(world, challenge)) };
  const { approval, mistakes } = readApproval(world, challenge, form);
  if (decision !== "approve") mistakes.push({ message: "Decision: choose Approve or Deny." });
  if (mistakes.length > 0) return { draft: { status: 400, form, mistakes } };
  return { decided: world.transact(() => approveChallenge(world, challenge, approval)) };
}
