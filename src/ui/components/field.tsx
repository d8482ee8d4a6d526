import type {
  ComponentChildren,
  InputHTMLAttributes,
  JSX,
  SelectHTMLAttributes,
  TextareaHTMLAttributes,
} from "preact";
import { useId } from "preact/hooks";
import { describedBy, FieldNotes, type FieldNotesProps } from "./field-notes.js";

interface FieldProps extends FieldNotesProps {
  label: ComponentChildren;
  name: string;
  /** Generated when left out, so that a page can repeat a form. */
  id?: string;
}

/** Any other attribute goes to the control itself. */
type WithAttributes<Own, Attributes> = Own & Omit<Attributes, keyof Own | "children">;

type TextFieldProps = WithAttributes<
  FieldProps & {
    type?: "text" | "date" | "number" | "email" | "password";
  },
  InputHTMLAttributes<HTMLInputElement>
>;

type SelectFieldProps = WithAttributes<
  FieldProps & { options: readonly { value: string; label: string }[]; value?: string },
  SelectHTMLAttributes<HTMLSelectElement>
>;

type TextAreaFieldProps = WithAttributes<
  FieldProps & { value?: string },
  TextareaHTMLAttributes<HTMLTextAreaElement>
>;

interface ControlAttributes {
  id: string;
  "aria-invalid": "true" | undefined;
  "aria-describedby": string | undefined;
}

export function TextField({
  label,
  hint,
  error,
  id,
  type = "text",
  ...attributes
}: TextFieldProps): JSX.Element {
  return (
    <Field {...{ label, hint, error, id }}>
      {(control) => <input type={type} {...attributes} {...control} />}
    </Field>
  );
}

export function SelectField({
  label,
  hint,
  error,
  id,
  options,
  value,
  ...attributes
}: SelectFieldProps): JSX.Element {
  return (
    <Field {...{ label, hint, error, id }}>
      {(control) => (
        <select {...attributes} {...control}>
          {options.map((option) => (
            <option value={option.value} selected={option.value === value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function TextAreaField({
  label,
  hint,
  error,
  id,
  value = "",
  ...attributes
}: TextAreaFieldProps): JSX.Element {
  // Browsers drop the first line break in a textarea, so give them one that is not the user's.
  const text = `\n${value}`;
  return (
    <Field {...{ label, hint, error, id }}>
      {(control) => (
        <textarea rows={4} {...attributes} {...control}>
          {text}
        </textarea>
      )}
    </Field>
  );
}

function Field(
  props: Omit<FieldProps, "name"> & { children: (control: ControlAttributes) => JSX.Element },
): JSX.Element {
  const generatedId = useId();
  const { label, hint, error, id = generatedId, children: renderControl } = props;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {renderControl({
        id,
        "aria-invalid": error ? "true" : undefined,
        "aria-describedby": describedBy(id, props),
      })}
      <FieldNotes id={id} hint={hint} error={error} />
    </div>
  );
}
