import { GUESSES, riskiestFirst } from "../../src/rules/guess-table.js";
import { GENERATED_NOTE, paragraphs, table } from "./markdown.js";

function section(topic: string): string {
  const rows = riskiestFirst(new Set(Object.keys(GUESSES)))
    .filter((guess) => guess.topic === topic)
    .map(({ id, risk, summary, untied }) => [`\`${id}\`${untied ? " †" : ""}`, risk, summary]);
  return paragraphs(`## ${topic}`, table(["Id", "Risk", "Statement"], rows));
}

export function assumptionsPage(): string {
  const topics = new Set(Object.values(GUESSES).map(({ topic }) => topic));
  return `${paragraphs(
    GENERATED_NOTE.replace("scripts/generate", "src/rules/guess-table.ts"),
    "# Assumptions and known differences",
    `The mock follows k-ID's public docs and its working clients; where the two disagree, the clients win. Where neither
says, the mock has to guess. This page lists those guesses, and then the places where the mock is
[known to differ](#known-differences). [Fidelity](fidelity.md) grades the evidence for each method's shape.`,
    "## Which ones your tests rest on",
    `You need not read the whole page. The mock records a guess whenever the outcome of a call, a page or a webhook rests
on it. \`kid-mock run -- npm test\` ends with the list for its whole run. \`GET /_mock/guesses\` and the **Guesses** tab
of the console's Activity page have the list since the last reset. Guesses are not [warnings](warnings.md), and
\`--strict\` ignores them.`,
    "The riskiest come first. For each, make sure that your code would also work if k-ID did otherwise, or ask k-ID.",
    `- **high:** code that passes here may well fail against k-ID.
- **medium:** an answer or an event may differ there.
- **low:** only a rare case, or the details of a refusal, may differ.`,
    "A guess marked † cannot be tied to a call and is never recorded, so read those once.",
    ...[...topics].map(section),
  )}\n`;
}
