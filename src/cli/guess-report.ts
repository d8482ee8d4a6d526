import { complain } from "./terminal.js";

/** Says which guesses about k-ID a run has rested on, the riskiest first. With none it says nothing. */
export async function reportGuesses(ids: ReadonlySet<string>): Promise<void> {
  if (ids.size === 0) return;
  const { riskiestFirst } = await import("../rules/guess-table.js");
  const lines = riskiestFirst(ids).map(({ id, risk, summary }) => `  ${risk.padEnd(6)}  ${id}: ${summary}`);
  // The command's mock may be of another version, with ids that this one lacks.
  if (lines.length === 0) return;
  const count = lines.length === 1 ? "1 guess" : `${lines.length} guesses`;
  complain([`this run rested on ${count} about k-ID, listed by risk:`, ...lines].join("\n"));
}
