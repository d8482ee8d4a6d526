import * as z from "zod";
import { LIMITS } from "../lib/limits.js";
import { quoted } from "../lib/refusal.js";
import { ISO_CODES } from "./iso-codes.precomputed.js";

/** k-ID also takes two codes that ISO has not assigned: Kosovo and the West Bank. */
const JURISDICTIONS: ReadonlySet<string> = new Set([...ISO_CODES.trim().split(" "), "XK", "PS-WBK"]);

export const jurisdictionSchema = z
  .string()
  .overwrite((code) => code.replace(/[a-z]+/g, (letters) => letters.toUpperCase()))
  .refine((code) => JURISDICTIONS.has(code), {
    error: (issue) =>
      `invalid jurisdiction ${quoted(String(issue.input))}; use an ISO 3166 code such as GB or US-CA`,
  })
  .describe("An ISO 3166-1 alpha-2 or ISO 3166-2 code, such as `GB` or `US-CA`.");

export const modeSchema = z.enum(["test", "live"]);
export type Mode = z.infer<typeof modeSchema>;

export const MAX_AGE = 150;
export const ageSchema = z.int().min(0).max(MAX_AGE);
export const productIdSchema = z.int().min(1);
export const nameSchema = z.string().min(1).max(LIMITS.nameLength);
export const textSchema = z.string().min(1).max(LIMITS.textLength);
export const urlTextSchema = z.string().min(1).max(LIMITS.urlLength);

export function listOf<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  return z.array(item).max(LIMITS.listLength);
}

export const dateOfBirthSchema = z
  .string()
  .regex(/^\d{4}(-\d{2}(-\d{2})?)?$/, "must be YYYY, YYYY-MM or YYYY-MM-DD")
  .describe("`YYYY`, `YYYY-MM` or `YYYY-MM-DD`.");

const EMAIL_PATTERN =
  /^[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@([a-z\d]([a-z\d-]*[a-z\d])?\.)+[a-z][a-z\d-]*[a-z\d]$/i;

export function isEmail(text: string): boolean {
  return text.length <= 254 && EMAIL_PATTERN.test(text);
}

/** Flows check the form, because k-ID gives a malformed address an error code of its own. */
export const emailTextSchema = z.string().min(1).max(LIMITS.urlLength).meta({ format: "email" });

export function isHttpUrl(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);
}

export const httpUrlSchema = urlTextSchema.refine(isHttpUrl, "must be an http:// or https:// URL");

export const redirectUrlSchema = urlTextSchema
  .refine((text) => URL.canParse(text), "must be an absolute URL or an app link such as myapp://done")
  .describe("Where the page goes when it ends outside an iframe. App links work.");

export const instantSchema = z
  .string()
  .refine(
    (text) =>
      z.regexes.date.test(text.slice(0, 10)) &&
      /^(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.test(text.slice(10)) &&
      Date.parse(text) >= 0,
    "must be an ISO 8601 date, or time with a zone, from 1970 on, such as 2030-01-31T12:00:00Z",
  );

/** Text that is no date has its message from `instantSchema` alone. */
export const startTimeSchema = instantSchema.refine(
  (text) => !/^9\d{3}-/.test(text),
  "must be before the year 9000",
);

export const emptySchema = z.strictObject({});
