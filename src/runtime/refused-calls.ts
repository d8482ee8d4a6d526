import { isPlainObject } from "../lib/normalise.js";
import { type CallRecord, type Journal, presentCall } from "./journal.js";

// A test that fails for a refused call often shows nothing of that call, so the control API's answers name it.

const SHOWN = 3;

function describe(call: CallRecord): string {
  const { id, method, path, status, cause, response } = presentCall(call);
  const reason = cause ?? (isPlainObject(response) ? response.errorMessage : "");
  return `Call ${id} (${method} ${path.slice(0, 100)}) ${status ? `was answered ${status}` : "was dropped"}. ${reason}`.trim();
}

/** The newest calls that were refused, or whose answer hides its cause. */
export function refusedCalls({ calls }: Journal): string[] {
  const refused = calls.all().filter(({ status = 500, cause }) => status >= 400 || cause !== undefined);
  return refused.slice(-SHOWN).map(describe);
}

/** The last calls, if they were turned away for their key or their URL. A later call that got further clears them. */
export function turnedAwayCalls({ calls }: Journal): string[] {
  const newest = calls.all().slice(-SHOWN);
  const lastAdmitted = newest.findLastIndex(({ status }) => status !== 401 && status !== 404);
  return newest.slice(lastAdmitted + 1).map(describe);
}
