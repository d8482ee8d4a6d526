import type { Quirk } from "./quirk.js";

/** `plugins/quirks.ts` holds the answer while the dispatcher sends. */
export const earlyWebhook: Quirk = {
  name: "early-webhook",
  summary: "An event arrives before the answer of the call that caused it.",
  evidence: "no order is promised",
  advice:
    "Store what your receiver needs before you make a call, and let the answer not undo what its event did.",
  needs: "a call or a page, other than those of /_mock, that sends an event to a receiver",
  isAboutSending: true,
};
