import { checkAgeForClient, requirementsForClient } from "../../flows/browser/age-gate.js";
import { declare } from "../../flows/browser/declarations.js";
import { inviteParent, mailFromClient } from "../../flows/browser/mail.js";
import { changeAsPlayer, verifyAdult } from "../../flows/browser/sessions.js";
import { browserChallengeOf, browserSessionOf, browserStatusOf } from "../../flows/browser/views.js";
import { ownChallenge, ownSession } from "../../flows/lookups.js";
import { upgradeSession } from "../../flows/sessions/changes.js";
import { parseOrRefuse } from "../../lib/parse.js";
import { trustOf } from "../../rules/clients.js";
import { browserCheckRequestSchema } from "../../schemas/api/browser.js";
import { NOT_MODIFIED } from "../api/method.js";
import { attestClient, audienceOf, clientsOf } from "./admission.js";
import type { Handler } from "./method.js";
import type { ListedMethod } from "./method-table.js";
import { streamStatus } from "./stream.js";

export { admitClient, admitKey } from "./admission.js";

type Handlers = { readonly [Each in ListedMethod as Each["path"]]: Handler<Each> };

export const HANDLERS: Handlers = {
  "/client/challenge": (_input, { request, caller }) =>
    clientsOf(request.instance).issueNonce(audienceOf(caller, request.source)),

  "/client/attest": (input, { request, caller }) =>
    attestClient(request, caller, trustOf(caller.mode, input)),

  "/age-gate/get-requirements": ({ jurisdiction }, { world, caller }) =>
    requirementsForClient(world, caller, jurisdiction),

  "/age-gate/check"(input, { world, caller, request }) {
    // Unknown fields are ignored elsewhere, but k-ID's spec allows none in a signal.
    parseOrRefuse(browserCheckRequestSchema, { platformAgeSignal: request.givenFields.platformAgeSignal });
    return checkAgeForClient(world, caller, request.trust, input);
  },

  "/session/get"({ sessionId }, { world, caller, request, reply }) {
    const session = browserSessionOf(world, ownSession(world, caller, sessionId));
    reply.header("etag", session.etag);
    return request.headers["if-none-match"] === session.etag ? NOT_MODIFIED : session;
  },

  "/session/change": (input, { world, caller }) =>
    browserSessionOf(world, changeAsPlayer(world, caller, input)),

  "/session/upgrade"(input, { world, caller }) {
    const { session, challenge } = upgradeSession(world, caller, input);
    return {
      session: browserSessionOf(world, session),
      challenge: challenge && browserChallengeOf(challenge),
    };
  },

  "/session/verify-age"({ sessionId }, { world, caller }) {
    const { status, challenge } = verifyAdult(world, caller, sessionId);
    return { status, challenge: challenge && browserChallengeOf(challenge) };
  },

  "/challenge/get-status": ({ challengeId }, { world, caller }) =>
    browserStatusOf(ownChallenge(world, caller, challengeId)),

  "/challenge/stream": streamStatus,

  "/challenge/send-email"(input, { world, caller }) {
    mailFromClient(world, caller, input);
    return {};
  },

  "/challenge/invite-parent": (input, { world, caller }) => ({
    status: "CHALLENGE",
    challenge: browserChallengeOf(inviteParent(world, caller, input)),
  }),

  "/declare"(input, { world, caller, request }) {
    // Validation reads `null` and `""` as absent, but here they clear a value.
    const cleared = Object.entries(request.givenFields).filter(([, value]) => value === null || value === "");
    declare(world, caller, { ...input, ...Object.fromEntries(cleared.map(([name]) => [name, null])) });
    return {};
  },
};
