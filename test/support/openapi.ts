import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect } from "vitest";
import { packageFile } from "../../src/lib/package-files.js";

/** The committed document. Tests read it as a stranger's tool would, and not through the zod schemas. */
export const DOCUMENT = JSON.parse(readFileSync(packageFile("openapi", "openapi.json"), "utf8"));

export const OPERATIONS = Object.entries(DOCUMENT.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([verb, operation]) => ({
    name: `${verb.toUpperCase()} ${path}`,
    verb: verb.toUpperCase(),
    path,
    parameters: [],
    ...operation,
  })),
);

export function resolved(node) {
  if (!node.$ref) return node;
  return node.$ref
    .split("/")
    .slice(1)
    .reduce((parent, step) => parent[step], DOCUMENT);
}

const ajv = new Ajv2020({ strict: false, validateFormats: false, inlineRefs: false });
// The document leaves answers open to new fields. Here they are closed, so that one that it lacks is caught.
const closed = (_key, node) =>
  node?.type === "object" && node.properties ? { additionalProperties: false, ...node } : node;
ajv.addSchema({ components: JSON.parse(JSON.stringify(DOCUMENT.components), closed) }, "document");
const validators = new Map();

/** Why a value does not fit a schema of the document; empty if it does. */
export function misfits(schema, value) {
  const text = JSON.stringify(schema).replaceAll('"#/components/', '"document#/components/');
  if (!validators.has(text)) validators.set(text, ajv.compile(JSON.parse(text)));
  const validate = validators.get(text);
  return validate(value)
    ? []
    : validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
}

/** The status must be one that the operation lists, with that response's content type and schema. */
export function expectDescribed(operation, { status, type, bytes }) {
  const shown = `${status} ${bytes.toString().slice(0, 500)}`;
  expect(Object.keys(operation.responses), shown).toContain(String(status));
  const { content } = resolved(operation.responses[status]);
  if (!content) return expect(bytes.length, shown).toBe(0);
  const mediaType = type?.split(";")[0];
  expect(Object.keys(content), shown).toContain(mediaType);
  if (mediaType === "application/json") {
    expect(misfits(content[mediaType].schema, JSON.parse(bytes.toString())), shown).toEqual([]);
  }
}

/** What Try it out fills in: the example of the body, and each parameter's example or default. */
export function exampleOf({ parameters, requestBody }) {
  const valuesIn = (place) =>
    Object.fromEntries(
      parameters
        .filter((parameter) => parameter.in === place)
        .map(({ name, example, schema }) => [name, example ?? schema.default])
        .filter(([, value]) => value !== undefined),
    );
  return {
    params: valuesIn("path"),
    query: valuesIn("query"),
    body: requestBody?.content["application/json"]?.example,
  };
}

export function filledPath({ path }, params) {
  return path.replace(/\{(\w+)\}/g, (_match, name) =>
    encodeURIComponent(String(params[name]).toWellFormed()),
  );
}
