import { invalidField } from "../lib/parse.js";
import { quoted } from "../lib/refusal.js";
import type { Preference } from "../schemas/seed.js";
import type { Allowance, Answer } from "../schemas/session.js";

/** Why a value cannot answer a preference, if it cannot. */
export function faultOf(preference: Preference, value: string | number): string | undefined {
  if (preference.type === "selection") {
    return preference.options.some((option) => option === value)
      ? undefined
      : `must be one of ${preference.options.join(", ")}`;
  }
  if (typeof value !== "number" || !Number.isFinite(value)) return "must be a number";
  if (preference.min !== undefined && value < preference.min) return `must be at least ${preference.min}`;
  if (preference.max !== undefined && value > preference.max) return `must be at most ${preference.max}`;
  return undefined;
}

/** An answer that the product's settings no longer allow gives way to the default. */
export function allowancesOf(preferences: readonly Preference[], answers: readonly Answer[]): Allowance[] {
  return preferences.map((preference): Allowance => {
    const { name } = preference;
    const answer = answers.find((each) => each.name === name && !faultOf(preference, each.value));
    const value = answer?.value ?? preference.default;
    return preference.type === "numerical"
      ? {
          name,
          type: "numerical",
          numericalValue: Number(value ?? preference.min ?? Math.min(0, preference.max ?? 0)),
        }
      : { name, type: "selection", selectionValue: String(value ?? preference.options[0]) };
  });
}

export function withAnswers(
  preferences: readonly Preference[],
  earlier: readonly Answer[],
  given: readonly Answer[],
): Answer[] {
  for (const { name, value } of given) {
    const preference = preferences.find((each) => each.name === name);
    const fault = preference ? faultOf(preference, value) : "is not one of the product's preferences";
    if (fault) throw invalidField("preferences", `${quoted(name)} ${fault}`);
  }
  return [...earlier.filter((old) => !given.some((answer) => answer.name === old.name)), ...given];
}
