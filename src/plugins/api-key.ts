import type { FastifyError, FastifyRequest } from "fastify";
import fp from "fastify-plugin";
import { credentialOf, unauthorized } from "../flows/catalog/auth.js";
import { bearerOf } from "../lib/http.js";
import type { Credential } from "../world/catalog.js";
import { causeOfBadKey } from "./key-causes.js";

declare module "fastify" {
  interface FastifyRequest {
    /** What the request's key or access token stands for, if it is valid. */
    credential: Credential | undefined;
  }
}

export function identify(request: FastifyRequest): Credential | undefined {
  const bearer = bearerOf(request.headers);
  request.credential = bearer === undefined ? undefined : credentialOf(request.world, bearer);
  if (!request.credential && request.world.catalog.publishableCredential(bearer))
    request.world.guesses.note("key-of-other-api");
  return request.credential;
}

/** Refuses a call with no valid key. It looks once the body is in, as a key can be revoked while that arrives. */
export const apiKey = fp(async (app) => {
  app.decorateRequest("credential");
  app.addHook("preValidation", (request, _reply, done) =>
    done(identify(request) ? undefined : unauthorized().because(causeOfBadKey(request))),
  );
  // A body that cannot be read fails before that hook, but a wrong key is still the first thing to say.
  app.setErrorHandler<FastifyError>((error, request) => {
    throw error.code?.startsWith("FST_ERR_CTP_") && !identify(request)
      ? unauthorized().because(causeOfBadKey(request))
      : error;
  });
});
