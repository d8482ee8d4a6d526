import type { Evidence } from "../../src/routes/api/method.js";
import { table } from "./markdown.js";

const GRADES: Readonly<Record<Evidence, string>> = {
  documented: "k-ID's public docs describe it.",
  client:
    "Seen in k-ID's sample apps or SDK, in a client generated from its spec, or in public integrations.",
  assumed: "Nothing public says. It is the mock's own choice, so do not depend on it.",
};

export const GRADE_TABLE: string = table(["Grade", "Meaning"], Object.entries(GRADES));

export function evidenceLine(grades: Readonly<Record<string, Evidence>>): string {
  const parts = Object.entries(grades).map(([part, grade]) => `${part} *${grade}*`);
  return `**Evidence:** ${parts.join(", ")}.`;
}
