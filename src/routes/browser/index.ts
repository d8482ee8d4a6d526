import type { FastifyError, FastifyPluginAsync, FastifyReply, FastifyRequest, RouteOptions } from "fastify";
import { bearerOf, JSON_TYPE } from "../../lib/http.js";
import { refusalOf } from "../../plugins/errors.js";
import { faults } from "../../plugins/faults.js";
import { journal, WARNING_HEADER } from "../../plugins/journal.js";
import { quirks } from "../../plugins/quirks.js";
import { zodValidator } from "../../plugins/validation.js";
import type { Source, Trust } from "../../rules/clients.js";
import type { Credential } from "../../world/catalog.js";
import { refuseUnknownPath } from "../api/index.js";
import { type Fields, readFields, refuseIfStrict, warnOfLeniency } from "../api/input.js";
import { NOT_MODIFIED } from "../api/method.js";
import type * as Handlers from "./handlers.js";
import { type BrowserMethod, type Handler, SENT } from "./method.js";
import { BROWSER_METHODS, type ListedMethod } from "./method-table.js";
import { browserSchemaOf } from "./openapi.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** On a route of the browser API: its definition, with its evidence. */
    browserMethod?: BrowserMethod;
  }
  interface FastifyRequest {
    source: Source;
    /** What the call's client token vouches for. */
    trust: Trust;
  }
}

/** Loaded as the first call comes in, so that users of the server API alone pay nothing for it. */
let handlers: typeof Handlers;

function identify(request: FastifyRequest): Credential | undefined {
  request.credential = request.world.catalog.publishableCredential(bearerOf(request.headers));
  return request.credential;
}

function admit(request: FastifyRequest, { needs }: BrowserMethod): void {
  const caller = handlers.admitKey(request);
  if (needs === undefined) request.trust = handlers.admitClient(request, caller);
  request.caller = caller;
}

function serve(method: ListedMethod, input: Fields, request: FastifyRequest, reply: FastifyReply): void {
  const { world, caller } = request;
  if (!caller) throw new Error("The call was not admitted");
  warnOfLeniency(request, method, request.givenFields, input);
  refuseIfStrict(request);
  const handle = handlers.HANDLERS[method.path] as Handler<BrowserMethod>;
  const answer = world.transact(() => {
    const result = handle(input, { world, caller, request, reply });
    // Inside the transaction, so that a malformed answer changes nothing.
    return typeof result === "symbol" ? result : reply.serialize(result);
  });
  if (answer === NOT_MODIFIED) reply.code(304).send();
  else if (answer !== SENT) reply.type(JSON_TYPE).send(answer);
}

function routeOf(method: ListedMethod): RouteOptions {
  const { verb, path, needs, bodyLimit } = method;
  const part = verb === "GET" ? "query" : "body";
  return {
    method: verb,
    url: path,
    exposeHeadRoute: false,
    bodyLimit,
    config: { browserMethod: method },
    schema: browserSchemaOf(method),
    preValidation(request, _reply, done) {
      admit(request, method);
      // The nonce's method takes no body, though the SDKs send an empty object.
      request.givenFields =
        needs === "nothing" && !request.rawBody?.length ? {} : readFields(request, method);
      request[part] = request.givenFields;
      done();
    },
    handler: (request, reply) => serve(method, request[part] as Fields, request, reply),
  };
}

function answerPreflight({ headers }: FastifyRequest, reply: FastifyReply): void {
  reply.header("access-control-allow-methods", "GET, POST");
  reply.header(
    "access-control-allow-headers",
    "Authorization, Content-Type, DPoP, Kid-Client, If-None-Match",
  );
  // Chromium asks before a public site may call loopback.
  if (headers["access-control-request-private-network"])
    reply.header("access-control-allow-private-network", "true");
  reply.code(204).send();
}

function sendRefusal(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const { status, body } = refusalOf(error, request);
  // Even for a sandbox that is gone, so that the page can read why its call fails.
  if (request.method === "OPTIONS") answerPreflight(request, reply);
  else if (status === 429)
    reply
      .code(status)
      .header("retry-after", "1")
      .send({ ...body, error: "TOO_MANY_REQUESTS" });
  else reply.code(status).send(body);
}

const methods: FastifyPluginAsync = async (app) => {
  app.register(faults, { identify });
  for (const name of ["credential", "givenFields", "source", "trust"]) app.decorateRequest(name);
  app.addHook("onRequest", async () => {
    handlers ??= await import("./handlers.js");
  });
  // A body that cannot be read fails before admission, but what is wrong there is still the first thing to say.
  app.setErrorHandler<FastifyError>((error, request) => {
    const { browserMethod } = request.routeOptions.config;
    if (browserMethod && error.code?.startsWith("FST_ERR_CTP_")) admit(request, browserMethod);
    throw error;
  });
  app.setValidatorCompiler(zodValidator({ allowUnknown: true }));
  for (const method of BROWSER_METHODS) app.route(routeOf(method));
};

/** Every call is journalled, and that includes one to an unknown path. A preflight is no call. */
const calls: FastifyPluginAsync = async (app) => {
  app.register(quirks);
  app.register(journal);
  app.setNotFoundHandler(refuseUnknownPath);
  app.register(methods);
};

/** The API that k-ID's SDKs call from web pages and apps. */
export const browserRoutes: FastifyPluginAsync = async (app) => {
  // Without these on a refusal too, the SDK would report a network failure.
  app.addHook("onSend", ({ headers }, reply, _payload, done) => {
    reply.header("vary", "Origin").header("cache-control", "no-store");
    if (headers.origin === undefined) return done();
    reply.header("access-control-allow-origin", headers.origin);
    reply.header("access-control-expose-headers", `ETag, Retry-After, ${WARNING_HEADER}`);
    done();
  });
  app.setErrorHandler(sendRefusal);
  app.options("/*", { schema: { hide: true } }, answerPreflight);
  app.register(calls);
};
