import type { ChallengeRow, EmailRow } from "../../db/tables.js";
import { LIMITS } from "../../lib/limits.js";
import { Refusal } from "../../lib/refusal.js";
import { isFinal } from "../../schemas/challenge.js";
import type { World } from "../../world/world.js";
import { checkedEmail } from "../lookups.js";
import { LINK_LIFE_MS, refuseIfAssurance, refuseIfFinished } from "./challenges.js";
import { childOf } from "./child.js";
import { consentLetter } from "./letter.js";

const PRUNE_EVERY = 100;

export function lastApproverOf(world: World, challenge: ChallengeRow): string | undefined {
  const kuid = isFinal(challenge.status) ? challenge.kuid : childOf(world, challenge)?.kuid;
  return (kuid ? world.store.players.find(kuid)?.approverEmail : undefined) ?? undefined;
}

/** Puts the consent mail in the mock's inbox. No mail ever leaves the process. */
export function mailChallenge(
  world: World,
  baseUrl: string,
  challenge: ChallengeRow,
  address: string | undefined,
): EmailRow {
  refuseIfFinished(challenge, "send an email for");
  refuseIfAssurance(challenge, "send an email for");
  const to = address === undefined ? lastApproverOf(world, challenge) : checkedEmail("email", address);
  if (to === undefined) {
    throw new Refusal(400, "INVALID_EMAIL", "email must be provided, as the player has no earlier approver");
  }
  const { id, productId, mode, type, details } = challenge;
  const { name, branding } = world.catalog.product(productId);
  const link = `${baseUrl}/authorize?token=${world.tokens.issue("consent", id, LINK_LIFE_MS[mode])}`;
  world.store.challenges.update(challenge, { details: { ...details, emailedTo: to } });
  const email = world.store.emails.insert({
    ...consentLetter(name, link, LINK_LIFE_MS[mode], { type, color: branding.color }),
    productId,
    challengeId: id,
    to,
    link,
    createdAt: world.clock.now(),
  });
  if (email.id % PRUNE_EVERY === 0) world.store.emails.prune(LIMITS.emails);
  world.announce("emails");
  return email;
}
