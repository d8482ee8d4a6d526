import * as z from "zod";
import type { ChallengeRow, SessionRow } from "../../../db/tables.js";
import { failChallenge, openChallenge } from "../../../flows/challenges/challenges.js";
import { approveChallenge } from "../../../flows/challenges/decisions.js";
import { existing } from "../../../flows/lookups.js";
import { changeAsParent, deletePlayer, revokeSession } from "../../../flows/sessions/guardian.js";
import {
  approvalSchema,
  challengeRecordSchema,
  parentChangeSchema,
  recordQuerySchema,
  sessionRecordSchema,
  statusQuerySchema,
} from "../../../schemas/control.js";
import { emptySchema } from "../../../schemas/primitives.js";
import type { Answer } from "../../../schemas/session.js";
import { challengeRecordOf, rowsAfter, sessionRecordOf } from "../records.js";
import { type ControlCall, type ControlRoute, defineRoute } from "../route.js";

function challengeOf({ world, param }: ControlCall<unknown, unknown>): ChallengeRow {
  return existing(world.store.challenges, "challenge", param("id"));
}

function sessionOf({ world, param }: ControlCall<unknown, unknown>): SessionRow {
  return existing(world.store.sessions, "session", param("id"));
}

function answersOf(preferences: Record<string, string | number> = {}): Answer[] {
  return Object.entries(preferences).map(([name, value]) => ({ name, value }));
}

/** What a parent can do, through the same flows as the parents' pages. */
export const parentRoutes: readonly ControlRoute[] = [
  defineRoute({
    verb: "GET",
    path: "/challenges",
    summary: "List challenges",
    query: statusQuerySchema,
    response: z.strictObject({ challenges: z.array(challengeRecordSchema) }),
    handle({ world, query }) {
      const where = { productId: query.productId, status: query.status };
      return {
        challenges: rowsAfter(world.store.challenges, "challenge", query, where).map(challengeRecordOf),
      };
    },
  }),
  defineRoute({
    verb: "GET",
    path: "/challenges/:id",
    summary: "Get a challenge of any product",
    response: challengeRecordSchema,
    handle: (call) => challengeRecordOf(challengeOf(call)),
  }),
  defineRoute({
    verb: "POST",
    path: "/challenges/:id/open",
    summary: "Open a challenge's page, as the parent",
    response: challengeRecordSchema,
    handle: (call) =>
      challengeRecordOf(call.world.transact(() => openChallenge(call.world, challengeOf(call)))),
  }),
  defineRoute({
    verb: "POST",
    path: "/challenges/:id/approve",
    summary: "Approve a challenge, as the parent",
    description:
      "By default it grants all that is offered. An age-assurance challenge is passed as by the player.",
    body: approvalSchema,
    example: { approverEmail: "parent@example.com" },
    response: challengeRecordSchema,
    handle(call) {
      const { world, body } = call;
      const challenge = challengeOf(call);
      const answers = new Map([[challenge.productId, answersOf(body.preferences)]]);
      return challengeRecordOf(
        world.transact(() => approveChallenge(world, challenge, { ...body, answers })),
      );
    },
  }),
  defineRoute({
    verb: "POST",
    path: "/challenges/:id/deny",
    summary: "Deny a challenge, as the parent",
    response: challengeRecordSchema,
    handle: (call) =>
      challengeRecordOf(call.world.transact(() => failChallenge(call.world, challengeOf(call)))),
  }),
  defineRoute({
    verb: "GET",
    path: "/sessions",
    summary: "List sessions",
    query: recordQuerySchema,
    response: z.strictObject({ sessions: z.array(sessionRecordSchema) }),
    handle({ world, query }) {
      const rows = rowsAfter(world.store.sessions, "session", query, { productId: query.productId });
      return { sessions: rows.map((row) => sessionRecordOf(world, row)) };
    },
  }),
  defineRoute({
    verb: "GET",
    path: "/sessions/:id",
    summary: "Get a session of any product",
    response: sessionRecordSchema,
    handle: (call) => sessionRecordOf(call.world, sessionOf(call)),
  }),
  defineRoute({
    verb: "POST",
    path: "/sessions/:id/permissions",
    summary: "Change a session's permissions, as the parent",
    body: parentChangeSchema,
    example: { enabled: ["voice-chat"] },
    response: sessionRecordSchema,
    handle(call) {
      const { world, body } = call;
      const change = { enabled: body.enabled, answers: answersOf(body.preferences) };
      return world.transact(() => sessionRecordOf(world, changeAsParent(world, sessionOf(call), change)));
    },
  }),
  defineRoute({
    verb: "POST",
    path: "/sessions/:id/revoke",
    summary: "Revoke a product's access, as the parent",
    response: emptySchema,
    handle(call) {
      call.world.transact(() => revokeSession(call.world, sessionOf(call)));
      return {};
    },
  }),
  defineRoute({
    verb: "POST",
    path: "/players/:kuid/delete",
    summary: "Delete a child's account, as the parent",
    response: emptySchema,
    handle({ world, param }) {
      world.transact(() => deletePlayer(world, existing(world.store.players, "player", param("kuid"))));
      return {};
    },
  }),
];
