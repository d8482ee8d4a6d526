import { closeSync, openSync, readSync } from "node:fs";
import { fileCauseOf } from "../lib/file-cause.js";
import { LIMITS } from "../lib/limits.js";
import { describeProblem } from "../lib/parse.js";
import { SetupError } from "../lib/refusal.js";
import type { Seed } from "../schemas/seed.js";
import { checkSeed } from "./check.js";
import { SeedDocument } from "./document.js";
import { parseSeedText } from "./syntax.js";
import { decodeSeed, lineAt, pastingMistake, SeedTextError } from "./text.js";

const PROBLEMS_SHOWN = 10;

/** A pipe has no size to ask for, so the limit is held while reading. */
function readBounded(file: string): Buffer {
  const bytes = Buffer.allocUnsafe(LIMITS.seedBytes + 1);
  let length = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(descriptor, bytes, length, bytes.length - length, null);
    }
  } catch (error) {
    throw new SetupError(`Cannot read the seed ${file}: ${fileCauseOf(error)}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (length > LIMITS.seedBytes) {
    throw new SetupError(
      `Cannot read the seed ${file}: it is larger than ${LIMITS.seedBytes / 2 ** 20} MiB.`,
    );
  }
  return bytes.subarray(0, length);
}

/** Reads YAML or JSON. Each problem is reported on a line of its own, as `file:line: field: cause`. */
export function readSeedFile(file: string, now?: number): Seed {
  try {
    const text = decodeSeed(readBounded(file));
    const document = new SeedDocument(parseSeedText(text, /\.jsonc?$/i.test(file)), text);
    const checked = checkSeed(document.value, now);
    if (checked.ok) return checked.value;
    const problems = checked.problems.slice(0, PROBLEMS_SHOWN);
    const [mistake] = problems.flatMap(({ path }) => pastingMistake(text, document.offsetOf(path)) ?? []);
    if (mistake) throw mistake;
    const lines = problems
      .map((problem) => ({ problem, line: lineAt(text, document.offsetOf(problem.path)) }))
      .sort((first, second) => first.line - second.line)
      .map(({ problem, line }) => `${file}:${line}: ${describeProblem(problem)}`);
    throw new SetupError(lines.join("\n"));
  } catch (error) {
    throw error instanceof SeedTextError ? new SetupError(`${file}:${error.line}: ${error.message}`) : error;
  }
}
