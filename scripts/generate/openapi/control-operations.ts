import { CONTROL_PREFIX, type ControlRoute } from "../../../src/routes/control/route.js";
import { type JsonSchema, mergePatchOf } from "../json-schema.js";
import { paragraphs } from "../markdown.js";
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
function nameOf({ verb, path }: ControlRoute): string {
  return pascalCase(verb.toLowerCase() + path.replaceAll(":", "by-"));
}

function bodySchemaOf(components: Components, route: ControlRoute): JsonSchema | undefined {
  const name = `${nameOf(route)}Request`;
  if (!route.describedBody) return route.body && components.reference(route.body, "input", name);
  const shape = components.inline(route.describedBody.schema, "input");
  if (route.describedBody.as === "patch") return components.add(name, mergePatchOf(shape));
  return components.add(name, { ...shape, required: shape.required?.filter((field) => field !== "id") });
}

function bodyOf(components: Components, route: ControlRoute): object {
  if (route.file === "in") return { body: FILE, consumes: [FILE_TYPE] };
  const schema = bodySchemaOf(components, route);
  return schema ? { body: requestBody(schema, route.example ?? {}) } : {};
}

function successOf(components: Components, route: ControlRoute): object {
  if (route.file === "out") {
    return { 200: { description: "A SQLite file.", content: { [FILE_TYPE]: { schema: FILE } } } };
  }
  if (!route.response) return { 204: emptyResponse("Done. There is no body.") };
  const content = jsonContent(components.reference(route.response, "output", `${nameOf(route)}Response`));
  return route.creates
    ? { 201: { description: "Created.", content } }
    : { 200: { description: "Success.", content } };
}

function refusalsOf(route: ControlRoute): Operation["shared"] {
  if (route.isPublic) return ["ControlBadRequest"];
  const usual = ["ControlBadRequest", "ControlUnauthorized", "ControlForbidden", "ControlNotFound"] as const;
  return route.waits ? [...usual, "ControlTimeout"] : usual;
}

/** One route of the control API. */
export function controlOperation(components: Components, route: ControlRoute): Operation {
  const parameters = pathParametersOf(route);
  return {
    verb: route.verb,
    url: CONTROL_PREFIX + route.path,
    schema: {
      operationId: `mock${nameOf(route)}`,
      tags: [CONTROL_TAG.name],
      summary: route.summary,
      description: paragraphs(route.description, placeholderHint([parameters, route.example])),
      // The empty alternative: on loopback there is no token unless one was given.
      security: route.isPublic ? [] : [{ adminToken: [] }, {}],
      ...(route.path.includes(":") && { params: { type: "object", properties: parameters } }),
      ...(route.query && { querystring: components.inline(route.query, "input") }),
      ...bodyOf(components, route),
      response: successOf(components, route),
    },
    shared: refusalsOf(route),
  };
}
