import type { FastifySchema } from "fastify";
import * as z from "zod";
import { API_REFUSALS, schemaOf } from "../api/openapi.js";
import type { BrowserMethod } from "./method.js";

const tagDescription =
  "What k-ID's SDKs call from web pages and apps. To try it, authorize with the publishable key `kgp_test_game` alone: Swagger UI then gets a client token and a proof from `POST /_mock/browser-headers` for each call.";

const securitySchemes = {
  publishableKey: {
    type: "http",
    scheme: "bearer",
    description:
      "A product's publishable key, for the browser API. The built-in seed has `kgp_test_game`. The call also needs an `Origin` or a `Kid-App-Id` that the key accepts.",
  },
};

/** They are described as optional, or Swagger UI would insist on them before it has fetched them. */
const neededHeader = (text: string): z.ZodType =>
  z.string().optional().describe(`Required, but leave it empty in Swagger UI. ${text}`);

const proof = z.object({ DPoP: neededHeader("A new RFC 9449 proof, signed with ES256.") });
const token = proof.extend({ "Kid-Client": neededHeader("The token from `/client/attest`.") });
const etag = token.extend({
  "If-None-Match": z.string().optional().describe("The session's `etag`, with no quotes added."),
});
const HEADERS = { nothing: undefined, proof, token, etag };

const refusals: FastifySchema["refusals"] = {
  BadRequest: API_REFUSALS.BadRequest,
  BrowserUnauthorized: {
    status: 401,
    description:
      "`UNAUTHORIZED` for a missing or unknown key, and `CLIENT_TOKEN_INVALID` for a bad token or proof. `GET /_mock/requests` gives the `cause`.",
    example: API_REFUSALS.Unauthorized.example,
  },
  BrowserForbidden: {
    status: 403,
    description: "The key does not accept the call's `Origin` or `Kid-App-Id`.",
    example: API_REFUSALS.Unauthorized.example,
  },
  BrowserTooManyRequests: {
    ...API_REFUSALS.TooManyRequests,
    description:
      "Over the rate limit, which applies only with `--rate-limits`, or the limit of open streams.",
    example: { error: "TOO_MANY_REQUESTS", errorMessage: "Too many requests" },
  },
  InternalError: API_REFUSALS.InternalError,
};

export function browserSchemaOf(method: BrowserMethod): FastifySchema {
  return {
    ...schemaOf({ ...method, tags: ["Browser API"], tagDescription }),
    operationId: `browser${method.path.replace(/[/-](\w)/g, (_match, letter: string) => letter.toUpperCase())}`,
    security: [{ publishableKey: [] }],
    securitySchemes,
    refusals,
    takesEmptyBody: method.needs === "nothing",
    describedHeaders: HEADERS[method.canBeUnmodified ? "etag" : (method.needs ?? "token")],
    ...(method.isStream && { produces: ["text/event-stream"] }),
  };
}
