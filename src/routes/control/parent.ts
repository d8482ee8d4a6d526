import * as z from "zod";
import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import { openChallenge } from "../../flows/challenges/challenges.js";
import { challengeOfIdOrCode } from "../../flows/challenges/codes.js";
import { approveChallenge, denyChallenge } from "../../flows/challenges/decisions.js";
import { existing } from "../../flows/lookups.js";
import { createPlayer } from "../../flows/players/create.js";
import { changeAsParent } from "../../flows/sessions/guardian.js";
import { deletePlayer, revokeSession } from "../../flows/sessions/revocation.js";
import type { Routes } from "../../plugins/validation.js";
import {
  approvalSchema,
  type ChallengeRecord,
  challengeRecordSchema,
  denialSchema,
  parentChangeSchema,
  playerRecordSchema,
  recordQuerySchema,
  sessionRecordSchema,
  statusQuerySchema,
} from "../../schemas/control.js";
import { emptySchema } from "../../schemas/primitives.js";
import { seedPlayerSchema } from "../../schemas/seed.js";
import type { Answer } from "../../schemas/session.js";
import type { World } from "../../world/world.js";
import { challengeRecordOf, positionOf, sessionRecordOf } from "./records.js";
import { textIdParams } from "./schemas.js";

const idOrCodeParams = z.object({
  id: z.string().describe("The challenge's id, or its six-character code."),
});

function actOn(world: World, idOrCode: string, flow: (row: ChallengeRow) => ChallengeRow): ChallengeRecord {
  return challengeRecordOf(world.transact(() => flow(challengeOfIdOrCode(world, idOrCode))));
}

function sessionOf(world: World, id: string): SessionRow {
  return existing(world.store.sessions, "session", id);
}

function answersOf(preferences: Record<string, string | number> = {}): Answer[] {
  return Object.entries(preferences).map(([name, value]) => ({ name, value }));
}

/** What a parent can do, through the same flows as the parents' pages. */
export const parentRoutes: Routes = async (app) => {
  app.get("/challenges", {
    schema: {
      summary: "List challenges",
      querystring: statusQuerySchema,
      response: { 200: z.strictObject({ challenges: z.array(challengeRecordSchema) }) },
    },
    handler({ world: { store }, query: { after, limit, ...where } }) {
      const selection = { where, limit, after: positionOf(store.challenges, "challenge", after) };
      return { challenges: store.challenges.list(selection).map(challengeRecordOf) };
    },
  });
  app.get("/challenges/:id", {
    schema: {
      summary: "Get a challenge of any product",
      params: idOrCodeParams,
      response: { 200: challengeRecordSchema },
    },
    handler: ({ world, params }) => challengeRecordOf(challengeOfIdOrCode(world, params.id)),
  });
  app.post("/challenges/:id/open", {
    schema: {
      summary: "Open a challenge's page, as the parent",
      params: idOrCodeParams,
      response: { 200: challengeRecordSchema },
    },
    handler: ({ world, params }) => actOn(world, params.id, (row) => openChallenge(world, row)),
  });
  app.post("/challenges/:id/approve", {
    schema: {
      summary: "Approve a challenge, as the parent",
      description:
        "By default it grants all that is offered. An age-assurance challenge is passed as by the player.",
      params: idOrCodeParams,
      body: approvalSchema,
      example: { open: true, approverEmail: "parent@example.com" },
      response: { 200: challengeRecordSchema },
    },
    handler: ({ world, params, body }) =>
      actOn(world, params.id, (row) => {
        const answers = new Map([[row.productId, answersOf(body.preferences)]]);
        return approveChallenge(world, row, { ...body, answers });
      }),
  });
  app.post("/challenges/:id/deny", {
    schema: {
      summary: "Deny a challenge, as the parent",
      params: idOrCodeParams,
      body: denialSchema,
      example: { open: true },
      response: { 200: challengeRecordSchema },
    },
    handler: ({ world, params, body }) => actOn(world, params.id, (row) => denyChallenge(world, row, body)),
  });
  app.get("/sessions", {
    schema: {
      summary: "List sessions",
      querystring: recordQuerySchema,
      response: { 200: z.strictObject({ sessions: z.array(sessionRecordSchema) }) },
    },
    handler({ world, query: { after, limit, ...where } }) {
      const selection = { where, limit, after: positionOf(world.store.sessions, "session", after) };
      return { sessions: world.store.sessions.list(selection).map((row) => sessionRecordOf(world, row)) };
    },
  });
  app.get("/sessions/:id", {
    schema: {
      summary: "Get a session of any product",
      params: textIdParams,
      response: { 200: sessionRecordSchema },
    },
    handler: ({ world, params }) => sessionRecordOf(world, sessionOf(world, params.id)),
  });
  app.post("/sessions/:id/permissions", {
    schema: {
      summary: "Change a session's permissions, as the parent",
      params: textIdParams,
      body: parentChangeSchema,
      example: { enabled: ["voice-chat"] },
      response: { 200: sessionRecordSchema },
    },
    handler({ world, params, body }) {
      const session = sessionOf(world, params.id);
      const change = { enabled: body.enabled, answers: answersOf(body.preferences) };
      return world.transact(() => sessionRecordOf(world, changeAsParent(world, session, change)));
    },
  });
  app.post("/sessions/:id/revoke", {
    schema: {
      summary: "Revoke a product's access, as the parent",
      params: textIdParams,
      response: { 200: emptySchema },
    },
    handler({ world, params }) {
      world.transact(() => revokeSession(world, sessionOf(world, params.id)));
      return {};
    },
  });
  app.post("/players", {
    schema: {
      summary: "Create a child who already has consent",
      description: "It obeys the rules of an approval, but makes no challenge and sends no event.",
      body: seedPlayerSchema,
      example: { age: 10, jurisdiction: "US-CA", sessions: [{ productId: 12345, initiatorId: 99999 }] },
      response: { 201: playerRecordSchema },
    },
    handler({ world, body }, reply) {
      const { kuid, sessions } = world.transact(() => createPlayer(world, body));
      reply.code(201).send({ kuid, sessions: sessions.map((row) => sessionRecordOf(world, row)) });
    },
  });
  app.post("/players/:kuid/delete", {
    schema: {
      summary: "Delete a child's account, as the parent",
      params: z.object({ kuid: z.string() }),
      response: { 200: emptySchema },
    },
    handler({ world, params }) {
      world.transact(() => deletePlayer(world, existing(world.store.players, "player", params.kuid)));
      return {};
    },
  });
};
