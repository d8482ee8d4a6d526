import type { ChallengeRow, EmailRow } from "../../db/tables.js";
import { LIMITS } from "../../lib/limits.js";
import { Refusal } from "../../lib/refusal.js";
import { isAgeAssurance } from "../../rules/challenge-types.js";
import { isFinal } from "../../schemas/challenge.js";
import type { World } from "../../world/world.js";
import { declaredLinksOf } from "../browser/declarations.js";
import { checkedEmail } from "../lookups.js";
import { LINK_LIFE_MS, presentChallenge, refuseIfClosed } from "./challenges.js";
import { childOf } from "./child.js";
import { letterOf } from "./letter.js";

const PRUNE_EVERY = 100;

export function lastApproverOf(world: World, challenge: ChallengeRow): string | undefined {
  const kuid = isFinal(challenge.status) ? challenge.kuid : childOf(world, challenge)?.kuid;
  return (kuid ? world.store.players.find(kuid)?.approverEmail : undefined) ?? undefined;
}

function recipientOf(world: World, challenge: ChallengeRow, address: string | undefined): string {
  if (address !== undefined) return checkedEmail("email", address);
  const isForPlayer = isAgeAssurance(challenge.type);
  const approver = isForPlayer ? undefined : lastApproverOf(world, challenge);
  if (approver !== undefined) return approver;
  const reason = isForPlayer
    ? "an age check goes to the player's own address"
    : "the player has no earlier approver";
  throw new Refusal(400, "INVALID_EMAIL", `email must be provided, as ${reason}`);
}

/** Puts the mail for a parent, or for the player of an age check, in the mock's inbox. No mail ever leaves the process. */
export function mailChallenge(
  world: World,
  baseUrl: string,
  challenge: ChallengeRow,
  address: string | undefined,
): EmailRow {
  refuseIfClosed(world, challenge, "send an email for");
  const to = recipientOf(world, challenge, address);
  const { id, productId, mode, type, details } = challenge;
  const { name, branding } = world.catalog.product(productId);
  const link = isAgeAssurance(type)
    ? presentChallenge(world, baseUrl, challenge).url
    : `${baseUrl}/authorize?token=${world.tokens.issue("consent", id, LINK_LIFE_MS[mode])}`;
  world.store.challenges.update(challenge, { details: { ...details, emailedTo: to } });
  const email = world.store.emails.insert({
    ...letterOf(name, link, LINK_LIFE_MS[mode], {
      type,
      color: branding.color,
      playerName: details.playerName,
      links: declaredLinksOf(world, challenge),
    }),
    productId,
    challengeId: id,
    to,
    link,
    sequence: world.store.nextSequence(),
    createdAt: world.clock.now(),
  });
  if (email.id % PRUNE_EVERY === 0) world.store.emails.prune(LIMITS.emails);
  world.announce("emails");
  return email;
}
