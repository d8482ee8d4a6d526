import * as z from "zod";
import { presentCall } from "../../../runtime/journal.js";
import { readClock } from "../../../runtime/time-travel.js";
import {
  clockChangeSchema,
  clockReadingSchema,
  journalRequestSchema,
  journalWarningSchema,
  pageQuerySchema,
} from "../../../schemas/control.js";
import { faultInputSchema, faultSchema } from "../../../schemas/faults.js";
import { type ControlRoute, defineRoute, pageOf } from "../route.js";

/** The conditions that calls run under, and the record of those calls. */
export const conditionRoutes: readonly ControlRoute[] = [
  defineRoute({
    verb: "GET",
    path: "/clock",
    summary: "Read the clock",
    response: clockReadingSchema,
    handle: ({ world }) => readClock(world),
  }),
  defineRoute({
    verb: "POST",
    path: "/clock",
    summary: "Move, freeze or release the clock",
    description: "The answer comes after every retry that fell due in that span was tried.",
    body: clockChangeSchema,
    example: { advanceSeconds: 60 },
    response: clockReadingSchema,
    handle: ({ instance, body }) => instance.moveClock(body),
  }),
  defineRoute({
    verb: "GET",
    path: "/faults",
    summary: "List faults",
    query: pageQuerySchema,
    response: z.strictObject({ faults: z.array(faultSchema) }),
    handle: ({ instance, query }) => ({ faults: pageOf(instance.faults.list(), query) }),
  }),
  defineRoute({
    verb: "POST",
    path: "/faults",
    summary: "Make API calls or deliveries fail",
    body: faultInputSchema,
    example: { path: "/api/v1/age-gate/check", status: 500, times: 1 },
    response: faultSchema,
    creates: true,
    handle: ({ instance, body }) => instance.addFault(body),
  }),
  defineRoute({
    verb: "DELETE",
    path: "/faults",
    summary: "Delete every fault",
    handle: ({ instance }) => instance.faults.clear(),
  }),
  defineRoute({
    verb: "DELETE",
    path: "/faults/:id",
    summary: "Delete a fault",
    handle: ({ instance, numberParam }) => instance.faults.delete(numberParam("id")),
  }),
  defineRoute({
    verb: "GET",
    path: "/requests",
    summary: "List API calls",
    query: pageQuerySchema,
    response: z.strictObject({ requests: z.array(journalRequestSchema) }),
    handle: ({ instance, query }) => ({
      requests: pageOf(instance.journal.calls.all(), query).map(presentCall),
    }),
  }),
  defineRoute({
    verb: "GET",
    path: "/warnings",
    summary: "List portability warnings",
    query: pageQuerySchema,
    response: z.strictObject({ warnings: z.array(journalWarningSchema) }),
    handle: ({ instance, query }) => ({ warnings: pageOf(instance.journal.warnings.all(), query) }),
  }),
];
