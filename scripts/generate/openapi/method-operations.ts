import { API_PREFIX, type Method } from "../../../src/routes/api/method.js";
import { TARGET_HEADER } from "../../../src/rules/acting-product.js";
import { evidenceLine } from "../evidence.js";
import { paragraphs } from "../markdown.js";
import { groupOf } from "../method-groups.js";
import type { Components } from "./components.js";
import { EXAMPLE_ACCOUNT_SYSTEM, EXAMPLE_GAME } from "./example-calls.js";
import { placeholderHint } from "./live-values.js";
import {
  type Examples,
  emptyResponse,
  jsonContent,
  type Operation,
  queryWithExample,
  requestBody,
} from "./operation.js";
import { pascalCase } from "./schema-names.js";
import { WARNING_HEADERS } from "./shared-responses.js";

/** It has no example, because Swagger UI would then send it with every key, and most would get 403. */
const TARGET_HEADERS = {
  type: "object",
  properties: {
    [TARGET_HEADER]: {
      type: "integer",
      minimum: 1,
      description: `For an Account System Product only: the product of its organization to act for. Each event then reaches both. To try it, authorize with \`${EXAMPLE_ACCOUNT_SYSTEM.key}\` and enter \`${EXAMPLE_GAME.id}\`.`,
    },
  },
};

function descriptionOf(method: Method): string {
  return paragraphs(
    method.description,
    method.deprecated && `k-ID has deprecated this method. Use ${method.deprecated}.`,
    method.undocumented && "k-ID's docs do not list this method; only its clients show it.",
    placeholderHint(method.example),
    evidenceLine(method.evidence),
  );
}

function forbiddenFor({ path, targetHeader }: Method): Operation["shared"] {
  if (path.startsWith("/test/")) return ["NotTestMode"];
  return targetHeader ? ["NotAccountSystem"] : [];
}

/** One of k-ID's methods. */
export function methodOperation(
  components: Components,
  method: Method,
  answers: Examples | undefined,
): Operation {
  const name = pascalCase(method.path);
  const input =
    method.verb === "GET"
      ? {
          querystring: queryWithExample(components.inline(method.request, "input"), method.example as object),
        }
      : {
          body: requestBody(components.reference(method.request, "input", `${name}Request`), method.example),
        };
  const answer = components.reference(method.response, "output", `${name}Response`);
  components.illustrate(answer, Object.values(answers ?? {})[0]?.value);
  return {
    verb: method.verb,
    url: API_PREFIX + method.path,
    schema: {
      operationId: name.replace(/^./, (letter) => letter.toLowerCase()),
      tags: [groupOf(method).name],
      summary: method.summary,
      description: descriptionOf(method),
      deprecated: method.deprecated !== undefined,
      security: [{ apiKey: [] }],
      "x-evidence": method.evidence,
      ...(method.targetHeader === "always" && { headers: TARGET_HEADERS }),
      ...input,
      response: {
        200: { description: "Success.", headers: WARNING_HEADERS, content: jsonContent(answer, answers) },
        ...(method.canBeUnmodified && { 304: emptyResponse("The `etag` matches. There is no body.") }),
      },
    },
    shared: ["BadRequest", "Unauthorized", ...forbiddenFor(method), "TooManyRequests", "InternalError"],
  };
}
