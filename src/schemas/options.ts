import * as z from "zod";
import { DAY_MS, LIMITS } from "../lib/limits.js";
import { httpUrlSchema, nameSchema, startTimeSchema } from "./primitives.js";
import { type QuirkChoice, quirkOptionSchema } from "./quirks.js";
import { keyTextSchema, type SeedInput } from "./seed.js";

const logLevelSchema = z.enum(["trace", "debug", "info", "warn", "error", "fatal", "silent"]);
export type LogLevel = z.infer<typeof logLevelSchema>;

/** The command line's flags and the library's options are this one list. */
export const optionsSchema = z.strictObject({
  port: z.int().min(0).max(65_535).default(0),
  host: nameSchema.optional(),
  publicUrl: httpUrlSchema.refine((url) => !/[?#]/.test(url), "must have no query or fragment").optional(),
  trustProxy: z.boolean().default(false),
  db: z.string().optional(),
  seed: z.unknown().optional(),
  watch: z.boolean().default(false),
  webhookUrl: httpUrlSchema.optional(),
  now: startTimeSchema.optional(),
  randomSeed: z.int().optional(),
  rateLimits: z.boolean().default(false),
  strict: z.boolean().default(false),
  quirks: quirkOptionSchema.optional(),
  adminToken: keyTextSchema.optional(),
  tlsCert: z.string().optional(),
  tlsKey: z.string().optional(),
  logLevel: logLevelSchema.default("silent"),
  webhookTimeoutMs: z.int().min(1).max(LIMITS.waitMs).default(10_000),
  sandboxIdleMs: z
    .int()
    .min(1)
    .max(7 * DAY_MS)
    .default(LIMITS.sandboxIdleMs),
});
export type Options = z.infer<typeof optionsSchema>;

/** Nothing, if the state is kept in memory. */
export function databaseFileOf({ db }: Options): string | undefined {
  return db === ":memory:" ? undefined : db;
}

export interface KidMockOptions extends Omit<z.input<typeof optionsSchema>, "seed" | "now" | "quirks"> {
  /** The path of a YAML or JSON file, or the same content as an object. Default: the built-in seed. */
  seed?: string | SeedInput | undefined;
  /** Starts with the clock frozen there. */
  now?: string | Date | undefined;
  /** What k-ID may do and the mock by default does not. Default: none. */
  quirks?: QuirkChoice | "all" | undefined;
}
