import { readFileSync } from "node:fs";
import { BaseSequencer } from "vitest/node";

/** What a slow test file imports, slowest first: a browser, random cases, other processes. */
const SLOW_IMPORTS = [/support\/browser\.js/, /"fast-check"/, /support\/(cli|shell)\.js/];

function rankOf({ moduleId }) {
  const source = readFileSync(moduleId, "utf8");
  const rank = SLOW_IMPORTS.findIndex((pattern) => pattern.test(source));
  return rank < 0 ? SLOW_IMPORTS.length : rank;
}

/**
 * Starts the slow files first, so that no core is idle while the last one runs. In a fresh checkout Vitest
 * has no timings and goes by size, and the slowest files are short.
 */
export class SlowFirstSequencer extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((first, second) => rankOf(first) - rankOf(second));
  }
}
