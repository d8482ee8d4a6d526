import type { FastifyRequest } from "fastify";
import * as z from "zod";
import { LIMITS } from "../../lib/limits.js";
import type { Routes } from "../../plugins/validation.js";
import {
  healthSchema,
  namedPageQuerySchema,
  newSandboxSchema,
  type Sandbox,
  sandboxSchema,
} from "../../schemas/control.js";
import { emptySchema } from "../../schemas/primitives.js";
import { seedOrRefuse } from "../../seed/check.js";
import { API_PREFIX } from "../api/method.js";
import { NO_CONTENT, textIdParams } from "./schemas.js";

const SQLITE_TYPE = "application/vnd.sqlite3";

function sandboxOf(
  { rootUrl, directRootUrl }: Pick<FastifyRequest, "rootUrl" | "directRootUrl">,
  id: string,
): Sandbox {
  const directUrl = `${directRootUrl}/s/${id}`;
  return { id, url: `${rootUrl}/s/${id}`, directUrl, apiUrl: directUrl + API_PREFIX };
}

/** The state as a whole. */
export const stateRoutes: Routes = async (app) => {
  app.get("/health", {
    schema: { summary: "Check that the mock is ready", response: { 200: healthSchema } },
    config: { isPublic: true },
    handler: () => ({ status: "ok" as const }),
  });
  app.post("/reset", {
    schema: {
      summary: "Go back to the seed alone",
      description:
        "Data, clock, ids, faults, rate limits, the journal and waiting retries. Sandboxes are not touched.",
      response: { 200: emptySchema },
    },
    handler({ instance }) {
      instance.reset();
      return {};
    },
  });
  app.get("/snapshot", {
    schema: { summary: "Save the whole state as a SQLite file", produces: [SQLITE_TYPE] },
    handler({ world }, reply) {
      const image = world.store.image();
      reply.type(SQLITE_TYPE).header("content-disposition", 'attachment; filename="kid-mock.db"').send(image);
    },
  });
  app.put("/snapshot", {
    schema: {
      summary: "Replace the whole state with a snapshot",
      description: "Any content type will do. A bad file changes nothing.",
      consumes: [SQLITE_TYPE],
      response: { 200: emptySchema },
    },
    bodyLimit: LIMITS.snapshotBytes,
    async onRequest({ headers }) {
      headers["content-type"] = SQLITE_TYPE;
    },
    handler({ instance, rawBody = Buffer.alloc(0) }) {
      instance.restore(rawBody);
      return {};
    },
  });
  app.get("/sandboxes", {
    schema: {
      summary: "List sandboxes",
      querystring: namedPageQuerySchema,
      response: { 200: z.strictObject({ sandboxes: z.array(sandboxSchema) }) },
    },
    handler: ({ sandboxes, rootUrl, directRootUrl, query }) => ({
      sandboxes: sandboxes
        .ids(query.after)
        .slice(0, query.limit)
        .map((id) => sandboxOf({ rootUrl, directRootUrl }, id)),
    }),
  });
  app.post("/sandboxes", {
    schema: {
      summary: "Create a sandbox, with data and a clock of its own",
      description: "Every path works under its `url`. It lives in memory, and expires when idle.",
      // The seed is checked as a seed file is, which takes numbers in quotes.
      body: newSandboxSchema.extend({ seed: z.unknown().optional() }),
      describedBody: { schema: newSandboxSchema, as: "new" },
      example: {},
      response: { 201: sandboxSchema },
    },
    bodyLimit: LIMITS.seedBytes,
    handler(request, reply) {
      const {
        sandboxes,
        instance,
        world,
        raw: { state },
      } = request;
      const { seed, now, quirks, randomSeed, webhookUrl } = request.body;
      const start = now === undefined ? undefined : Date.parse(now);
      const id = sandboxes.create({
        seed:
          seed === undefined
            ? { ...world.catalog.seed, players: world.seed.players }
            : seedOrRefuse(seed, start ?? state.main.settings.now),
        seedName:
          seed === undefined
            ? `a sandbox's copy of ${instance.settings.seedName}`
            : "the seed that this sandbox was given",
        webhookUrl,
        now: start,
        quirks: quirks ?? world.quirks.names,
        randomSeed: randomSeed?.toString(),
      });
      reply.code(201).send(sandboxOf(request, id));
    },
  });
  app.delete("/sandboxes/:id", {
    schema: { summary: "Delete a sandbox", params: textIdParams, response: NO_CONTENT },
    handler({ sandboxes, params }, reply) {
      sandboxes.delete(params.id);
      reply.code(204).send();
    },
  });
};
