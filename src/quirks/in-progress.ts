import { isDecision, openingOf, type Quirk } from "./quirk.js";

export const inProgress: Quirk = {
  name: "in-progress",
  summary: "Every decision is preceded by IN_PROGRESS with the same id, however it was made.",
  evidence: "documented",
  advice: "Act only on the statuses PASS and FAIL, and do not drop an event because you have seen its id.",
  needs: "a decision on a challenge that nobody opened",
  onEvent(event, { openingsOf }) {
    if (!isDecision(event) || openingsOf(String(event.data.id)).length > 0) return undefined;
    return [openingOf(event), event];
  },
};
