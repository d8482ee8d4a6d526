import { readFileSync } from "node:fs";
import swagger from "@fastify/swagger";
import type { RouteOptions } from "fastify";
import type * as z from "zod";
import { buildApp } from "../../../src/app.js";
import { packageFile } from "../../../src/lib/package-files.js";
import { errorBodySchema } from "../../../src/lib/refusal.js";
import type { DescribedRefusal } from "../../../src/plugins/openapi.js";
import { getSessionResponseSchema } from "../../../src/schemas/api/sessions.js";
import { deliverySchema } from "../../../src/schemas/delivery.js";
import { sessionSchema } from "../../../src/schemas/session.js";
import { GRADE_TABLE } from "../evidence.js";
import type { JsonSchema } from "../json-schema.js";
import { paragraphs } from "../markdown.js";
import { Components, exportedSchemaNames } from "./components.js";
import { DEFAULT_URL, recordExamples } from "./recorded-examples.js";
import { transformSchema } from "./transform.js";
import { EVENT_SCHEMA_NAMES, typedDeliverySchema, webhooksOf } from "./webhooks.js";

interface Operation {
  readonly responses: Record<number, object>;
  readonly requestBody?: { content: Record<string, { schema: { allOf: JsonSchema[] } }> };
}

interface Document {
  readonly tags?: object[];
  readonly paths: Record<string, Record<string, Operation>>;
  readonly components: object;
}

/** A union with the wrapped session, or data of no type, would leave a generated client nothing to read. */
const DESCRIBED_AS = new Map<z.ZodType, z.ZodType>([
  [getSessionResponseSchema, sessionSchema],
  [deliverySchema, typedDeliverySchema],
]);

const INFO = {
  title: "kid-mock",
  version: String(JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version),
  description: paragraphs(
    "A stateful stand-in for k-ID's API. It is not made or endorsed by k-ID, and this is not k-ID's own document.",
    "**To try it** with the built-in seed, choose Authorize and enter the API key `kgs_test_game`. Start with `/age-gate/check`, and open the answer's `url` as the parent. To act as an Account System Product, enter `kgs_test_account` and set `Kid-Target-Product-Id` to `12345`.",
    "Each of k-ID's methods and events has a grade of evidence:",
    GRADE_TABLE,
  ),
};

function responseOf(
  components: Components,
  { description, example, headers = {} }: DescribedRefusal,
): object {
  const described = Object.entries(headers).map(([name, { type, ...rest }]) => [
    name,
    { ...rest, schema: { type } },
  ]);
  const schema = components.reference(errorBodySchema, "answer");
  return {
    description,
    ...(described.length > 0 && { headers: Object.fromEntries(described) }),
    ...(example && { content: { "application/json": { schema, example } } }),
  };
}

/** Adds what @fastify/swagger cannot say of a route: its shared responses, its tag's text, and an optional body. */
function withSharedParts(
  document: Document,
  routes: readonly RouteOptions[],
  components: Components,
): Document {
  const tags = new Map<string, object>();
  const responses: Record<string, object> = {};
  for (const { method, url, schema = {} } of routes) {
    const operation = document.paths[url.replace(/:(\w+)/g, "{$1}")]?.[String(method).toLowerCase()];
    if (!operation) continue;
    for (const [name, refusal] of Object.entries(schema.refusals ?? {})) {
      responses[name] ??= responseOf(components, refusal);
      operation.responses[refusal.status] = { $ref: `#/components/responses/${name}` };
    }
    const [name] = schema.tags ?? [];
    if (name && schema.tagDescription) tags.set(name, { name, description: schema.tagDescription });
    const body = operation.requestBody?.content["application/json"]?.schema.allOf[0];
    if (body && schema.takesEmptyBody && !components.find(body)?.required?.length)
      Object.assign(operation.requestBody ?? {}, { required: false });
  }
  return {
    ...document,
    tags: [...tags.values()],
    components: { ...document.components, responses, schemas: components.schemas },
  };
}

/** Describes the routes of the real app. Only here is @fastify/swagger registered, so a mock never loads it. */
export async function openApiDocument(build: typeof buildApp = buildApp): Promise<object> {
  const components = new Components(
    new Map([...(await exportedSchemaNames()), ...EVENT_SCHEMA_NAMES]),
    DESCRIBED_AS,
  );
  const securitySchemes = {};
  const webhooks = {};
  const allRoutes: RouteOptions[] = [];
  const app = build((root) => {
    root.addHook("onRoute", (route) => void allRoutes.push(route));
    root.register(swagger, {
      openapi: {
        openapi: "3.1.0",
        info: INFO,
        servers: [{ url: DEFAULT_URL }],
        webhooks,
        components: { securitySchemes },
      },
      convertConstToEnum: false,
      transform: ({ schema, url, route }) => ({
        url,
        schema: schema?.hide ? schema : transformSchema(components, route, answers.get(route)),
      }),
      transformObject: (made) =>
        withSharedParts((made as { openapiObject: Document }).openapiObject, routes, components) as object,
    });
  });
  await app.ready();
  const routes = allRoutes.filter(({ method, schema }) => method !== "HEAD" && !schema?.hide);
  const { answers, events } = await recordExamples(routes);
  Object.assign(securitySchemes, ...routes.map(({ schema }) => schema?.securitySchemes));
  Object.assign(webhooks, webhooksOf(components, events));
  return app.swagger();
}
