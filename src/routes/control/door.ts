import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { bearerOf } from "../../http/access.js";
import { bytesOf, createDoor, ordinaryStatusOf, paramValue, pathOf } from "../../http/door.js";
import { jsonBodyOf, queryOf, sendJson } from "../../http/json.js";
import { departureOf, visitOf } from "../../http/visit.js";
import { nearestOf } from "../../lib/normalise.js";
import { parseOrRefuse } from "../../lib/parse.js";
import { notFound, quoted, Refusal } from "../../lib/refusal.js";
import { emptySchema } from "../../schemas/primitives.js";
import { CONTROL_PREFIX, type ControlCall, type ControlRoute } from "./route.js";
import { CONTROL_ROUTES } from "./route-table.js";

function refuse(refusal: Refusal, _request: FastifyRequest, reply: FastifyReply): void {
  if (refusal.status === 401) reply.header("www-authenticate", "Bearer");
  sendJson(reply, ordinaryStatusOf(refusal), refusal.body);
}

function unknownPath(request: FastifyRequest): Refusal {
  const path = pathOf(request);
  const routes = CONTROL_ROUTES.map((route) => `${route.verb} ${CONTROL_PREFIX}${route.path}`);
  const nearest = nearestOf(`${request.method} ${path}`, routes);
  return notFound(`There is no route ${request.method} ${quoted(path)}. The nearest is ${nearest}.`);
}

function guard(request: FastifyRequest): void {
  const { access } = visitOf(request).site;
  access.refuseForeign(request.headers);
  if (!access.accepts(bearerOf(request.headers))) {
    throw new Refusal(
      401,
      "UNAUTHORIZED",
      "The control API needs the header Authorization: Bearer <admin token>",
    );
  }
}

function callOf(
  route: ControlRoute,
  request: FastifyRequest,
  reply: FastifyReply,
): ControlCall<unknown, unknown> {
  const visit = visitOf(request);
  const json = (): Record<string, unknown> => (bytesOf(request).length === 0 ? {} : jsonBodyOf(request));
  const param = (name: string): string => paramValue(request, name);
  // A route that takes no query or body refuses one, so that a misplaced field is never ignored.
  const bodySchema = route.body ?? (route.describedBody || route.file ? undefined : emptySchema);
  return {
    visit,
    instance: visit.instance,
    world: visit.instance.world,
    query: route.isPublic
      ? {}
      : parseOrRefuse(route.query ?? emptySchema, queryOf(request), { fromText: true }),
    body: bodySchema && parseOrRefuse(bodySchema, json()),
    json,
    bytes: () => bytesOf(request),
    param,
    numberParam(name: string): number {
      if (!/^[1-9]\d{0,15}$/.test(param(name))) throw notFound(`${name}: ${quoted(param(name))} is no id`);
      return Number(param(name));
    },
    departure: () => departureOf(reply.raw),
  };
}

function send(route: ControlRoute, reply: FastifyReply, answer: unknown): void {
  if (route.response) {
    route.response.parse(answer);
    sendJson(reply, route.creates ? 201 : 200, answer);
  } else if (route.file === "out") {
    reply.header("content-type", "application/vnd.sqlite3");
    reply.header("content-disposition", 'attachment; filename="kid-mock.db"').send(answer);
  } else reply.code(204).send();
}

/** The control API. */
export function createControlDoor(): FastifyInstance {
  const door = createDoor({ refuse, unknownPath });
  for (const route of CONTROL_ROUTES) {
    door.route({
      method: route.verb,
      url: CONTROL_PREFIX + route.path,
      // Tools that wait for a server, such as wait-on and wget --spider, ask with HEAD.
      exposeHeadRoute: route.isPublic ?? false,
      bodyLimit: route.maxBodyBytes,
      onRequest(request, _reply, done) {
        if (!route.isPublic) guard(request);
        const { headers } = request.raw;
        if (route.file === "in") headers["content-type"] = "application/octet-stream";
        else if (route.verb === "PATCH")
          headers["content-type"] &&= headers["content-type"].replace("merge-patch+", "");
        done();
      },
      async handler(request, reply) {
        send(route, reply, await route.handle(callOf(route, request, reply)));
        return reply;
      },
    });
  }
  return door;
}
