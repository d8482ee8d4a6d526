import type { JSX } from "preact";
import { quoted } from "../../lib/refusal.js";
import { isEmail } from "../../schemas/primitives.js";
import { TextField } from "../../ui/index.js";

interface EmailFieldProps {
  value: string | undefined;
  error: string | undefined;
  hint: string | undefined;
}

export function EmailField(props: EmailFieldProps): JSX.Element {
  return <TextField type="email" label="Your email" name="email" id="email" required {...props} />;
}

export function emailFault(typed: string): string | undefined {
  if (isEmail(typed)) return undefined;
  return `Your email: ${typed ? `${quoted(typed)} is not an email address` : "enter an address"}.`;
}
