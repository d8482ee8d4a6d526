import type * as z from "zod";
import { LIMITS } from "./limits.js";
import { type FieldPath, normalise, type UnknownField } from "./normalise.js";
import { type ErrorCode, type Problem, quoted, Refusal } from "./refusal.js";

export type Parsed<Value> =
  | { readonly ok: true; readonly value: Value; readonly unknownFields: readonly UnknownField[] }
  | { readonly ok: false; readonly problems: readonly Problem[] };

interface ParseOptions {
  readonly fromText?: boolean;
  /** k-ID's API ignores unknown fields; the mock's own inputs refuse them, to catch typing mistakes. */
  readonly allowUnknown?: boolean;
}

export const MISSING = "must be provided";
const PROBLEMS_SHOWN = 10;
const LARGE_INPUT_ENTRIES = 10_000;

export function parse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  options: ParseOptions = {},
): Parsed<z.output<Schema>> {
  const total = { entries: 0 };
  const excess = findExcess(input, [], total);
  if (excess) return { ok: false, problems: [excess] };

  const unknownFields: UnknownField[] = [];
  const prepared = normalise(schema, input, [], {
    fromText: options.fromText ?? false,
    unknownFields,
    stopsEarly: total.entries > LARGE_INPUT_ENTRIES,
  });
  // Giving zod our wording slows every parse, so only a failure is parsed with it.
  const quick = schema.safeParse(prepared);
  const result = quick.success ? quick : schema.safeParse(prepared, { error: messageFor });
  const refused = options.allowUnknown ? [] : unknownFields.slice(0, PROBLEMS_SHOWN).map(unknownKeyProblem);
  if (result.success && refused.length === 0) return { ok: true, value: result.data, unknownFields };
  const issues = result.error?.issues.slice(0, PROBLEMS_SHOWN) ?? [];
  return { ok: false, problems: [...refused, ...issues.flatMap((issue) => problemsOf(issue, []))] };
}

export function parseOrRefuse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  options?: ParseOptions,
): z.output<Schema> {
  const parsed = parse(schema, input, options);
  if (!parsed.ok) throw invalidFields(parsed.problems);
  return parsed.value;
}

export function invalidFields(problems: readonly Problem[], code: ErrorCode = "INVALID_INPUT"): Refusal {
  return new Refusal(400, code, describeProblems(problems), problems.slice(0, PROBLEMS_SHOWN));
}

export function invalidField(field: string | FieldPath, message: string, code?: ErrorCode): Refusal {
  return invalidFields([{ path: typeof field === "string" ? [field] : field, message }], code);
}

export function describeProblems(problems: readonly Problem[]): string {
  return problems.slice(0, PROBLEMS_SHOWN).map(describeProblem).join("; ");
}

/** Clients look for k-ID's wording of a missing field, such as "challenge id must be provided". */
export function explanationOf({ path, message }: Problem): string {
  if (message !== MISSING || path.length !== 1) return message;
  const words = fieldName(path).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words === fieldName(path) ? message : `${words} ${message}`;
}

export function describeProblem(problem: Problem): string {
  const [field, text] = [fieldName(problem.path), explanationOf(problem)];
  return field === "" ? text : `${field}${text === MISSING ? "" : ":"} ${text}`;
}

export function fieldName(path: FieldPath): string {
  const steps = path.map((step) => {
    if (typeof step === "number") return `[${step}]`;
    return /^[\w$-]{1,80}$/.test(String(step)) ? `.${String(step)}` : `.${quoted(String(step))}`;
  });
  return steps.join("").replace(/^\./, "");
}

function unknownKeyProblem({ path, nearest }: UnknownField): Problem {
  return { path, message: nearest ? `unknown key; the nearest valid key is "${nearest}"` : "unknown key" };
}

/** Runs before any schema, so that a huge or deep value is refused at once, known field or not. */
export function findExcess(
  value: unknown,
  path: FieldPath = [],
  total = { entries: 0 },
): Problem | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (path.length >= LIMITS.nesting) {
    return { path: path.slice(0, 1), message: `is nested more than ${LIMITS.nesting} levels deep` };
  }
  const keys = Array.isArray(value) ? undefined : Object.keys(value);
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  if (items.length > LIMITS.listLength)
    return { path, message: `has more than ${LIMITS.listLength} entries` };
  if (!keys) total.entries += items.length;
  if (total.entries > LIMITS.entries) {
    return { path: path.slice(0, 1), message: `has more than ${LIMITS.entries} entries in all` };
  }
  for (const [index, item] of items.entries()) {
    const step = keys?.[index] ?? index;
    // SQLite would store half a surrogate pair as another character.
    if (typeof item === "string" && /\p{Surrogate}/u.test(item)) {
      return { path: [...path, step], message: "is not valid Unicode text" };
    }
    const excess = typeof item === "object" ? findExcess(item, [...path, step], total) : undefined;
    if (excess) return excess;
  }
  return undefined;
}

function problemsOf(issue: z.core.$ZodIssue, prefix: FieldPath): Problem[] {
  const path = [...prefix, ...issue.path];
  if (issue.code === "invalid_key") return issue.issues.flatMap((inner) => problemsOf(inner, path));
  if (issue.code === "invalid_union") {
    // Report the alternative that the value's own type points to.
    const meant = issue.errors.find(
      ([first]) => first && (first.code !== "invalid_type" || first.path.length > 0),
    );
    if (meant) return meant.flatMap((inner) => problemsOf(inner, path));
  }
  return [{ path, message: issue.message }];
}

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "a string",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

function describeValue(value: unknown): string {
  if (typeof value === "string") return `the string ${quoted(value)}`;
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

function messageFor(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return MISSING;
  switch (issue.code) {
    case "invalid_type":
      return `must be ${TYPE_WORDS[issue.expected] ?? issue.expected}, not ${describeValue(issue.input)}`;
    case "invalid_value":
      return `must be one of ${issue.values.join(", ")}, not ${describeValue(issue.input)}`;
    case "too_small":
      return issue.origin === "string" || issue.origin === "array"
        ? "must not be empty"
        : `must be at least ${issue.minimum}`;
    case "too_big":
      if (issue.origin === "string") return `must be at most ${issue.maximum} characters long`;
      return issue.origin === "array"
        ? `has more than ${issue.maximum} entries`
        : `must be at most ${issue.maximum}`;
    case "invalid_union":
      return Array.isArray(issue.options)
        ? `must be one of ${issue.options.join(", ")}`
        : `must be a string or an object, not ${describeValue(issue.input)}`;
    default:
      return undefined;
  }
}
