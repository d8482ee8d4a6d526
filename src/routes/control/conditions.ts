import * as z from "zod";
import type { Routes } from "../../plugins/validation.js";
import { QUIRKS } from "../../quirks/table.js";
import { presentCall } from "../../runtime/journal.js";
import { readClock } from "../../runtime/time-travel.js";
import {
  clockChangeSchema,
  clockReadingSchema,
  journalRequestSchema,
  journalWarningSchema,
  pageQuerySchema,
} from "../../schemas/control.js";
import { faultInputSchema, faultSchema } from "../../schemas/faults.js";
import { usedGuessSchema } from "../../schemas/guesses.js";
import { QUIRK_NAMES, quirkDescriptionSchema } from "../../schemas/quirks.js";
import { pageOf } from "./records.js";
import { NO_CONTENT, numberIdParams } from "./schemas.js";

/** The conditions that calls run under, and the record of those calls. */
export const conditionRoutes: Routes = async (app) => {
  app.get("/clock", {
    schema: { summary: "Read the clock", response: { 200: clockReadingSchema } },
    handler: ({ world }) => readClock(world),
  });
  app.post("/clock", {
    schema: {
      summary: "Move, freeze or release the clock",
      description: "The answer comes after every retry that fell due in that span was tried.",
      body: clockChangeSchema,
      example: { advanceSeconds: 60 },
      response: { 200: clockReadingSchema },
    },
    handler: ({ instance, body }) => instance.moveClock(body),
  });
  app.get("/faults", {
    schema: {
      summary: "List faults",
      querystring: pageQuerySchema,
      response: { 200: z.strictObject({ faults: z.array(faultSchema) }) },
    },
    handler: ({ instance, query }) => ({ faults: pageOf(instance.faults.list(), query) }),
  });
  app.post("/faults", {
    schema: {
      summary: "Make API calls or deliveries fail",
      body: faultInputSchema,
      takesEmptyBody: false,
      example: { path: "/api/v1/age-gate/check", status: 500, times: 1 },
      response: { 201: faultSchema },
    },
    handler({ instance, body }, reply) {
      reply.code(201).send(instance.addFault(body));
    },
  });
  app.delete("/faults", {
    schema: { summary: "Delete every fault", response: NO_CONTENT },
    handler({ instance }, reply) {
      instance.faults.clear();
      reply.code(204).send();
    },
  });
  app.delete("/faults/:id", {
    schema: { summary: "Delete a fault", params: numberIdParams, response: NO_CONTENT },
    handler({ instance, params }, reply) {
      instance.faults.delete(params.id);
      reply.code(204).send();
    },
  });
  app.get("/quirks", {
    schema: {
      summary: "List the quirks: what k-ID may do, and the mock by default does not",
      description: "`quirks` in the settings says which of them are on.",
      response: { 200: z.strictObject({ quirks: z.array(quirkDescriptionSchema) }) },
    },
    handler: () => ({
      quirks: QUIRK_NAMES.map((name) => ({
        name,
        summary: QUIRKS[name].summary,
        evidence: QUIRKS[name].evidence,
      })),
    }),
  });
  app.get("/requests", {
    schema: {
      summary: "List API calls",
      querystring: pageQuerySchema,
      response: { 200: z.strictObject({ requests: z.array(journalRequestSchema) }) },
    },
    handler: ({ instance, query }) => ({
      requests: pageOf(instance.journal.calls.all(), query).map(presentCall),
    }),
  });
  app.get("/warnings", {
    schema: {
      summary: "List portability warnings",
      querystring: pageQuerySchema,
      response: { 200: z.strictObject({ warnings: z.array(journalWarningSchema) }) },
    },
    handler: ({ instance, query }) => ({ warnings: pageOf(instance.journal.warnings.all(), query) }),
  });
  app.get("/guesses", {
    schema: {
      summary: "List the guesses about k-ID that calls have rested on",
      description: "Since the last reset, with the riskiest first. They are not warnings.",
      response: { 200: z.strictObject({ guesses: z.array(usedGuessSchema) }) },
    },
    async handler({ world }) {
      const { usedGuessesOf } = await import("../../runtime/used-guesses.js");
      return { guesses: usedGuessesOf(world).map(({ risk: _shownInConsole, ...guess }) => guess) };
    },
  });
};
