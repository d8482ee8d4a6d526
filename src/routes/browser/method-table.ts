import { LIMITS } from "../../lib/limits.js";
import * as shapes from "../../schemas/api/browser.js";
import { challengeIdRequestSchema } from "../../schemas/api/challenges.js";
import { sessionIdRequestSchema } from "../../schemas/api/sessions.js";
import { emptySchema } from "../../schemas/primitives.js";
import { liveId } from "../api/method.js";
import { BROWSER_PREFIX, defineBrowserMethod } from "./method.js";

const sessionId = liveId("adultSessionId");
const challengeId = liveId("challengeId");

/** k-ID's docs do not describe this API. Its SDKs show it. */
const evidence = { request: "client", response: "client" } as const;

/** Its exact type gives each of the handlers its input and its answer. */
export const BROWSER_METHODS = [
  defineBrowserMethod({
    verb: "POST",
    path: "/client/challenge",
    summary: "Get a nonce for a client token",
    description: "It works once, for 5 minutes of real time.",
    evidence,
    needs: "nothing",
    request: emptySchema,
    response: shapes.clientChallengeSchema,
    example: {},
  }),
  defineBrowserMethod({
    verb: "POST",
    path: "/client/attest",
    summary: "Get a client token that is bound to the device's key",
    description: "The proof holds the nonce. The token lives for 15 minutes of real time.",
    evidence,
    needs: "proof",
    request: shapes.attestRequestSchema,
    response: shapes.clientTokenSchema,
    example: { platform: "web" },
  }),
  defineBrowserMethod({
    verb: "GET",
    path: "/age-gate/get-requirements",
    summary: "Get a jurisdiction's ages, and how to ask for an age",
    evidence,
    request: shapes.browserRequirementsRequestSchema,
    response: shapes.browserRequirementsSchema,
    example: { jurisdiction: "auto" },
  }),
  defineBrowserMethod({
    verb: "POST",
    path: "/age-gate/check",
    summary: "Check a player's age, and get a claim token for the backend",
    description: "A `platformAgeSignal` counts only from a native app of that platform.",
    evidence,
    request: shapes.browserCheckRequestSchema,
    response: shapes.browserCheckResponseSchema,
    example: { jurisdiction: "US-CA", age: 10 },
  }),
  defineBrowserMethod({
    verb: "GET",
    path: "/session/get",
    summary: "Get a session",
    description: "The answer is 304 when `If-None-Match` is the session's `etag`, with no quotes.",
    evidence,
    canBeUnmodified: true,
    request: sessionIdRequestSchema,
    response: shapes.browserSessionSchema,
    example: { sessionId },
  }),
  defineBrowserMethod({
    verb: "POST",
    path: "/session/change",
    summary: "Turn a player-managed permission on or off",
    evidence,
    request: shapes.changeSessionRequestSchema,
    response: shapes.browserSessionSchema,
    example: { sessionId, name: "voice-chat", enabled: false },
  }),
  defineBrowserMethod({
    verb: "POST",
    path: "/session/upgrade",
    summary: "Ask for more permissions",
    description: "With nothing to ask of a parent or to prove, there is no `challenge`.",
    evidence,
    request: shapes.browserUpgradeRequestSchema,
    response: shapes.browserUpgradeResponseSchema,
    example: { sessionId, requestedPermissions: [{ name: "voice-chat" }] },
  }),
  defineBrowserMethod({
    verb: "POST",
    path: "/session/verify-age",
    summary: "Ask the player to prove that they are an adult",
    evidence,
    request: sessionIdRequestSchema,
    response: shapes.verifyAgeResponseSchema,
    example: { sessionId },
  }),
  defineBrowserMethod({
    verb: "GET",
    path: "/challenge/get-status",
    summary: "Get a challenge's status",
    evidence,
    request: challengeIdRequestSchema,
    response: shapes.browserChallengeStatusSchema,
    example: { challengeId },
  }),
  defineBrowserMethod({
    verb: "GET",
    path: "/challenge/stream",
    summary: "Follow a challenge's status as server-sent events",
    description:
      "A `status` event comes at once and at each change. The stream ends with the challenge, at its deadline, or after 5 minutes, and Swagger UI shows it only then.",
    evidence,
    isStream: true,
    request: challengeIdRequestSchema,
    response: shapes.browserChallengeStatusSchema,
    example: { challengeId: liveId("passedChallengeId") },
  }),
  defineBrowserMethod({
    verb: "POST",
    path: "/challenge/send-email",
    summary: "Mail a challenge's link to a parent, or to the player for an age check",
    description: "The mail goes to the mock's inbox, `/_mock/emails`.",
    evidence,
    request: shapes.browserEmailRequestSchema,
    response: emptySchema,
    example: { challengeId, email: "parent@example.com" },
  }),
  defineBrowserMethod({
    verb: "POST",
    path: "/challenge/invite-parent",
    summary: "Invite the parent of a player who needs no consent",
    evidence: { request: "client", response: "assumed" },
    request: shapes.inviteParentRequestSchema,
    response: shapes.inviteParentResponseSchema,
    example: { sessionId, parentEmail: "parent@example.com" },
  }),
  defineBrowserMethod({
    verb: "POST",
    path: "/declare",
    summary: "Set the product's permissions and links for test mode",
    description: "With a live key it does nothing. A reset undoes it.",
    evidence,
    bodyLimit: LIMITS.declarationBytes,
    request: shapes.declarationSchema,
    response: emptySchema,
    example: {
      permissions: [{ name: "multiplayer" }, { name: "voice-chat" }],
      supportEmail: "help@example.com",
    },
  }),
];

export const BROWSER_PATHS: readonly string[] = BROWSER_METHODS.map(({ path }) => BROWSER_PREFIX + path);

export type ListedMethod = (typeof BROWSER_METHODS)[number];
