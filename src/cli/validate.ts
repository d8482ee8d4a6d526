import { describeProblems, parse } from "../lib/parse.js";
import { SetupError } from "../lib/refusal.js";
import { optionsSchema } from "../schemas/options.js";
import { readSeedFile } from "../seed/file.js";
import type { Flags } from "./flags.js";
import { print } from "./terminal.js";

export function validate(file: string, flags: Flags): void {
  const parsed = parse(optionsSchema.pick({ now: true }), flags);
  if (!parsed.ok) throw new SetupError(`--${describeProblems(parsed.problems)}`);
  const { now } = parsed.value;
  print(JSON.stringify(readSeedFile(file, now === undefined ? undefined : Date.parse(now)), undefined, 2));
}
