import * as z from "zod";
import { LIMITS } from "../../../lib/limits.js";
import {
  healthSchema,
  namedPageQuerySchema,
  newSandboxSchema,
  type Sandbox,
  sandboxSchema,
} from "../../../schemas/control.js";
import { emptySchema } from "../../../schemas/primitives.js";
import { seedOrRefuse } from "../../../seed/check.js";
import { type ControlRoute, defineRoute } from "../route.js";

function sandboxOf(rootUrl: string, id: string): Sandbox {
  return { id, url: `${rootUrl}/s/${id}` };
}

/** The state as a whole. */
export const stateRoutes: readonly ControlRoute[] = [
  defineRoute({
    verb: "GET",
    path: "/health",
    summary: "Check that the mock is ready",
    response: healthSchema,
    isPublic: true,
    handle: () => ({ status: "ok" as const }),
  }),
  defineRoute({
    verb: "POST",
    path: "/reset",
    summary: "Go back to the seed alone",
    description:
      "Data, clock, ids, faults, rate limits, the journal and waiting retries. Sandboxes are not touched.",
    response: emptySchema,
    handle({ instance }) {
      instance.reset();
      return {};
    },
  }),
  defineRoute({
    verb: "GET",
    path: "/snapshot",
    summary: "Save the whole state as a SQLite file",
    file: "out",
    handle: ({ world }) => world.store.image(),
  }),
  defineRoute({
    verb: "PUT",
    path: "/snapshot",
    summary: "Replace the whole state with a snapshot",
    description: "Any content type will do. A bad file changes nothing.",
    file: "in",
    maxBodyBytes: LIMITS.snapshotBytes,
    response: emptySchema,
    handle({ instance, bytes }) {
      instance.restore(bytes());
      return {};
    },
  }),
  defineRoute({
    verb: "GET",
    path: "/sandboxes",
    summary: "List sandboxes",
    query: namedPageQuerySchema,
    response: z.strictObject({ sandboxes: z.array(sandboxSchema) }),
    handle: ({ visit, query }) => ({
      sandboxes: visit.site.sandboxes
        .ids(query.after)
        .slice(0, query.limit)
        .map((id) => sandboxOf(visit.rootUrl, id)),
    }),
  }),
  defineRoute({
    verb: "POST",
    path: "/sandboxes",
    summary: "Create a sandbox, with data and a clock of its own",
    description: "Every path works under its `url`. It lives in memory, and expires when idle.",
    // The seed is checked as a seed file is, which takes numbers in quotes.
    body: newSandboxSchema.extend({ seed: z.unknown().optional() }),
    describedBody: { schema: newSandboxSchema, as: "new" },
    example: {},
    maxBodyBytes: LIMITS.seedBytes,
    response: sandboxSchema,
    creates: true,
    handle({ visit, world, body: { seed, now, randomSeed } }) {
      const id = visit.site.sandboxes.create({
        seed: seed === undefined ? world.catalog.seed : seedOrRefuse(seed),
        now: now === undefined ? undefined : Date.parse(now),
        randomSeed: randomSeed?.toString(),
      });
      return sandboxOf(visit.rootUrl, id);
    },
  }),
  defineRoute({
    verb: "DELETE",
    path: "/sandboxes/:id",
    summary: "Delete a sandbox",
    handle: ({ visit, param }) => visit.site.sandboxes.delete(param("id")),
  }),
];
