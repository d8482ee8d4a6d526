import type { Quirk } from "./quirk.js";

export const bareErrors: Quirk = {
  name: "bare-errors",
  summary: "A 400 or 401 has no body.",
  evidence: "k-ID's integration skills",
  advice: "Go by the status of an error first, and do not assume that its body is JSON.",
  needs: "a call that is refused with 400 or 401",
  onAnswer: (answer) =>
    answer.status === 400 || answer.status === 401 ? { ...answer, body: undefined } : undefined,
};
