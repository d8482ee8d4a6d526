import type { FastifyError, FastifyRequest } from "fastify";
import { bearerOf } from "../../lib/http.js";
import { nearestOf } from "../../lib/normalise.js";
import { parseOrRefuse } from "../../lib/parse.js";
import { notFound, quoted, Refusal } from "../../lib/refusal.js";
import { refusalOf } from "../../plugins/errors.js";
import { jsonBodyOf, type Routes } from "../../plugins/validation.js";
import { emptySchema } from "../../schemas/primitives.js";
import { browserRoutes } from "./browser.js";
import { catalogRoutes } from "./catalog.js";
import { conditionRoutes } from "./conditions.js";
import { commonSchemaOf } from "./openapi.js";
import { outgoingRoutes } from "./outgoing.js";
import { parentRoutes } from "./parent.js";
import { stateRoutes } from "./state.js";
import { verificationRoutes } from "./verifications.js";

function requireAdmin(request: FastifyRequest): void {
  const { access } = request;
  access.refuseForeign(request);
  if (access.accepts(bearerOf(request.headers))) return;
  const message = "The control API needs the header Authorization: Bearer <admin token>";
  throw new Refusal(401, "UNAUTHORIZED", message);
}

/** A route that takes no query or body refuses one, so that a misplaced field is never ignored. */
function readInput(request: FastifyRequest): void {
  const { querystring, body, describedBody, consumes } = request.routeOptions.schema ?? {};
  if (!querystring) parseOrRefuse(emptySchema, request.query);
  if (consumes) return;
  request.body = request.rawBody?.length ? jsonBodyOf(request) : {};
  if (!body && !describedBody) parseOrRefuse(emptySchema, request.body);
}

function isOpen(request: FastifyRequest): boolean {
  return request.is404 || request.routeOptions.config.isPublic === true;
}

/** The control API. */
export const controlRoutes: Routes = async (app) => {
  const known: string[] = [];
  app.addHook("onRoute", (route) => {
    if (route.method !== "HEAD") known.push(`${route.method} ${route.url}`);
    route.schema = { ...commonSchemaOf(route), ...route.schema };
  });
  app.addHook("onRequest", (request, _reply, done) => {
    if (!isOpen(request)) requireAdmin(request);
    const { headers, method } = request;
    if (method === "PATCH") headers["content-type"] &&= headers["content-type"].replace("merge-patch+", "");
    done();
  });
  app.addHook("preValidation", (request, _reply, done) => {
    if (!isOpen(request)) readInput(request);
    done();
  });
  app.setErrorHandler<FastifyError>((error, request, reply) => {
    const { ordinaryStatus, body } = refusalOf(error, request);
    if (ordinaryStatus === 401) reply.header("www-authenticate", "Bearer");
    reply.code(ordinaryStatus).send(body);
  });
  app.setNotFoundHandler(({ method, path }) => {
    const nearest = nearestOf(`${method} ${path}`, known);
    throw notFound(`There is no route ${method} ${quoted(path)}. The nearest is ${nearest}.`);
  });

  app.register(stateRoutes);
  app.register(outgoingRoutes);
  app.register(parentRoutes);
  app.register(verificationRoutes);
  app.register(conditionRoutes);
  app.register(catalogRoutes);
  app.register(browserRoutes);
};
