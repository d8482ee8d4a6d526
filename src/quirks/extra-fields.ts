import type { Quirk } from "./quirk.js";

const EXTRA = { kidMockExtraField: "Ignore fields that you do not know." };

export const extraFields: Quirk = {
  name: "extra-fields",
  summary: "Answers, and the data of events, carry a field that no client knows.",
  evidence: "assumed: APIs grow",
  advice: "Let your parsers and schemas ignore the fields that they do not know.",
  needs: "an answer with a body, or an event",
  onEvent: (event) => [{ ...event, data: { ...event.data, ...EXTRA } }],
  onAnswer: (answer) => answer.body && { ...answer, body: { ...answer.body, ...EXTRA } },
};
