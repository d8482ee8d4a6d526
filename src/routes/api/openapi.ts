import type { FastifySchema } from "fastify";
import * as z from "zod";
import { CAUSE_HEADER, WARNING_HEADER } from "../../plugins/journal.js";
import type { DescribedRefusal } from "../../plugins/openapi.js";
import { TARGET_HEADER } from "../../rules/acting-product.js";
import { productIdSchema } from "../../schemas/primitives.js";
import type { Evidence, Method } from "./method.js";

declare module "fastify" {
  interface FastifySchema {
    /** How we know each part of one of k-ID's methods. */
    "x-evidence"?: Readonly<Record<string, Evidence>>;
  }
}

const apiKey = {
  type: "http",
  scheme: "bearer",
  description:
    "A product's API key, for k-ID's methods. The built-in seed has `kgs_test_game` (a game) and `kgs_test_account` (an Account System Product).",
};

/** It has no example, because Swagger UI would then send it with every key, and most would get 403. */
const targetHeaders = z.object({
  [TARGET_HEADER]: productIdSchema
    .optional()
    .describe(
      "For an Account System Product only: the product of its organization to act for. Each event then reaches both. To try it, authorize with `kgs_test_account` and enter `12345`.",
    ),
});

const causeHeader = {
  [CAUSE_HEADER]: {
    type: "string",
    description: "The mock's own: why the call was refused or prohibited, where k-ID's body does not say.",
  },
};

const answerHeaders = {
  ...causeHeader,
  [WARNING_HEADER]: {
    type: "string",
    description:
      "The mock's own, once for each portability warning: `CODE: what to change`. The call works here but may not against k-ID.",
  },
};

export const API_REFUSALS = {
  BadRequest: {
    status: 400,
    description: `Refused, and nothing was stored or sent. \`errorMessage\` names the field and the cause.

- \`INVALID_INPUT\`: a bad field, malformed JSON, a wrong content type, a bad target, a finished challenge or an unknown verification.
- \`NOT_FOUND\`: an unknown challenge, session or player, or one of another product or mode. The status is 400, not 404.
- \`INVALID_EMAIL\`: a malformed address, or none where one is needed.
- \`AGE_CONFLICT\`: a platform signal contradicts the claimed age.
- \`CLAIM_TOKEN_INVALID\`: a claim token is unknown, used, expired or of another product or mode.
- \`CANNOT_RESOLVE_JURISDICTION\`: a call of the browser API names no jurisdiction, and none is found.`,
    example: { error: "INVALID_INPUT", errorMessage: "jurisdiction must be provided" },
    headers: causeHeader,
  },
  Unauthorized: {
    status: 401,
    description: "The key is missing, unknown or revoked.",
    example: { error: "UNAUTHORIZED", errorMessage: "Unauthorized" },
    headers: causeHeader,
  },
  TooManyRequests: {
    status: 429,
    description: "Over the product's rate limit, which applies only with `--rate-limits`. There is no body.",
    headers: { ...causeHeader, "Retry-After": { type: "integer", description: "Seconds to wait." } },
  },
  InternalError: {
    status: 500,
    description: "The server failed. Provoke it with `POST /_mock/faults`.",
    example: { error: "INTERNAL_ERROR", errorMessage: "Internal server error" },
    headers: causeHeader,
  },
} satisfies FastifySchema["refusals"];

const NotAccountSystem: DescribedRefusal = {
  status: 403,
  description: `\`${TARGET_HEADER}\` applies to this call, and the key does not belong to an Account System Product.`,
  example: {
    error: "UNAUTHORIZED",
    errorMessage: `${TARGET_HEADER}: only an Account System Product may send this header, and product 12345 is not one`,
  },
};

const NotTestMode: DescribedRefusal = {
  status: 403,
  description: "The key is a live one.",
  example: { error: "UNAUTHORIZED", errorMessage: "Test methods need a test-mode key" },
};

/** The `schema` of a method's route. A route that takes another key overrides `security` and `refusals`. */
export function schemaOf(method: Omit<Method, "handle">): FastifySchema {
  const { verb, path, summary, tags, tagDescription, example, deprecated, targetHeader } = method;
  const notes = [
    method.description,
    deprecated && `k-ID has deprecated this method. Use ${deprecated}.`,
    method.undocumented && "k-ID's docs do not list this method; only its clients show it.",
  ];
  return {
    ...{ summary, tags, tagDescription, example, answerHeaders },
    description: notes.filter(Boolean).join("\n\n"),
    deprecated: deprecated !== undefined,
    "x-evidence": method.evidence,
    security: [{ apiKey: [] }],
    securitySchemes: { apiKey },
    describedHeaders: targetHeader === "always" ? targetHeaders : undefined,
    [verb === "GET" ? "querystring" : "body"]: method.request,
    response: {
      200: method.response,
      ...(method.canBeUnmodified && { 304: z.undefined().describe("The `etag` matches. There is no body.") }),
    },
    refusals: {
      ...API_REFUSALS,
      ...(targetHeader && { NotAccountSystem }),
      ...(path.startsWith("/test/") && { NotTestMode }),
    },
  };
}
