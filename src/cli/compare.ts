import { type CompareOptions, compare } from "../compare/compare.js";
import { noticeOf, planOf } from "../compare/plan.js";
import { reportOf } from "../compare/report.js";
import { complain, print } from "./terminal.js";
import { VERSION } from "./version.precomputed.js";

export interface CompareFlags {
  readonly url?: string;
  readonly target?: string;
  readonly json?: boolean;
}

const COULD_NOT_RUN = 1;
const DIFFERS = 2;

/** Resolves to the exit status. */
export async function runCompare(
  { url, target, json }: CompareFlags,
  options?: CompareOptions,
): Promise<number> {
  const plan = planOf({ url, target, key: process.env.KID_API_KEY });
  complain(noticeOf(plan));
  const comparison = await compare(plan, options);
  print(json ? JSON.stringify(comparison) : reportOf(comparison, plan.url, VERSION));
  if (comparison.error) {
    complain(comparison.error);
    return COULD_NOT_RUN;
  }
  return comparison.probes.some(({ verdict }) => verdict === "differs") ? DIFFERS : 0;
}
