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
  FieldProps & { type?: "text" | "date" | "number" | "email" | "password" },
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

/** A control with its label and notes. It gets the attributes that are not the field's own. */
function useField<Props extends FieldProps>(
  props: Props,
  renderControl: (
    attributes: Omit<Props, "label" | "hint" | "error" | "id"> & ControlAttributes,
  ) => JSX.Element,
): JSX.Element {
  const generatedId = useId();
  const { label, hint, error, id = generatedId, ...attributes } = props;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {renderControl({
        ...attributes,
        id,
        "aria-invalid": error ? "true" : undefined,
        "aria-describedby": describedBy(id, props),
      })}
      <FieldNotes id={id} hint={hint} error={error} />
    </div>
  );
}

export function TextField({ type = "text", ...props }: TextFieldProps): JSX.Element {
  return useField(props, (attributes) => <input type={type} {...attributes} />);
}

export function SelectField({ options, value, ...props }: SelectFieldProps): JSX.Element {
  return useField(props, (attributes) => (
    <select {...attributes}>
      {options.map((option) => (
        <option value={option.value} selected={option.value === value}>
          {option.label}
        </option>
      ))}
    </select>
  ));
}

export function TextAreaField({ value = "", ...props }: TextAreaFieldProps): JSX.Element {
  // Browsers drop the first line break in a textarea, so give them one that is not the user's.
  return useField(props, (attributes) => <textarea rows={4} {...attributes}>{`\n${value}`}</textarea>);
}
