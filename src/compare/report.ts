import { GUESSES } from "../rules/guess-table.js";
import type { Comparison, ProbeResult } from "./compare.js";
import { differencesOf } from "./facts.js";

function differenceLines({ id, expected, got, remedy, guesses }: ProbeResult): string[] {
  const facts = differencesOf(expected ?? {}, got ?? {}).map(
    (name) =>
      `- ${name}: the mock gives \`${expected?.[name] ?? "absent"}\`, and the server \`${got?.[name] ?? "absent"}\`.`,
  );
  const guessed = guesses.map((guess) => `- Guess \`${guess}\`: ${GUESSES[guess].summary}`);
  return ["", `## Differs: ${id}`, "", ...facts, ...guessed, `- Remedy: ${remedy}`];
}

function skippedLines(results: readonly ProbeResult[]): string[] {
  const reasons = [...new Set(results.map(({ reason }) => reason))];
  const idsOf = (reason: string | undefined): string[] =>
    results.filter((each) => each.reason === reason).map(({ id }) => id);
  const lines = reasons.map((reason) => `- ${idsOf(reason).join(", ")}: ${reason}`);
  return lines.length > 0 ? ["", "## Skipped", "", ...lines] : [];
}

/** Markdown, to read in a terminal or to paste into a bug report. */
export function reportOf({ probes, error }: Comparison, url: URL, version: string): string {
  const having = (verdict: ProbeResult["verdict"]): ProbeResult[] =>
    probes.filter((each) => each.verdict === verdict);
  const [same, differing, skipped] = [having("same"), having("differs"), having("skipped")];
  return [
    `# kid-mock ${version} compared with ${url.origin}`,
    ...differing.flatMap(differenceLines),
    ...skippedLines(skipped),
    "",
    ...(error ? [`The run failed, so its last results may be wrong. ${error}`] : []),
    `Of ${probes.length} probes: ${same.length} same, ${differing.length} different, ${skipped.length} skipped.`,
  ].join("\n");
}
