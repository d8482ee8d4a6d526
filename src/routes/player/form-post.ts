import { invalidInput, quoted, Refusal } from "../../lib/refusal.js";
import { MAX_AGE } from "../../schemas/primitives.js";
import type { Draft } from "../parent/draft.js";
import type { PageCall } from "../parent/page-call.js";

const FIELD_LABELS: ReadonlyMap<string, string> = new Map([
  ["age", "Age"],
  ["dateOfBirth", "Date of birth"],
  ["email", "Email"],
]);

/** Runs a form's flow. A refusal changes nothing, and comes back as a draft that marks the field it names. */
export function draftIfRefused({ world, form }: PageCall, flow: () => void): Draft | undefined {
  try {
    world.transact(flow);
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const [, field = "", cause] = /^(\w+): (.*)$/s.exec(error.message) ?? [];
    const label = FIELD_LABELS.get(field);
    const mistake = label
      ? { field, message: `${label}: ${cause}.` }
      : { message: error.message.replace(/\.?$/, ".") };
    return { status: 400, form, mistakes: [mistake] };
  }
}

export function filledIn({ form }: PageCall, field: string): string {
  const text = form.get(field)?.trim();
  if (!text) throw invalidInput(`${field}: fill this in to go on`);
  return text;
}

export function postedAge(call: PageCall): number {
  const text = filledIn(call, "age");
  if (/^\d+$/.test(text) && Number(text) <= MAX_AGE) return Number(text);
  throw invalidInput(`age: ${quoted(text)} is not a whole number from 0 to ${MAX_AGE}`);
}
