import type { FastifyError, FastifyPluginAsync, FastifyRequest } from "fastify";
import { Refusal } from "../../lib/refusal.js";
import { apiKey, identify } from "../../plugins/api-key.js";
import { refusalOf } from "../../plugins/errors.js";
import { faults } from "../../plugins/faults.js";
import { journal, WARNING_HEADER } from "../../plugins/journal.js";
import { quirks } from "../../plugins/quirks.js";
import { rateLimit } from "../../plugins/rate-limit.js";
import { zodValidator } from "../../plugins/validation.js";
import { withIgnoredFields } from "./input.js";
import { API_PREFIX } from "./method.js";
import { routesOf } from "./method-route.js";
import { METHODS } from "./method-table.js";

export function refuseUnknownPath(request: FastifyRequest): never {
  throw new Refusal(404, "NOT_FOUND", `There is no method ${request.server.describeUnknownPath(request)}`);
}

/** The plugins' hooks run in this order once the body is in, and in the same turn as the method itself. */
const methods: FastifyPluginAsync = async (app) => {
  app.register(faults, { identify });
  app.register(apiKey);
  app.register(rateLimit);
  app.decorateRequest("givenFields");
  app.setValidatorCompiler(zodValidator({ allowUnknown: true }));
  for (const route of METHODS.flatMap(routesOf)) app.route(route);
};

/** Every call is journalled, and that includes one to a path that no plugin knows. */
const calls: FastifyPluginAsync = async (app) => {
  app.register(quirks);
  app.register(journal);
  app.addHook("onRequest", (request, reply, done) => {
    if (request.headers.origin === undefined) return done();
    reply.header("access-control-allow-origin", "*");
    reply.header("access-control-expose-headers", `${WARNING_HEADER}, Retry-After`);
    done();
  });
  app.setErrorHandler<FastifyError>((error, request, reply) => {
    const { status, body } = refusalOf(
      error instanceof Refusal ? withIgnoredFields(error, request) : error,
      request,
    );
    if (status === 429) reply.code(status).header("retry-after", "1").send();
    else reply.code(status).send(body);
  });
  app.setNotFoundHandler(refuseUnknownPath);
  app.register(methods, { prefix: API_PREFIX });
};

/** k-ID's API. */
export const apiRoutes: FastifyPluginAsync = async (app) => {
  app.register(calls);
  // A page of another origin is served, so that it can read the warning against doing this.
  app.options(`${API_PREFIX}/*`, { schema: { hide: true } }, (request, reply) => {
    reply.header("access-control-allow-origin", "*");
    reply.header("access-control-allow-methods", "GET, POST");
    reply.header("access-control-allow-headers", request.headers["access-control-request-headers"] ?? "");
    reply.code(204).send();
  });
};
