import type { JSX } from "preact";
import { allowancesOf, faultOf } from "../../rules/allowances.js";
import type { Preference, Product } from "../../schemas/seed.js";
import type { Answer } from "../../schemas/session.js";
import { SelectField, TextField } from "../../ui/index.js";
import { type Draft, fieldText, type Mistake, mistakeIn } from "../public/draft.js";
import { labelOf } from "../public/labels.js";

interface PreferenceFieldsProps {
  product: Product;
  /** The parent's earlier answers; the product's defaults fill in the rest. */
  answers: readonly Answer[];
  draft: Draft | undefined;
}

const DECIMAL = /^-?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function fieldOf(product: Product, { name }: Preference): string {
  return `preference:${product.id}:${fieldText(name)}`;
}

function questionOf({ question, name }: Preference): string {
  return question ?? labelOf(name);
}

function rangeInWords(min: number | undefined, max: number | undefined): string | undefined {
  if (min === undefined) return max === undefined ? undefined : `At most ${max}.`;
  return max === undefined ? `At least ${min}.` : `From ${min} to ${max}.`;
}

function currentValue(preference: Preference, answers: readonly Answer[]): string {
  const [allowance] = allowancesOf([preference], answers);
  return String(allowance?.type === "numerical" ? allowance.numericalValue : allowance?.selectionValue);
}

export function PreferenceStates({
  product,
  answers,
}: Omit<PreferenceFieldsProps, "draft">): JSX.Element | null {
  if (product.preferences.length === 0) return null;
  return (
    <ul class="states">
      {product.preferences.map((preference) => (
        <li>
          <span>{questionOf(preference)}</span> <strong>{currentValue(preference, answers)}</strong>
        </li>
      ))}
    </ul>
  );
}

export function PreferenceFields({ product, answers, draft }: PreferenceFieldsProps): JSX.Element {
  return (
    <>
      {product.preferences.map((preference) => {
        const name = fieldOf(product, preference);
        const field = {
          name,
          id: name,
          label: questionOf(preference),
          value: draft?.form.get(name) ?? fieldText(currentValue(preference, answers)),
          error: mistakeIn(draft, name),
        };
        if (preference.type === "selection") {
          const options = preference.options.map((option) => ({ value: fieldText(option), label: option }));
          return <SelectField {...field} options={options} />;
        }
        const { min, max } = preference;
        return (
          <TextField {...field} type="number" step="any" min={min} max={max} hint={rangeInWords(min, max)} />
        );
      })}
    </>
  );
}

/** Text that is no answer stays as it is, for the rule to say why. */
function answerOf(preference: Preference, text: string): string | number {
  if (preference.type === "numerical") return DECIMAL.test(text.trim()) ? Number(text) : text;
  return preference.options.find((option) => fieldText(option) === text) ?? text;
}

export function readPreferences(
  product: Product,
  form: URLSearchParams,
): { answers: Answer[]; mistakes: Mistake[] } {
  const answers: Answer[] = [];
  const mistakes: Mistake[] = [];
  for (const preference of product.preferences) {
    const field = fieldOf(product, preference);
    const text = form.get(field);
    if (text === null) continue;
    const value = answerOf(preference, text);
    const fault = faultOf(preference, value);
    if (fault) mistakes.push({ field, message: `${questionOf(preference)}: ${fault}.` });
    else answers.push({ name: preference.name, value });
  }
  return { answers, mistakes };
}
