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
  clientToken: {
    type: "apiKey",
    in: "header",
    name: "Kid-Client",
    description: "From `/fapi/v1/client/attest`. Leave it empty in Swagger UI.",
  },
  proof: {
    type: "apiKey",
    in: "header",
    name: "DPoP",
    description: "A new RFC 9449 proof for each call, signed with ES256. Leave it empty in Swagger UI.",
  },
};

const SECURITY = {
  nothing: { publishableKey: [] },
  proof: { publishableKey: [], proof: [] },
  token: { publishableKey: [], proof: [], clientToken: [] },
};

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

const conditionalHeaders = z.object({
  "If-None-Match": z.string().optional().describe("The session's `etag`, with no quotes added."),
});

export function browserSchemaOf(method: BrowserMethod): FastifySchema {
  return {
    ...schemaOf({ ...method, tags: ["Browser API"], tagDescription }),
    security: [SECURITY[method.needs ?? "token"]],
    securitySchemes,
    refusals,
    takesEmptyBody: method.needs === "nothing",
    ...(method.canBeUnmodified && { describedHeaders: conditionalHeaders }),
    ...(method.isStream && { produces: ["text/event-stream"] }),
  };
}
