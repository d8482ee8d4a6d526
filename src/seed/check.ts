import { isPlainObject } from "../lib/normalise.js";
import { invalidFields, type Parsed, parse } from "../lib/parse.js";
import { realNow } from "../lib/timers.js";
import {
  findLinkProblems,
  findOwnProblems,
  findPlayerProblems,
  findRepeatedJurisdictions,
} from "../rules/seed/consistency.js";
import { type Seed, type SeedInput, seedSchema } from "../schemas/seed.js";

/**
 * The one check of a seed, whether it came from a file, the library, the control API or a snapshot.
 * `now` is the time at which the mock's clock starts, which decides how old its players are.
 */
export function checkSeed(input: unknown, now = realNow()): Parsed<Seed> {
  // A URL, a Map or a promise that was not awaited has no fields, and would pass for an empty seed.
  const kind = Object.prototype.toString.call(input).slice("[object ".length, -1);
  if (isPlainObject(input) && kind !== "Object") {
    return {
      ok: false,
      problems: [{ path: [], message: `must be a plain object or a path, not a ${kind}` }],
    };
  }
  const parsed = parse(seedSchema, input, { fromText: true });
  if (!parsed.ok) return parsed;
  const { $schema: _forEditors, ...seed } = parsed.value;
  const problems = [
    ...findRepeatedJurisdictions(input as SeedInput),
    ...findOwnProblems(seed),
    ...findLinkProblems(seed),
  ];
  if (problems.length === 0 && seed.players) {
    problems.push(...findPlayerProblems(seed, new Date(now).toISOString().slice(0, 10)));
  }
  return problems.length > 0 ? { ok: false, problems } : { ...parsed, value: seed };
}

export function seedOrRefuse(input: unknown, now?: number): Seed {
  const checked = checkSeed(input, now);
  if (!checked.ok) throw invalidFields(checked.problems);
  return checked.value;
}
