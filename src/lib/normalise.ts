import { closest } from "fastest-levenshtein";
import * as z from "zod";

export type FieldPath = readonly PropertyKey[];

export interface UnknownField {
  readonly path: FieldPath;
  readonly nearest: string | undefined;
  /** The known field that differs from it only in case, underscores or hyphens. */
  readonly spelling: string | undefined;
}

interface Normalisation {
  /** Queries, forms and seed files carry numbers and booleans as text. JSON requests are never coerced. */
  readonly fromText: boolean;
  readonly unknownFields: UnknownField[];
  /** Ends each list at its first bad entry. zod would report them all, which in a large input fills the heap. */
  readonly stopsEarly?: boolean;
}

/** A word in a seed file that only its field can give a type: `2048` may be a name, and `NO` is Norway. */
export class Unquoted {
  // Private, so that a walk over the input finds nothing nested here.
  readonly #text: string;
  readonly #value: number | boolean;

  constructor(text: string, value: number | boolean) {
    this.#text = text;
    this.#value = value;
  }

  readAs(type: z.core.$ZodTypeDef["type"]): string | number | boolean {
    return type === typeof this.#value ? this.#value : this.#text;
  }
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function nearestOf(word: string, candidates: readonly string[]): string | undefined {
  return candidates.length === 0 ? undefined : closest(word.slice(0, 100), candidates);
}

/** Prepares input for its schema: `null` and `""` become absent, and unknown fields are set aside. */
export function normalise(
  schema: z.core.$ZodType,
  value: unknown,
  path: FieldPath,
  run: Normalisation,
): unknown {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (value instanceof Unquoted && !("innerType" in def) && def.type !== "pipe")
    return value.readAs(def.type);
  switch (def.type) {
    case "optional":
    case "default":
    case "prefault":
      return normalise(def.innerType, value, path, run);
    case "pipe":
      return normalise(def.in, value, path, run);
    case "object":
      return isPlainObject(value) ? normaliseObject(def.shape, value, path, run) : value;
    case "array":
      return Array.isArray(value) ? normaliseList(def.element, value, path, run) : value;
    case "record":
      if (!isPlainObject(value)) return value;
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [
          key,
          normalise(def.valueType, isAbsent(item) ? {} : item, [...path, key], run),
        ]),
      );
    case "union": {
      const option = optionFor(def, value);
      return option ? normalise(option, value, path, run) : value;
    }
    case "number":
      return run.fromText && typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value)
        ? Number(value)
        : value;
    case "boolean":
      return run.fromText && typeof value === "string" && /^(true|false)$/i.test(value)
        ? value.toLowerCase() === "true"
        : value;
    default:
      return value;
  }
}

function isAbsent(value: unknown): boolean {
  return value === null || value === undefined || value === "";
}

function normaliseList(
  element: z.core.$ZodType,
  list: unknown[],
  path: FieldPath,
  run: Normalisation,
): unknown[] {
  const entries: unknown[] = [];
  for (const [index, item] of list.entries()) {
    entries.push(normalise(element, item, [...path, index], run));
    if (run.stopsEarly && !z.validate(element, entries[index])) break;
  }
  return entries;
}

function normaliseObject(
  shape: z.core.$ZodShape,
  value: Record<string, unknown>,
  path: FieldPath,
  run: Normalisation,
): Record<string, unknown> {
  const known: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    const field = Object.hasOwn(shape, key) ? shape[key] : undefined;
    if (field) {
      if (!isAbsent(value[key])) known[key] = normalise(field, value[key], [...path, key], run);
    } else {
      run.unknownFields.push({
        path: [...path, key],
        // Only the few that are reported pay for the search.
        get nearest(): string | undefined {
          return this.spelling ?? nearestOf(key, Object.keys(shape));
        },
        get spelling(): string | undefined {
          const letters = key.replace(/[_-]/g, "").toLowerCase();
          return Object.keys(shape).find((name) => name.toLowerCase() === letters);
        },
      });
    }
  }
  return known;
}

/** Unions here are a shorthand beside an object, or objects told apart by one field. */
function optionFor(union: z.core.$ZodUnionDef, value: unknown): z.core.$ZodType | undefined {
  if (!isPlainObject(value)) return undefined;
  const { discriminator } = union as Partial<z.core.$ZodDiscriminatedUnionDef>;
  return union.options.find(
    (option) =>
      option instanceof z.ZodObject &&
      (discriminator === undefined || z.safeParse(option.shape[discriminator], value[discriminator]).success),
  );
}
