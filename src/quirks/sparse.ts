import { type Quirk, without } from "./quirk.js";

const SOMETIMES_SENT = ["dob", "approverEmail"];
/** The methods that answer with what the events of a challenge or a verification hold. */
const STATUS_PATHS = ["/challenge/get-status", "/challenge/await", "/age-verification/get-status"];

export const sparse: Quirk = {
  name: "sparse",
  summary:
    "What k-ID only sometimes sends is left out: dob and approverEmail on a PASS, dob on a result, and Retry-After.",
  evidence: "documented",
  advice: "Do not rely on dob or approverEmail, and have a delay of your own for a 429 without Retry-After.",
  needs: "a PASS or a result that has one of those fields, or a 429",
  onEvent(event) {
    const data = without(event.data, ...SOMETIMES_SENT);
    return data && [{ ...event, data }];
  },
  onAnswer(answer) {
    const headers = without(answer.headers, "retry-after");
    if (headers) return { ...answer, headers };
    const body = STATUS_PATHS.includes(answer.path) ? without(answer.body, ...SOMETIMES_SENT) : undefined;
    return body && { ...answer, body };
  },
};
