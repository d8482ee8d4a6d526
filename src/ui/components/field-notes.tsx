import type { ComponentChildren, JSX } from "preact";

export interface FieldNotesProps {
  hint?: ComponentChildren;
  error?: string;
}

export function FieldNotes({ id, hint, error }: FieldNotesProps & { id: string }): JSX.Element {
  return (
    <>
      {error && (
        <p class="field-error" id={`${id}-error`}>
          {error}
        </p>
      )}
      {hint && (
        <p class="field-hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </>
  );
}

/** The aria-describedby value that points at whichever notes FieldNotes shows. */
export function describedBy(id: string, { hint, error }: FieldNotesProps): string | undefined {
  return [error && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(" ") || undefined;
}
