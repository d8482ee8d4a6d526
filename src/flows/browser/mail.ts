import type { ChallengeRow } from "../../db/tables.js";
import { invalidInput, Refusal } from "../../lib/refusal.js";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import type { BrowserEmailRequest, InviteParentRequest } from "../../schemas/api/browser.js";
import type { World } from "../../world/world.js";
import { type Caller, ownerOf } from "../caller.js";
import { createChallenge, refuseIfClosed } from "../challenges/challenges.js";
import { lastApproverOf, mailChallenge } from "../challenges/mail.js";
import { checkedEmail, ownChallenge, ownSession } from "../lookups.js";
import { aboutSession } from "../sessions/changes.js";
import { presentSession } from "../sessions/sessions.js";

/** The player types the address, so they must not be able to choose another parent. Nor may they learn the right one. */
function refuseOtherParent(world: World, challenge: ChallengeRow, field: string, address: string): void {
  const { opened, passed } = CHALLENGE_TYPES[challenge.type];
  const approver = opened.by === "parent" && passed.session === "changed" && lastApproverOf(world, challenge);
  if (approver && approver.toLowerCase() !== address.toLowerCase()) {
    const message = `${field}: it differs from the address of the session's approver`;
    throw restingOn("other-parent-email", new Refusal(400, "INVALID_EMAIL", message));
  }
}

export function mailFromClient(
  world: World,
  caller: Caller,
  { challengeId, email }: BrowserEmailRequest,
): void {
  const challenge = ownChallenge(world, caller, challengeId);
  refuseIfClosed(world, challenge, "send an email for");
  if (email !== undefined) refuseOtherParent(world, challenge, "email", checkedEmail("email", email));
  mailChallenge(world, caller.baseUrl, challenge, email);
}

/** Mails a parent an invitation to link up with a player who needs no consent. */
export function inviteParent(world: World, caller: Caller, request: InviteParentRequest): ChallengeRow {
  const session = ownSession(world, caller, request.sessionId);
  const address = checkedEmail("parentEmail", request.parentEmail);
  if (presentSession(world, session).managedBy === "GUARDIAN") {
    const message = "sessionId: a guardian manages this session already, so there is nobody to invite";
    throw restingOn("invite-parent", invalidInput(message));
  }
  world.guesses.note("invite-parent");
  const challenge = createChallenge(world, ownerOf(caller), {
    ...aboutSession(session),
    type: "CHALLENGE_PARENT_INVITE",
    details: { requestedPermissions: [], playerName: request.playerName },
  });
  refuseOtherParent(world, challenge, "parentEmail", address);
  mailChallenge(world, caller.baseUrl, challenge, address);
  return challenge;
}
