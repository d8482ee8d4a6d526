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

export function mistakeIn(draft: Draft | undefined, field: string): string | undefined {
  return draft?.mistakes.find((mistake) => mistake.field === field)?.message;
}

/** A product's own text as a field's name or value. Browsers rewrite line breaks, and an id has no spaces. */
export function fieldText(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cs}%]/gu, (character) => `%${character.charCodeAt(0).toString(16)};`);
}
