import type { DeliveryRow } from "../db/tables.js";
import { isDecision, openingOf, type Quirk } from "./quirk.js";

/** The dispatcher marks a delivery with this quirk when it lets it go. */
function isStillHeld({ attempts, quirks }: DeliveryRow): boolean {
  return attempts.length === 0 && !quirks?.includes("out-of-order");
}

/** The dispatcher holds `IN_PROGRESS` back for the decision. This adds one if none is waiting by then. */
export const outOfOrder: Quirk = {
  name: "out-of-order",
  summary: "IN_PROGRESS is sent, and arrives after the decision, as a retry would.",
  evidence: "follows from the retries",
  advice: "Treat PASS and FAIL as final, and ignore an IN_PROGRESS that comes after them.",
  needs: "a decision that is sent to a receiver",
  isAboutSending: true,
  onEvent(event, { openingsOf }) {
    if (!isDecision(event)) return undefined;
    const openings = openingsOf(String(event.data.id));
    const isWaiting = openings.length > 0 && openings.every(isStillHeld);
    return isWaiting ? undefined : [openingOf(event), event];
  },
};
