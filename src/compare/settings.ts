import type { QuirkName } from "../schemas/quirks.js";

/** One way to set the mock up. */
export interface Setting {
  /** As a user would write it. */
  readonly text: string;
  readonly wrapSessionGet?: true;
  readonly targetHeaderOnReads?: true;
  readonly strict?: true;
  readonly quirk?: QuirkName;
  readonly jurisdictions?: Readonly<Record<string, object>>;
}

/** The quirks that change an answer. The others change only events. */
const ANSWER_QUIRKS: readonly QuirkName[] = ["sparse", "extra-fields", "late-session", "bare-errors"];

export const FIDELITY_SETTINGS: readonly Setting[] = [
  { text: "`wrapSessionGet: true` at the top of the seed", wrapSessionGet: true },
  { text: "`targetHeaderOnReads: true` on the organization", targetHeaderOnReads: true },
  { text: "`--strict`", strict: true },
  ...ANSWER_QUIRKS.map((quirk) => ({ text: quirk, quirk })),
];

/** Quirks share one flag, since a second `--quirks` would replace the first. */
export function describeSettings(settings: readonly Setting[]): string {
  const quirks = settings.flatMap(({ quirk }) => quirk ?? []);
  const texts = settings.filter(({ quirk }) => !quirk).map(({ text }) => text);
  return [...texts, ...(quirks.length > 0 ? [`\`--quirks ${quirks.join()}\``] : [])].join(" and ");
}

export function jurisdictionOverride(code: string, override: object): Setting {
  const fields = Object.entries(override).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  return {
    text: `\`jurisdictions: { ${code}: { ${fields.join(", ")} } }\` on the product`,
    jurisdictions: { [code]: override },
  };
}
