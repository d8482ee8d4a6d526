import { readdirSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { packageFile } from "../../../src/lib/package-files.js";
import { dropSafeIntegerBounds, type JsonSchema } from "../json-schema.js";

type Schema = z.core.$ZodType;
/** A request may leave out defaults and use shorthands. An answer has them written out, and may gain fields. */
type Side = "query" | "body" | "answer";

export const COMPONENT_PATH = "#/components/schemas/";

export function pascalCase(text: string): string {
  return text.replace(/(?:[^a-z\d]+|^)([a-z\d]?)/gi, (_match, letter: string) => letter.toUpperCase());
}

/** Each object, union and enum that src/schemas exports is named after its export: `sessionSchema` is `Session`. */
export async function exportedSchemaNames(): Promise<Map<Schema, string>> {
  const names = new Map<Schema, string>();
  const files = readdirSync(packageFile("src", "schemas"), { recursive: true, encoding: "utf8" });
  for (const file of ["../lib/refusal.ts", ...files.sort()]) {
    const exports: object = file.endsWith(".ts") ? await import(packageFile("src", "schemas", file)) : {};
    for (const [name, value] of Object.entries(exports).sort(byKey)) {
      const deservesName = [z.ZodObject, z.ZodUnion, z.ZodEnum].some((kind) => value instanceof kind);
      if (deservesName && !names.has(value)) names.set(value, pascalCase(name.replace(/Schema$/, "")));
    }
  }
  return names;
}

function byKey([first]: [string, unknown], [second]: [string, unknown]): number {
  return first < second ? -1 : 1;
}

/** A transform has no JSON Schema. Ours all turn a shorthand into the object that stands beside it. */
function writtenOutFormOf(schema: Schema): Schema | undefined {
  if (!(schema instanceof z.ZodPipe && schema.in instanceof z.ZodUnion)) return undefined;
  return schema.in.options.find((option) => option instanceof z.ZodObject);
}

function differsBySide(schema: Schema): boolean {
  const on = (io: "input" | "output"): JsonSchema => z.toJSONSchema(schema, { io, unrepresentable: "any" });
  return !isDeepStrictEqual(on("input"), on("output"));
}

function overwrite(target: JsonSchema, content: JsonSchema): void {
  for (const key of Object.keys(target)) delete target[key];
  Object.assign(target, content);
}

/** openapi-typescript takes a field with a `default` for a required one, so a body tells its defaults in words. */
function withDefaultInWords({ default: value, ...schema }: JsonSchema): JsonSchema {
  const words = `Default: \`${JSON.stringify(value)}\`.`;
  return { ...schema, description: schema.description ? `${schema.description} ${words}` : words };
}

/** Turns zod schemas into JSON Schema, and collects the named ones as the document's components. */
export class Components {
  readonly #components = new Map<string, { source: Schema; side: Side; json: JsonSchema }>();

  constructor(
    private readonly names: ReadonlyMap<Schema, string>,
    /** Answers that the document describes by another schema than the one that checks them. */
    private readonly describedAs: ReadonlyMap<Schema, Schema>,
  ) {}

  get schemas(): Record<string, JsonSchema> {
    return Object.fromEntries([...this.#components].sort(byKey).map(([name, { json }]) => [name, json]));
  }

  /** A reference to the schema, under its own name or else under the given one. */
  reference(source: Schema, side: Side, fallbackName = ""): JsonSchema {
    const ownName = this.names.get(source);
    const name =
      (ownName ?? fallbackName) + (ownName && side !== "answer" && differsBySide(source) ? "Input" : "");
    const known = this.#components.get(name);
    if (known && known.source !== source) throw new Error(`Two different schemas are both named ${name}`);
    // One that requests and answers share is described as an answer, and so is open.
    if (!known || (side === "answer" && known.side !== side))
      this.add(name, source, side, this.inline(source, side));
    return { $ref: COMPONENT_PATH + name };
  }

  add(name: string, source: Schema, side: Side, json: JsonSchema): JsonSchema {
    this.#components.set(name, { source, side, json });
    return { $ref: COMPONENT_PATH + name };
  }

  find({ $ref = "" }: JsonSchema): JsonSchema | undefined {
    return this.#components.get($ref.slice(COMPONENT_PATH.length))?.json;
  }

  /** The schema itself, with references to the named ones inside it. */
  inline(source: Schema, side: Side): JsonSchema {
    const root = this.describedAs.get(source) ?? source;
    const { $schema: _dialect, ...converted } = z.toJSONSchema(root, {
      io: side === "answer" ? "output" : "input",
      unrepresentable: "any",
      override: ({ zodSchema, jsonSchema }) => {
        dropSafeIntegerBounds(jsonSchema);
        if (side === "answer" && jsonSchema.additionalProperties === false)
          delete jsonSchema.additionalProperties;
        const writtenOut = side === "answer" ? writtenOutFormOf(zodSchema) : undefined;
        if (writtenOut) overwrite(jsonSchema, this.inline(writtenOut, side));
        if (zodSchema !== source && this.names.has(zodSchema))
          overwrite(jsonSchema, this.reference(zodSchema, side));
        if (side === "body" && "default" in jsonSchema) overwrite(jsonSchema, withDefaultInWords(jsonSchema));
      },
    });
    // @fastify/swagger drops what stands beside a reference, such as a field's description.
    return JSON.parse(JSON.stringify(converted), (_key, value: JsonSchema | null) => {
      if (typeof value?.$ref !== "string" || Object.keys(value).length === 1) return value;
      const { $ref, ...beside } = value;
      return { ...beside, allOf: [{ $ref }] };
    });
  }
}
