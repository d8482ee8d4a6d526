import type { Quirk } from "./quirk.js";

/** The dispatcher repeats the attempt that succeeds, so a receiver that is down still sees k-ID's schedule. */
export const duplicates: Quirk = {
  name: "duplicates",
  summary: "Every event arrives twice.",
  evidence: "documented",
  advice: "Make your receiver idempotent: a repeat of an event must change nothing, and still get 200.",
  needs: "an event that a receiver takes",
  isAboutSending: true,
};
