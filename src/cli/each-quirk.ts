import { SetupError } from "../lib/refusal.js";
import { QUIRKS } from "../quirks/table.js";
import { databaseFileOf, type Options } from "../schemas/options.js";
import { QUIRK_NAMES, type QuirkName, quirkNamesIn } from "../schemas/quirks.js";

/** How the command fared under one quirk. */
export interface Trial {
  readonly name: QuirkName;
  readonly hasPassed: boolean;
  readonly hasApplied: boolean;
}

const NAME_WIDTH = Math.max(...QUIRK_NAMES.map((name) => name.length));

/** All of them, unless `--quirks` names some. */
export function quirksToTry(options: Options): readonly QuirkName[] {
  const { quirks = [] } = options;
  if (databaseFileOf(options) !== undefined)
    throw new SetupError("--each-quirk starts each run on fresh state, so it takes no --db or KID_MOCK_DB");
  return quirks.length > 0 ? quirkNamesIn(quirks) : QUIRK_NAMES;
}

function verdictOf({ name, hasPassed, hasApplied }: Trial): string {
  const { advice, needs } = QUIRKS[name];
  if (hasPassed)
    return hasApplied ? "passed" : `passed  It never applied, so this proves nothing. It needs ${needs}.`;
  return hasApplied
    ? `FAILED  ${advice}`
    : `FAILED  It never applied, so look first for a flaky test, or for state left by an earlier run. ${advice}`;
}

export function isSuccess(trials: readonly Trial[]): boolean {
  return trials.every(({ hasPassed }) => hasPassed) && trials.some(({ hasApplied }) => hasApplied);
}

function headingOf(trials: readonly Trial[]): string {
  const failure = trials.find(({ hasPassed }) => !hasPassed);
  if (failure) return "the command does not survive every quirk. To repeat a failure, use run --quirks NAME.";
  return isSuccess(trials)
    ? "the command survives every quirk that applied."
    : "no quirk applied, so nothing was tested. Does the command call KID_MOCK_API_URL or startKidMock()?";
}

/** A sentence, then a line for each quirk. */
export function tableOf(trials: readonly Trial[]): string {
  const lines = trials.map((trial) => `  ${trial.name.padEnd(NAME_WIDTH)}  ${verdictOf(trial)}`);
  return [headingOf(trials), ...lines].join("\n");
}
