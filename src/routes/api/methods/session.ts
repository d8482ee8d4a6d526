import type { SessionRow } from "../../../db/tables.js";
import { presentChallenge } from "../../../flows/challenges/challenges.js";
import { presentSessionToCaller } from "../../../flows/guesses/sessions.js";
import { ownSession, ownSessionOfPlayer } from "../../../flows/lookups.js";
import { type SessionChange, updateJurisdiction, upgradeSession } from "../../../flows/sessions/changes.js";
import { setGuardianPermissions } from "../../../flows/sessions/guardian.js";
import { revokeSession } from "../../../flows/sessions/revocation.js";
import { invalidInput } from "../../../lib/refusal.js";
import {
  type GetSessionRequest,
  getSessionRequestSchema,
  getSessionResponseSchema,
  type SessionChangeResponse,
  sessionChangeResponseSchema,
  sessionIdRequestSchema,
  setGuardianPermissionsRequestSchema,
  updateJurisdictionRequestSchema,
  upgradeSessionRequestSchema,
} from "../../../schemas/api/sessions.js";
import { emptySchema } from "../../../schemas/primitives.js";
import { type Call, defineMethod, liveId, type Method, NOT_MODIFIED } from "../method.js";

const sessionId = liveId("sessionId");

function presentChange(
  { world, caller }: Call,
  { session, challenge }: SessionChange,
): SessionChangeResponse {
  return {
    status: challenge ? "CHALLENGE" : "PASS",
    session: presentSessionToCaller(world, session),
    challenge: challenge && presentChallenge(world, caller.baseUrl, challenge),
  };
}

function askedSession({ world, caller }: Call, query: GetSessionRequest): SessionRow {
  if (query.sessionId !== undefined && query.kuid !== undefined) world.guesses.note("session-id-over-kuid");
  if (query.sessionId !== undefined) return ownSession(world, caller, query.sessionId);
  if (query.kuid !== undefined) return ownSessionOfPlayer(world, caller, query.kuid);
  throw invalidInput("One of sessionId or kuid must be provided");
}

export const sessionMethods: readonly Method[] = [
  defineMethod({
    verb: "GET",
    path: "/session/get",
    summary: "Get a session by its id or its player",
    description:
      'The answer is the bare session. With the setting `wrapSessionGet` it is `{ session, status: "PASS" }` instead, as in some of k-ID\'s examples.',
    evidence: { request: "documented", response: "client" },
    targetHeader: "on-reads",
    idMeans: "sessionId",
    canBeUnmodified: true,
    request: getSessionRequestSchema,
    response: getSessionResponseSchema,
    example: { sessionId },
    handle(query, call) {
      const session = presentSessionToCaller(call.world, askedSession(call, query));
      if (session.etag === query.etag) return NOT_MODIFIED;
      if (!call.world.catalog.seed.wrapSessionGet) return session;
      call.world.guesses.note("session-get-shape");
      return { session, status: "PASS" as const };
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/session/upgrade",
    summary: "Ask for more permissions",
    description:
      "Player-managed ones turn on at once. Guardian-managed ones, and those with an unmet `verifiedAgeThreshold`, need a challenge.",
    evidence: { request: "documented", response: "client" },
    request: upgradeSessionRequestSchema,
    response: sessionChangeResponseSchema,
    example: { sessionId, requestedPermissions: [{ name: "voice-chat" }] },
    handle: (request, call) => presentChange(call, upgradeSession(call.world, call.caller, request)),
  }),
  defineMethod({
    verb: "POST",
    path: "/session/set-guardian-managed-permissions",
    pathAlias: "/session/set-guardian-managed-session-permissions",
    summary: "Set which guardian-managed permissions are on",
    evidence: { request: "documented", response: "client" },
    request: setGuardianPermissionsRequestSchema,
    response: sessionChangeResponseSchema,
    example: { sessionId, enabledPermissions: ["voice-chat"] },
    handle: (request, call) =>
      presentChange(call, { session: setGuardianPermissions(call.world, call.caller, request) }),
  }),
  defineMethod({
    verb: "POST",
    path: "/session/update-jurisdiction",
    summary: "Move a session to another jurisdiction",
    evidence: { request: "client", response: "assumed" },
    request: updateJurisdictionRequestSchema,
    response: sessionChangeResponseSchema,
    example: { sessionId, jurisdiction: "GB" },
    handle(request, call) {
      const { world, caller } = call;
      const session = ownSession(world, caller, request.sessionId);
      return presentChange(call, updateJurisdiction(world, caller, session, request.jurisdiction));
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/session/delete",
    summary: "Delete a session",
    description: "It acts as a parent's revocation does.",
    evidence: { request: "client", response: "assumed" },
    undocumented: true,
    request: sessionIdRequestSchema,
    response: emptySchema,
    example: { sessionId },
    handle(request, { world, caller }) {
      revokeSession(world, ownSession(world, caller, request.sessionId));
      world.guesses.note("session-delete");
      return {};
    },
  }),
];
