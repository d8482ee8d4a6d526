import { BROWSER } from "./browser.js";
import { CHANGES } from "./changes.js";
import { DECISIONS } from "./decisions.js";
import { REQUESTS } from "./requests.js";
import { VERIFICATIONS } from "./verifications.js";
import { WIDGETS } from "./widgets.js";

/**
 * An operation has a `weight`, an `input` of arbitraries, and `run(mock, model, input)`. That makes its calls and
 * gives a step, as `Model` describes it, or nothing if there is nothing to act on yet. A new entry is all that
 * it takes: the invariants judge it, and the test fails unless it is reached.
 */
export const OPERATIONS = { ...REQUESTS, ...DECISIONS, ...VERIFICATIONS, ...WIDGETS, ...BROWSER, ...CHANGES };
