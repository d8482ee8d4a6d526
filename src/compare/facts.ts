import { isPlainObject } from "../lib/normalise.js";
import type { Answer } from "./connection.js";

/** What a probe saw, with no id or time in it. `null` stands for a fact that the product's own settings decide. */
export type Facts = Readonly<Record<string, string | number | boolean | null>>;

/** A probe cannot decide anything for this product. The message says why. */
export class Skip extends Error {}

/** The fields whose values are compared. Of all others, only the type is. */
const ENUM_FIELDS = ["status", "type", "error", "ageStatus", "ageCategory", "managedBy", "failureReason"];
const MAX_DEPTH = 3;
const MAX_FIELDS = 60;

/** The value at a path such as `session.kuid`. Nothing about an answer can be taken for granted. */
export function at(value: unknown, path: string): unknown {
  return path.split(".").reduce((found, name) => (isPlainObject(found) ? found[name] : undefined), value);
}

/** A value without which a probe cannot go on. Another probe reports the answer that lacked it. */
export function textAt(value: unknown, path: string): string {
  const found = at(value, path);
  if (typeof found === "string" && found !== "") return found;
  throw new Skip(`An earlier answer had no ${path}.`);
}

function typeOf(value: unknown): string {
  if (value === undefined) return "absent";
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : typeof value;
}

/** Only a plain word of the server's is ever repeated: no id, token, sentence or control character. */
function wordOf(text: string): string {
  return /^[A-Za-z][A-Za-z_-]{0,58}\d{0,2}$/.test(text) ? text : "(other text)";
}

/** A value as a fact. */
export function factAt(value: unknown, path: string): string | number | boolean {
  const found = at(value, path);
  if (typeof found === "string") return wordOf(found);
  return typeof found === "number" || typeof found === "boolean" ? found : typeOf(found);
}

/** The status, with the error code if there is one. */
export function outcomeOf({ status, body, format }: Answer): string {
  if (format === "not JSON") return `${status}, not JSON`;
  return at(body, "error") === undefined ? `${status}` : `${status} ${factAt(body, "error")}`;
}

function fieldsOf(value: unknown, prefix: string, depth: number): [string, Facts[string]][] {
  if (!isPlainObject(value) || depth > MAX_DEPTH) return [];
  return Object.entries(value).flatMap(([name, field]) => {
    const path = `${prefix}.${wordOf(name)}`;
    const fact = ENUM_FIELDS.includes(name) ? factAt(value, name) : typeOf(field);
    return [[path, fact], ...fieldsOf(field, path, depth + 1)];
  });
}

/** The type of each field, by its path. What a list holds depends on the product, and is left out. */
export function typesOf(value: unknown, name: string): Facts {
  return Object.fromEntries(fieldsOf(value, name, 1).slice(0, MAX_FIELDS));
}

export function shapeOf(answer: Answer): Facts {
  return { answer: outcomeOf(answer), body: typeOf(answer.body), ...typesOf(answer.body, "body") };
}

/** How many hours a JWT lasts, by its own claims. */
export function hoursOfToken(token: string | undefined): number {
  try {
    const { iat, exp } = JSON.parse(Buffer.from(token?.split(".")[1] ?? "", "base64url").toString());
    if (typeof iat === "number" && typeof exp === "number") return Math.round((exp - iat) / 3600);
  } catch {
    // Falls through: it is no JWT.
  }
  throw new Skip("The token does not say how long it lasts.");
}

/** The names of the facts that differ. If the whole `answer` is another, its fields say nothing more. */
export function differencesOf(expected: Facts, got: Facts): string[] {
  const names = Object.keys({ ...expected, ...got }).filter(
    (name) => expected[name] !== got[name] && expected[name] !== null && got[name] !== null,
  );
  return names.includes("answer") ? ["answer"] : names;
}
