import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { describedBy, FieldNotes, type FieldNotesProps } from "./field-notes.js";

interface FieldsetProps extends FieldNotesProps {
  legend: ComponentChildren;
  children: ComponentChildren;
}

export function Fieldset({ legend, hint, error, children }: FieldsetProps): JSX.Element {
  const id = useId();
  return (
    <fieldset aria-describedby={describedBy(id, { hint, error })}>
      <legend>{legend}</legend>
      <FieldNotes id={id} hint={hint} error={error} />
      <div class="fieldset-body stack">{children}</div>
    </fieldset>
  );
}
