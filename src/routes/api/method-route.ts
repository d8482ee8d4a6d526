import type { FastifyReply, FastifyRequest, RouteOptions } from "fastify";
import { unauthorized } from "../../flows/catalog/auth.js";
import { closeSignalOf, JSON_TYPE } from "../../lib/http.js";
import { holdGuesses } from "../../plugins/guesses.js";
import { callerOf } from "./caller.js";
import { type Fields, readFields, refuseIfStrict, warnOfLeniency } from "./input.js";
import { API_PREFIX, type Call, type Method, NOT_MODIFIED } from "./method.js";
import { schemaOf } from "./openapi.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** On a route of k-ID's API: its definition, with its evidence and its other facts. */
    apiMethod?: Method;
  }
  interface FastifyRequest {
    /** The query or the body of an API call, as it was before validation. */
    givenFields: Fields;
  }
}

function serve(method: Method, input: Fields, request: FastifyRequest, reply: FastifyReply): unknown {
  const { instance, world, caller, credential } = request;
  if (!caller || !credential) throw unauthorized();
  warnOfLeniency(request, method, request.givenFields, input);
  const polled: string[] = [];
  const call: Call = {
    caller,
    credential,
    world,
    instance,
    closeSignal: () => closeSignalOf(reply.raw),
    isFastPoll(id) {
      polled.push(id);
      return instance.traffic.isFastPoll(id);
    },
  };
  const answer = world.transact(() => {
    const result = method.handle(input, call);
    // Both inside the transaction, so that a refusal or a malformed answer changes nothing.
    refuseIfStrict(request);
    return result === NOT_MODIFIED || typeof result === "function" ? result : reply.serialize(result);
  });
  for (const id of polled) instance.traffic.notePoll(id);
  if (typeof answer === "function") {
    holdGuesses(request);
    // A call that waits comes after what it waited for.
    request.sequence = undefined;
    return answer();
  }
  return void (answer === NOT_MODIFIED ? reply.code(304).send() : reply.type(JSON_TYPE).send(answer));
}

/** The Fastify route of a method, and that of its path's other spelling if it has one. */
export function routesOf(method: Method): RouteOptions[] {
  const { verb, path, pathAlias } = method;
  const part = verb === "GET" ? "query" : "body";
  const route: RouteOptions = {
    method: verb,
    url: path,
    // Nothing says that k-ID answers HEAD.
    exposeHeadRoute: false,
    config: { apiMethod: method },
    schema: schemaOf(method),
    preValidation(request, _reply, done) {
      request.caller = request.credential && callerOf(request, method, request.credential);
      request.givenFields = readFields(request, method);
      request[part] = request.givenFields;
      done();
    },
    handler: (request, reply) => serve(method, request[part] as Fields, request, reply),
  };
  if (!pathAlias) return [route];
  const config = { apiMethod: method, aliasOf: API_PREFIX + path };
  return [route, { ...route, url: pathAlias, config, schema: { ...route.schema, hide: true } }];
}
