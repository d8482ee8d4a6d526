import { checkAgeForClient, requirementsForClient } from "../../flows/browser/age-gate.js";
import { declare } from "../../flows/browser/declarations.js";
import { inviteParent, mailFromClient } from "../../flows/browser/mail.js";
import { changeAsPlayer, verifyAdult } from "../../flows/browser/sessions.js";
import { browserChallengeOf, browserSessionOf, browserStatusOf } from "../../flows/browser/views.js";
import { ownChallenge, ownSession } from "../../flows/lookups.js";
import { upgradeSession } from "../../flows/sessions/changes.js";
import { parseOrRefuse } from "../../lib/parse.js";
import { trustOf } from "../../rules/clients.js";
import type * as Browser from "../../schemas/browser.js";
import { browserCheckRequestSchema } from "../../schemas/browser.js";
import type { ChallengeIdRequest } from "../../schemas/challenge-methods.js";
import type { SessionIdRequest } from "../../schemas/session-methods.js";
import { NOT_MODIFIED } from "../api/method.js";
import { attestClient, audienceOf, clientsOf } from "./admission.js";
import type { BrowserCall } from "./call.js";

export { admitClient, admitKey } from "./admission.js";
export { streamStatus } from "./stream.js";

type Empty = Record<string, never>;

export function issueNonce(_input: Empty, { request, caller }: BrowserCall): Browser.ClientChallenge {
  return clientsOf(request.instance).issueNonce(audienceOf(caller, request.source));
}

export function attest(input: Browser.AttestRequest, { request, caller }: BrowserCall): Browser.ClientToken {
  return attestClient(request, caller, trustOf(caller.mode, input));
}

export function getRequirements(
  { jurisdiction }: Browser.BrowserRequirementsRequest,
  { world, caller }: BrowserCall,
): Browser.BrowserRequirements {
  return requirementsForClient(world, caller, jurisdiction);
}

export function check(
  input: Browser.BrowserCheckRequest,
  { world, caller, request }: BrowserCall,
): Browser.BrowserCheckResponse {
  // Unknown fields are ignored elsewhere, but k-ID's spec allows none in a signal.
  parseOrRefuse(browserCheckRequestSchema, { platformAgeSignal: request.givenFields.platformAgeSignal });
  return checkAgeForClient(world, caller, request.trust, input);
}

export function getSession(
  { sessionId }: SessionIdRequest,
  { world, caller, request, reply }: BrowserCall,
): Browser.BrowserSession | typeof NOT_MODIFIED {
  const session = browserSessionOf(world, ownSession(world, caller, sessionId));
  reply.header("etag", session.etag);
  return request.headers["if-none-match"] === session.etag ? NOT_MODIFIED : session;
}

export function changeSession(
  input: Browser.ChangeSessionRequest,
  { world, caller }: BrowserCall,
): Browser.BrowserSession {
  return browserSessionOf(world, changeAsPlayer(world, caller, input));
}

export function upgrade(
  input: Browser.BrowserUpgradeRequest,
  { world, caller }: BrowserCall,
): Browser.BrowserUpgradeResponse {
  const { session, challenge } = upgradeSession(world, caller, input);
  return { session: browserSessionOf(world, session), challenge: challenge && browserChallengeOf(challenge) };
}

export function verifyAge(
  { sessionId }: SessionIdRequest,
  { world, caller }: BrowserCall,
): Browser.VerifyAgeResponse {
  const { status, challenge } = verifyAdult(world, caller, sessionId);
  return { status, challenge: challenge && browserChallengeOf(challenge) };
}

export function getStatus(
  { challengeId }: ChallengeIdRequest,
  { world, caller }: BrowserCall,
): Browser.BrowserChallengeStatus {
  return browserStatusOf(ownChallenge(world, caller, challengeId));
}

export function sendEmail(input: Browser.BrowserEmailRequest, { world, caller }: BrowserCall): Empty {
  mailFromClient(world, caller, input);
  return {};
}

export function invite(
  input: Browser.InviteParentRequest,
  { world, caller }: BrowserCall,
): Browser.InviteParentResponse {
  return { status: "CHALLENGE", challenge: browserChallengeOf(inviteParent(world, caller, input)) };
}

export function declareProduct(input: Browser.Declaration, { world, caller, request }: BrowserCall): Empty {
  // Validation reads `null` and `""` as absent, but here they clear a value.
  const cleared = Object.entries(request.givenFields).filter(([, value]) => value === null || value === "");
  declare(world, caller, { ...input, ...Object.fromEntries(cleared.map(([name]) => [name, null])) });
  return {};
}
