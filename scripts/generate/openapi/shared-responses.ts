import { type KidMock, startKidMock } from "../../../src/index.js";
import { errorBodySchema } from "../../../src/lib/refusal.js";
import { WARNING_HEADER } from "../../../src/plugins/journal.js";
import { TARGET_HEADER } from "../../../src/rules/acting-product.js";
import type { Components } from "./components.js";
import { type Answer, bearer, call, EXAMPLE_GAME } from "./example-calls.js";

export const WARNING_HEADERS = {
  [WARNING_HEADER]: {
    type: "string",
    description:
      "The mock's own, once for each portability warning: `CODE: what to change`. The call works here but may not against k-ID.",
  },
} as const;

interface ErrorResponse {
  readonly status: number;
  readonly description: string;
  /** Its answer becomes the example. */
  provoke(kid: KidMock): Promise<Answer<unknown>>;
}

const ADMIN_TOKEN = "example-token";
const asAdmin = bearer(ADMIN_TOKEN);

const ERRORS = {
  BadRequest: {
    status: 400,
    description: `Refused, and nothing was stored or sent. \`errorMessage\` names the field and the cause.

- \`INVALID_INPUT\`: a bad field, malformed JSON, a wrong content type, a bad target, a finished challenge or an unknown verification.
- \`NOT_FOUND\`: an unknown challenge, session or player, or one of another product or mode. The status is 400, not 404.
- \`INVALID_EMAIL\`: a malformed address, or none where one is needed.
- \`AGE_CONFLICT\`: a platform signal contradicts the claimed age.`,
    provoke: (kid) => call(`${kid.apiUrl}/age-gate/check`, "POST", { age: 10 }),
  },
  Unauthorized: {
    status: 401,
    description: "The key is missing, unknown or revoked.",
    provoke: (kid) => call(`${kid.apiUrl}/age-gate/check`, "POST", {}, {}),
  },
  NotAccountSystem: {
    status: 403,
    description: `\`${TARGET_HEADER}\` applies to this call, and the key's product is no Account System Product.`,
    provoke: (kid) =>
      call(
        `${kid.apiUrl}/age-gate/check`,
        "POST",
        {},
        { ...bearer(EXAMPLE_GAME.key), [TARGET_HEADER]: "12346" },
      ),
  },
  NotTestMode: {
    status: 403,
    description: "The key is a live one.",
    provoke: (kid) => call(`${kid.apiUrl}/test/set-challenge-status`, "POST", {}, bearer("kgs_live_game")),
  },
  InternalError: {
    status: 500,
    description: "The server failed. Provoke it with `POST /_mock/faults`.",
    async provoke(kid): Promise<Answer<unknown>> {
      await kid.control.faults.create({ path: "/api/v1/age-gate/check", status: 500, times: 1 });
      return call(`${kid.apiUrl}/age-gate/check`, "POST", {});
    },
  },
  ControlBadRequest: {
    status: 400,
    description: "Refused, and nothing changed. Unlike k-ID's API, the control API refuses unknown fields.",
    provoke: (kid) => call(`${kid.url}/_mock/products`, "GET", { limt: 5 }, asAdmin),
  },
  ControlUnauthorized: {
    status: 401,
    description: "The mock has an admin token, and the request lacks it.",
    provoke: (kid) => call(`${kid.url}/_mock/products`, "GET", {}, {}),
  },
  ControlForbidden: {
    status: 403,
    description: "The request's `Host` or `Origin` is foreign.",
    provoke: (kid) => call(`${kid.url}/_mock/products`, "GET", {}, { ...asAdmin, origin: "null" }),
  },
  ControlNotFound: {
    status: 404,
    description: "An id names nothing.",
    provoke: (kid) => call(`${kid.url}/_mock/products/7`, "GET", {}, asAdmin),
  },
  ControlTimeout: {
    status: 408,
    description: "Fewer than `waitFor` matched within `timeoutMs`.",
    provoke: (kid) => call(`${kid.url}/_mock/deliveries`, "GET", { waitFor: 2, timeoutMs: 10 }, asAdmin),
  },
} satisfies Record<string, ErrorResponse>;

const TOO_MANY_REQUESTS = {
  description: "Over the product's rate limit, which applies only with `--rate-limits`. There is no body.",
  headers: { "Retry-After": { description: "Seconds to wait.", schema: { type: "integer" } } },
};

export type SharedResponseName = keyof typeof ERRORS | "TooManyRequests";

export function statusOf(name: SharedResponseName): number {
  return name === "TooManyRequests" ? 429 : ERRORS[name].status;
}

export async function sharedResponses(components: Components): Promise<Record<string, object>> {
  const schema = components.reference(errorBodySchema, "output");
  const responses: Record<string, object> = { TooManyRequests: TOO_MANY_REQUESTS };
  const kid = await startKidMock({ adminToken: ADMIN_TOKEN });
  try {
    for (const [name, { status, description, provoke }] of Object.entries(ERRORS)) {
      const answer = await provoke(kid);
      if (answer.status !== status)
        throw new Error(`The example of ${name} got ${answer.status}, not ${status}`);
      responses[name] = { description, content: { "application/json": { schema, example: answer.body } } };
    }
  } finally {
    await kid.close();
  }
  return responses;
}
