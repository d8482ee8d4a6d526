import * as z from "zod";
import { nearestOf } from "../lib/normalise.js";
import { quoted } from "../lib/refusal.js";
import { listOf } from "./primitives.js";

export const QUIRK_NAMES = [
  "in-progress",
  "duplicates",
  "out-of-order",
  "early-webhook",
  "nulls",
  "sparse",
  "extra-fields",
  "unknown-events",
  "late-session",
  "bare-errors",
] as const;

export const quirkNameSchema = z.enum(QUIRK_NAMES);
export type QuirkName = z.infer<typeof quirkNameSchema>;

const CHOICES = [...QUIRK_NAMES, "all"] as const;

function describeUnknown({ input }: { input?: unknown }): string | undefined {
  if (typeof input !== "string") return undefined;
  return `there is no quirk ${quoted(input)}; the nearest is "${nearestOf(input, CHOICES)}"`;
}

/** The quirks that someone asks for. `all` stands for every one. */
export const quirkChoiceSchema = listOf(z.enum(CHOICES, { error: describeUnknown }));
export type QuirkChoice = readonly (typeof CHOICES)[number][];

/** As a flag gives it: the names may be one text, with commas between them. */
export const quirkOptionSchema = z.preprocess(
  (given) => (typeof given === "string" ? given.split(/[\s,]+/).filter(Boolean) : given),
  quirkChoiceSchema,
);

/** Each name once, in the order of the table. */
export function quirkNamesIn(choice: readonly string[]): QuirkName[] {
  return QUIRK_NAMES.filter((name) => choice.includes(name) || choice.includes("all"));
}

export const appliedQuirksSchema = z
  .array(quirkNameSchema)
  .optional()
  .describe("The quirks that touched it. Absent if none did.");

export const quirkDescriptionSchema = z.strictObject({
  name: quirkNameSchema,
  summary: z.string(),
  evidence: z.string().describe("Why k-ID may do this."),
});
export type QuirkDescription = z.infer<typeof quirkDescriptionSchema>;
