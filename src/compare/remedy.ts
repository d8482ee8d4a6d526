import { differencesOf, type Facts, Skip } from "./facts.js";
import type { Probe } from "./probe.js";
import type { Reference } from "./reference.js";
import { describeSettings, FIDELITY_SETTINGS, type Setting } from "./settings.js";

export interface Remedy {
  /** The fewest settings that bring the mock closest. */
  readonly settings: readonly Setting[];
  /** With them, nothing differs. */
  readonly isComplete: boolean;
}

export interface Difference {
  readonly probe: Probe;
  readonly expected: Facts;
  readonly got: Facts;
}

function subsetsOf(settings: readonly Setting[]): Setting[][] {
  const subsets: Setting[][] = [[]];
  for (const setting of settings) subsets.push(...subsets.map((some) => [...some, setting]));
  return subsets.sort((first, second) => first.length - second.length).slice(1);
}

/** The settings that change what the probe sees: alone, or beside the others, as `bare-errors` does after `--strict`. */
async function candidatesOf(reference: Reference, { probe, expected, got }: Difference): Promise<Setting[]> {
  if (probe.settingFor) {
    const differing = differencesOf(expected, got).map((name) => [name, got[name] ?? null]);
    return [probe.settingFor(Object.fromEntries(differing))];
  }
  const seenWith = async (settings: readonly Setting[]): Promise<string> =>
    JSON.stringify(await reference.observe(probe, settings));
  const withAll = await seenWith(FIDELITY_SETTINGS);
  const candidates: Setting[] = [];
  for (const setting of FIDELITY_SETTINGS) {
    const others = FIDELITY_SETTINGS.filter((each) => each !== setting);
    if ((await seenWith([setting])) !== JSON.stringify(expected) || (await seenWith(others)) !== withAll)
      candidates.push(setting);
  }
  return candidates;
}

/** Tries each remedy on a mock, so that none is named that does not work. */
export async function findRemedy(reference: Reference, difference: Difference): Promise<Remedy> {
  const { probe, expected, got } = difference;
  let best: readonly Setting[] = [];
  let left = differencesOf(expected, got).length;
  for (const settings of subsetsOf(await candidatesOf(reference, difference))) {
    const seen = await reference.observe(probe, settings);
    const count = seen instanceof Skip ? left : differencesOf(seen, got).length;
    if (count < left) [best, left] = [settings, count];
    if (left === 0) break;
  }
  return { settings: best, isComplete: left === 0 };
}

export function describeRemedy({ settings, isComplete }: Remedy): string {
  if (settings.length === 0) return "None: no setting makes the mock agree.";
  const advice = `Use ${describeSettings(settings)}.`;
  return isComplete ? advice : `${advice} No setting makes the mock agree on the rest.`;
}
