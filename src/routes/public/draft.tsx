import type { ComponentChildren, JSX } from "preact";
import { describeProblem, fieldName } from "../../lib/parse.js";
import type { Refusal } from "../../lib/refusal.js";
import { Alert, HiddenFields } from "../../ui/index.js";

export interface Mistake {
  /** The field's name, which is also its id. Absent for a mistake that belongs to no one field. */
  readonly field?: string;
  readonly message: string;
}

/** A posted form that changed nothing, on its way back to the person who filled it in. */
export interface Draft {
  readonly status: number;
  readonly form: URLSearchParams;
  readonly mistakes: readonly Mistake[];
}

const FIELD_LABELS: ReadonlyMap<string, string> = new Map([
  ["age", "Age"],
  ["cpf", "CPF number"],
  ["dateOfBirth", "Date of birth"],
  ["email", "Email"],
]);

/** A refusal in a form's words. A problem with one of the form's own fields marks that field. */
export function mistakesOf({ problems }: Refusal): Mistake[] {
  return problems.map((problem) => {
    const field = fieldName(problem.path);
    const label = FIELD_LABELS.get(field);
    if (label) return { field, message: `${label}: ${problem.message}.` };
    const text = describeProblem(problem);
    return { message: text.endsWith(".") ? text : `${text}.` };
  });
}

export function mistakeIn(draft: Draft | undefined, field: string): string | undefined {
  return draft?.mistakes.find((mistake) => mistake.field === field)?.message;
}

/** A product's own text as a field's name or value. Browsers rewrite line breaks, and an id has no spaces. */
export function fieldText(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cs}%]/gu, (character) => `%${character.charCodeAt(0).toString(16)};`);
}

export interface DraftFormProps {
  action: string;
  draft?: Draft | undefined;
  /** Posted along with what the person fills in. */
  hidden?: Readonly<Record<string, string>> | undefined;
}

/** A form that opens with the list of its mistakes. The server alone checks it, so there is one wording. */
export function DraftForm({
  action,
  draft,
  hidden = {},
  children,
}: DraftFormProps & { children: ComponentChildren }): JSX.Element {
  return (
    <form method="post" action={action} class="stack" novalidate>
      {draft && (
        <Alert tone="error" title="Nothing was saved yet">
          {draft.mistakes.map(({ field, message }) => (
            <p>{field ? <a href={`#${field}`}>{message}</a> : message}</p>
          ))}
        </Alert>
      )}
      <HiddenFields fields={hidden} />
      {children}
    </form>
  );
}
