import { describeProblem, fieldName } from "../../lib/parse.js";
import type { Refusal } from "../../lib/refusal.js";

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
