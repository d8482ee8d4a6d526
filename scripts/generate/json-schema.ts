import type * as z from "zod";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** zod bounds every integer by what JavaScript can hold, which readers would take for a rule of the API. */
export function dropSafeIntegerBounds(schema: JsonSchema): void {
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
}

function removable(field: JsonSchema): JsonSchema {
  const { description, ...shape } = mergePatchOf(field);
  return { description, anyOf: [shape, { type: "null" }] };
}

/** What a JSON Merge Patch of this shape may hold: any of its fields, and `null` for an optional one. */
export function mergePatchOf(schema: JsonSchema): JsonSchema {
  if (schema.type !== "object") return schema;
  const { required = [], properties, additionalProperties: rest, ...patch } = schema;
  const fields = Object.entries(properties ?? {}).map(([name, field]) => [
    name,
    (required.includes(name) ? mergePatchOf : removable)(field as JsonSchema),
  ]);
  return {
    ...patch,
    ...(properties && { properties: Object.fromEntries(fields) }),
    additionalProperties: typeof rest === "object" ? removable(rest) : rest,
  };
}
