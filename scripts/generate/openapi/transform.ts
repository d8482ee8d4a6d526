import type { FastifySchema, RouteOptions } from "fastify";
import * as z from "zod";
import { CONTROL_PREFIX } from "../../../src/lib/http.js";
import { API_PREFIX } from "../../../src/routes/api/method.js";
import { evidenceLine } from "../evidence.js";
import { type JsonSchema, mergePatchOf } from "../json-schema.js";
import { paragraphs } from "../markdown.js";
import { type Components, pascalCase } from "./components.js";
import { pathParameterOf, placeholderHint } from "./example-values.js";
import type { Examples } from "./recorded-examples.js";

const FILE: JsonSchema = { type: "string", format: "binary" };
const MEANINGS: Readonly<Record<string, string>> = { 201: "Created.", 204: "Done. There is no body." };

/** Generated clients name their functions after these, so they must not change. */
function operationIdOf({ method, url, schema }: RouteOptions): string {
  const verb = String(method).toLowerCase();
  const words = url
    .replace(new RegExp(`^${API_PREFIX}|^${CONTROL_PREFIX}|^`), (prefix) =>
      prefix === API_PREFIX ? "" : `${prefix}-${verb}`,
    )
    .replaceAll(":", "by-");
  return schema?.operationId ?? pascalCase(words).replace(/^./, (letter) => letter.toLowerCase());
}

/** What a route's own schema says of a parameter comes before what the noun in its path does. */
function paramsOf(components: Components, route: RouteOptions): Record<string, JsonSchema> {
  const { properties = {} } = components.inline((route.schema?.params as z.ZodType) ?? z.object(), "answer");
  return Object.fromEntries(
    [...route.url.matchAll(/([^/]*)\/:(\w+)/g)].map(([, noun = "", name = ""]) => [
      name,
      { type: "string", ...pathParameterOf(noun, route), ...(properties[name] as JsonSchema) },
    ]),
  );
}

function queryOf(components: Components, { querystring, body, example }: FastifySchema): JsonSchema {
  const query = components.inline(querystring as z.ZodType, "query");
  for (const [name, value] of Object.entries((!body && example) || {}))
    Object.assign(query.properties?.[name] ?? {}, { examples: [value] });
  return query;
}

function bodyOf(components: Components, schema: FastifySchema, name: string): JsonSchema | undefined {
  const { body, describedBody } = schema;
  if (!describedBody) return body ? components.reference(body as z.ZodType, "body", name) : undefined;
  const whole = components.inline(describedBody.schema, "body");
  const required = whole.required?.filter((field) => field !== "id");
  const shape = describedBody.as === "patch" ? mergePatchOf(whole) : { ...whole, required };
  return components.add(name, describedBody.schema, "body", shape);
}

function successesOf(
  components: Components,
  schema: FastifySchema,
  name: string,
  examples?: Examples,
): object {
  const [type = "application/json"] = schema.produces ?? [];
  if (!schema.response && schema.produces)
    return { 200: { description: "A file.", content: { [type]: { schema: FILE } } } };
  const successes = Object.entries<z.ZodType>({ ...(schema.response as object) }).filter(
    ([status]) => Number(status) < 400,
  );
  return Object.fromEntries(
    successes.map(([status, answer]) => {
      const description = MEANINGS[status] ?? "Success.";
      if (answer instanceof z.ZodUndefined)
        return [status, { description: answer.description ?? description, type: "null" }];
      const reference = components.reference(answer, "answer", name);
      // Some tools, Mockoon among them, answer from no other example than the component's.
      (components.find(reference) ?? {}).example ??= Object.values(examples ?? {})[0]?.value;
      const content = { [type]: { schema: reference, ...(examples && { examples }) } };
      return [status, { description, headers: schema.answerHeaders, content }];
    }),
  );
}

/** A route's `schema` with JSON Schema in place of zod, as @fastify/swagger reads it. */
export function transformSchema(
  components: Components,
  route: RouteOptions,
  answers?: Examples,
): FastifySchema {
  const { schema = {} } = route;
  const operationId = operationIdOf(route);
  const name = pascalCase(operationId.replace(/^mock/, ""));
  const params = paramsOf(components, route);
  const body = bodyOf(components, schema, `${name}Request`);
  const evidence = schema["x-evidence"];
  const hint = placeholderHint([params, schema.example]);
  return {
    ...schema,
    operationId,
    description: paragraphs(schema.description, hint, evidence && evidenceLine(evidence)),
    params: { type: "object", properties: params },
    querystring: schema.querystring && queryOf(components, schema),
    headers: schema.describedHeaders && components.inline(schema.describedHeaders, "query"),
    // @fastify/swagger moves a lone example out of the schema, to where Swagger UI fills the form from.
    body: body ? { allOf: [body], examples: [schema.example ?? {}] } : schema.consumes && FILE,
    response:
      schema.response || schema.produces
        ? successesOf(components, schema, `${name}Response`, answers)
        : undefined,
  };
}
