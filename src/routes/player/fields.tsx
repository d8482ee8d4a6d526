import type { JSX } from "preact";
import { invalidField } from "../../lib/parse.js";
import { quoted, Refusal } from "../../lib/refusal.js";
import { MAX_AGE } from "../../schemas/primitives.js";
import { TextField } from "../../ui/index.js";
import type { PageCall } from "../public/call.js";
import { type Draft, mistakeIn, mistakesOf } from "../public/draft.js";

interface PlayerFieldProps {
  label: string;
  draft: Draft | undefined;
}

/** A field keeps what was typed, and says what is wrong with it. */
function posted(
  name: string,
  { label, draft }: PlayerFieldProps,
): { id: string; name: string; label: string; required: true; value: string; error: string | undefined } {
  return {
    id: name,
    name,
    label,
    required: true,
    value: draft?.form.get(name) ?? "",
    error: mistakeIn(draft, name),
  };
}

export function AgeField(props: PlayerFieldProps): JSX.Element {
  return <TextField {...posted("age", props)} type="number" inputMode="numeric" min={0} max={MAX_AGE} />;
}

export function BirthDateField({ today, ...props }: PlayerFieldProps & { today: string }): JSX.Element {
  return <TextField {...posted("dateOfBirth", props)} type="date" max={today} />;
}

export function CpfField(props: PlayerFieldProps): JSX.Element {
  return <TextField {...posted("cpf", props)} inputMode="numeric" placeholder="000.000.000-00" />;
}

export function AddressField(props: PlayerFieldProps): JSX.Element {
  return <TextField {...posted("email", props)} type="email" placeholder="name@example.com" />;
}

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
