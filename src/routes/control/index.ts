import type { FastifyError, FastifyRequest } from "fastify";
import { bearerOf } from "../../lib/http.js";
import { parseJsonBody, refuseOtherContentType } from "../../lib/json-body.js";
import { parseOrRefuse } from "../../lib/parse.js";
import { notFound, Refusal } from "../../lib/refusal.js";
import { refusalOf } from "../../plugins/errors.js";
import type { Routes } from "../../plugins/validation.js";
import { turnedAwayCalls } from "../../runtime/refused-calls.js";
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

/** `curl -d` and Python's urllib call any body a form. A web page can send one too, but never without an Origin. */
function jsonBodyOf({ headers, rawBody }: FastifyRequest): Record<string, unknown> {
  if (!rawBody?.length) return {};
  const isUnlabelled = /^$|^application\/x-www-form-urlencoded/i.test(headers["content-type"] ?? "");
  if (!isUnlabelled || headers.origin !== undefined) refuseOtherContentType(headers);
  return parseJsonBody(rawBody, headers);
}

/** A route that takes no query or body refuses one, so that a misplaced field is never ignored. */
function readInput(request: FastifyRequest): void {
  const { querystring, body, describedBody, consumes } = request.routeOptions.schema ?? {};
  if (!querystring) parseOrRefuse(emptySchema, request.query);
  if (consumes) return;
  request.body = jsonBodyOf(request);
  if (!body && !describedBody) parseOrRefuse(emptySchema, request.body);
}

function isOpen(request: FastifyRequest): boolean {
  return request.is404 || request.routeOptions.config.isPublic === true;
}

/** The control API. */
export const controlRoutes: Routes = async (app) => {
  app.addHook("onRoute", (route) => {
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
    // A test whose API call was turned away goes on with an id that it never got.
    const lacksId = ordinaryStatus === 404 && /\/(undefined|null|None)(\/|$)/.test(request.path);
    const calls = lacksId && request.instance ? turnedAwayCalls(request.instance.journal) : [];
    reply.code(ordinaryStatus).send({ ...body, errorMessage: [body.errorMessage, ...calls].join("\n") });
  });
  app.setNotFoundHandler((request) => {
    throw notFound(`There is no route ${app.describeUnknownPath(request)}`);
  });

  app.register(stateRoutes);
  app.register(outgoingRoutes);
  app.register(parentRoutes);
  app.register(verificationRoutes);
  app.register(conditionRoutes);
  app.register(catalogRoutes);
  app.register(browserRoutes);
};
