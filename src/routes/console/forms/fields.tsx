import type { ComponentChildren, JSX } from "preact";
import { explanationOf, fieldName } from "../../../lib/parse.js";
import type { Problem } from "../../../lib/refusal.js";
import type { Product } from "../../../schemas/seed.js";
import { CheckboxRow, Fieldset, SelectField, TextAreaField, TextField } from "../../../ui/index.js";
import { useForm } from "./form.js";

/** The kit's fields, filled from the form around them and marked when a refusal names them. */

interface FieldProps {
  name: string;
  label: ComponentChildren;
  hint?: ComponentChildren;
  /** Another path whose mistakes show here, such as that of the row which this field names. */
  path?: string;
}

export interface Option {
  readonly value: string;
  readonly label: string;
}

export function optionsOf(values: readonly string[], blank?: string): Option[] {
  const options = values.map((value) => ({ value, label: value }));
  return blank === undefined ? options : [{ value: "", label: blank }, ...options];
}

export function productOptions(products: readonly Pick<Product, "id" | "name">[], blank?: string): Option[] {
  const options = products.map(({ id, name }) => ({ value: String(id), label: `${name} (${id})` }));
  return [...optionsOf([], blank), ...options];
}

/** What a refusal says of one field, or of an item of it. */
function mistakeIn(problems: readonly Problem[], field: string): string | undefined {
  const problem = problems.find(
    ({ path }) =>
      fieldName(path) === field ||
      (typeof path.at(-1) === "number" && fieldName(path.slice(0, -1)) === field),
  );
  const text = problem && explanationOf(problem);
  return text && text.charAt(0).toUpperCase() + text.slice(1);
}

function useField({ name, label, hint, path }: FieldProps): Omit<FieldProps, "path"> & {
  id: string;
  error: string | undefined;
} {
  const form = useForm();
  const error = mistakeIn(form.problems, name) ?? (path && mistakeIn(form.problems, path));
  return { name, label, hint, id: `${form.id}:${name}`, error };
}

export function Text(props: FieldProps & { placeholder?: string }): JSX.Element {
  const value = useForm().values.text(props.name);
  const field = { ...useField(props), value, placeholder: props.placeholder, spellcheck: false };
  // A seed file can hold a line break in any text, and an input would drop it.
  return value.includes("\n") ? <TextAreaField {...field} rows={2} /> : <TextField {...field} />;
}

/** A text area. A list shows one item a line. */
export function Lines(props: FieldProps): JSX.Element {
  const value = useForm().values.all(props.name).join("\n");
  return (
    <TextAreaField
      {...useField(props)}
      value={value}
      rows={Math.min(Math.max(value.split("\n").length, 2), 8)}
      spellcheck={false}
    />
  );
}

export function Select(props: FieldProps & { options: readonly Option[] }): JSX.Element {
  return (
    <SelectField {...useField(props)} options={props.options} value={useForm().values.text(props.name)} />
  );
}

export function Check(props: FieldProps): JSX.Element {
  return (
    <CheckboxRow {...useField(props)} value="true" checked={useForm().values.text(props.name) === "true"} />
  );
}

export function Checks(
  props: FieldProps & { options: readonly (Option & { locked?: boolean; hint?: ComponentChildren })[] },
): JSX.Element {
  const { id, name, label, hint, error } = useField(props);
  const chosen = new Set(useForm().values.all(name));
  return (
    <Fieldset legend={label} hint={hint} error={error}>
      {props.options.map((option, index) => (
        <CheckboxRow {...option} id={`${id}:${index}`} name={name} checked={chosen.has(option.value)} />
      ))}
    </Fieldset>
  );
}
