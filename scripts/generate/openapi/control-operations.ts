import type * as z from "zod";
import { CONTROL_PREFIX } from "../../../src/lib/http.js";
import { type JsonSchema, mergePatchOf } from "../json-schema.js";
import { paragraphs } from "../markdown.js";
import type { Route } from "../routes.js";
import type { Components } from "./components.js";
import { pathParametersOf } from "./control-parameters.js";
import { placeholderHint } from "./live-values.js";
import { emptyResponse, jsonContent, type Operation, requestBody } from "./operation.js";
import { pascalCase } from "./schema-names.js";

export const CONTROL_TAG = {
  name: "Control API",
  description: "The mock's own routes, for tests. k-ID has none of them.",
};

const FILE_TYPE = "application/vnd.sqlite3";
const FILE: JsonSchema = { type: "string", format: "binary" };

/** `GET /products/:id/keys` is `GetProductsByIdKeys`. */
function nameOf({ verb, path }: Route): string {
  return pascalCase(verb.toLowerCase() + path.replaceAll(":", "by-"));
}

function bodySchemaOf(components: Components, route: Route): JsonSchema | undefined {
  const name = `${nameOf(route)}Request`;
  const { body, describedBody } = route.schema;
  if (!describedBody)
    return body === undefined ? undefined : components.reference(body as z.ZodType, "input", name);
  const shape = components.inline(describedBody.schema, "input");
  if (describedBody.as === "patch") return components.add(name, mergePatchOf(shape));
  return components.add(name, { ...shape, required: shape.required?.filter((field) => field !== "id") });
}

function bodyOf(components: Components, route: Route): object {
  if (route.schema.consumes) return { body: FILE, consumes: [FILE_TYPE] };
  const schema = bodySchemaOf(components, route);
  return schema ? { body: requestBody(schema, route.schema.example ?? {}) } : {};
}

function responsesOf({ schema }: Route): Partial<Record<number, z.ZodType>> {
  return schema.response ?? {};
}

function successOf(components: Components, route: Route): object {
  if (route.schema.produces) {
    return { 200: { description: "A SQLite file.", content: { [FILE_TYPE]: { schema: FILE } } } };
  }
  const { 200: done, 201: created } = responsesOf(route);
  const response = done ?? created;
  if (!response) return { 204: emptyResponse("Done. There is no body.") };
  const content = jsonContent(components.reference(response, "output", `${nameOf(route)}Response`));
  return created
    ? { 201: { description: "Created.", content } }
    : { 200: { description: "Success.", content } };
}

function refusalsOf(route: Route): Operation["shared"] {
  if (route.isPublic) return ["ControlBadRequest"];
  const usual = ["ControlBadRequest", "ControlUnauthorized", "ControlForbidden", "ControlNotFound"] as const;
  return responsesOf(route)[408] ? [...usual, "ControlTimeout"] : usual;
}

/** One route of the control API. */
export function controlOperation(components: Components, route: Route): Operation {
  const parameters = pathParametersOf(route);
  return {
    verb: route.verb as Operation["verb"],
    url: CONTROL_PREFIX + route.path,
    schema: {
      operationId: `mock${nameOf(route)}`,
      tags: [CONTROL_TAG.name],
      summary: route.schema.summary,
      description: paragraphs(route.schema.description, placeholderHint([parameters, route.schema.example])),
      // The empty alternative: on loopback there is no token unless one was given.
      security: route.isPublic ? [] : [{ adminToken: [] }, {}],
      ...(route.path.includes(":") && { params: { type: "object", properties: parameters } }),
      ...(route.schema.querystring !== undefined && {
        querystring: components.inline(route.schema.querystring as z.ZodType, "input"),
      }),
      ...bodyOf(components, route),
      response: successOf(components, route),
    },
    shared: refusalsOf(route),
  };
}
