import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { Badge } from "./badge.js";
import { describedBy, FieldNotes, type FieldNotesProps } from "./field-notes.js";

interface CheckboxRowProps extends FieldNotesProps {
  label: ComponentChildren;
  name: string;
  value?: string;
  id?: string;
  checked?: boolean;
  /** Cannot be changed; when also `checked`, it is still submitted. */
  locked?: boolean;
}

export function CheckboxRow(props: CheckboxRowProps): JSX.Element {
  const generatedId = useId();
  const { label, name, value = "on", id = generatedId, checked, locked, hint, error } = props;
  return (
    <div class="choice">
      <input
        type="checkbox"
        {...{ id, name, value, checked }}
        disabled={locked}
        aria-invalid={error ? "true" : undefined}
        aria-describedby={describedBy(id, props)}
      />
      {/* Browsers leave disabled controls out of a form. */}
      {locked && checked && <input type="hidden" name={name} value={value} />}
      <div>
        <label for={id}>
          <span>{label}</span> {locked && <Badge>{checked ? "Required" : "Unavailable"}</Badge>}
        </label>
        <FieldNotes id={id} hint={hint} error={error} />
      </div>
    </div>
  );
}
