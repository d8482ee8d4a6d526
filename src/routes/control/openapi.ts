import type { FastifySchema, RouteOptions } from "fastify";
import type { DescribedRefusal } from "../../plugins/openapi.js";

const adminToken = {
  type: "http",
  scheme: "bearer",
  description: "For the control API, when the mock has `--admin-token` or listens beyond loopback.",
};

const ControlBadRequest: DescribedRefusal = {
  status: 400,
  description: "Refused, and nothing changed. Unlike k-ID's API, the control API refuses unknown fields.",
  example: { error: "INVALID_INPUT", errorMessage: 'limt: unknown key; the nearest valid key is "limit"' },
};

const ControlTimeout: DescribedRefusal = {
  status: 408,
  description: "What the call waited for did not happen within `timeoutMs`.",
  example: { error: "TIMEOUT", errorMessage: "waitFor: 0 of 2 deliveries matched after 10 ms" },
};

const REFUSALS: FastifySchema["refusals"] = {
  ControlBadRequest,
  ControlUnauthorized: {
    status: 401,
    description: "The mock has an admin token, and the request lacks it.",
    example: {
      error: "UNAUTHORIZED",
      errorMessage: "The control API needs the header Authorization: Bearer <admin token>",
    },
  },
  ControlForbidden: {
    status: 403,
    description: "The request's `Host` or `Origin` is foreign.",
    example: {
      error: "UNAUTHORIZED",
      errorMessage: "Origin: a page of another origin may not drive the mock.",
    },
  },
  ControlNotFound: {
    status: 404,
    description: "An id names nothing.",
    example: { error: "NOT_FOUND", errorMessage: "There is no product 7" },
  },
};

/** What the OpenAPI document says of every control route. */
export function commonSchemaOf({ schema, config }: Pick<RouteOptions, "schema" | "config">): FastifySchema {
  const canTimeOut = 408 in Object(schema?.response);
  return {
    tags: ["Control API"],
    tagDescription: "The mock's own routes, for tests. k-ID has none of them.",
    takesEmptyBody: true,
    securitySchemes: { adminToken },
    // The empty alternative: on loopback there is no token unless one was given.
    security: config?.isPublic ? [] : [{ adminToken: [] }, {}],
    refusals: config?.isPublic
      ? { ControlBadRequest }
      : { ...REFUSALS, ...(canTimeOut && { ControlTimeout }) },
  };
}
