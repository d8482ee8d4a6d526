import type { JSX } from "preact";
import { MAX_AGE } from "../../schemas/primitives.js";
import { TextField } from "../../ui/index.js";
import { type Draft, mistakeIn } from "../parent/draft.js";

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
