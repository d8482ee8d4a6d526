import { invalidField } from "../../lib/parse.js";
import { quoted, Refusal } from "../../lib/refusal.js";
import { MAX_AGE } from "../../schemas/primitives.js";
import { type Draft, mistakesOf } from "../parent/draft.js";
import type { PageCall } from "../parent/page-call.js";

/** Runs a form's flow. A refusal changes nothing, and comes back as a draft that marks the field it names. */
export function draftIfRefused({ world, form }: PageCall, flow: () => void): Draft | undefined {
  try {
    world.transact(flow);
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { status: 400, form, mistakes: mistakesOf(error) };
  }
}

export function filledIn({ form }: PageCall, field: string): string {
  const text = form.get(field)?.trim();
  if (!text) throw invalidField(field, `fill this in to go on`);
  return text;
}

export function postedAge(call: PageCall): number {
  const text = filledIn(call, "age");
  if (/^\d+$/.test(text) && Number(text) <= MAX_AGE) return Number(text);
  throw invalidField("age", `${quoted(text)} is not a whole number from 0 to ${MAX_AGE}`);
}
