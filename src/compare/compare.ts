import { SetupError } from "../lib/refusal.js";
import type { GuessId } from "../rules/guess-table.js";
import { Api } from "./api.js";
import { Connection, type ConnectionOptions } from "./connection.js";
import { at, differencesOf, type Facts, Skip } from "./facts.js";
import { CALLS_PER_SECOND, type Plan } from "./plan.js";
import { type Probe, runProbe } from "./probe.js";
import { PROBES } from "./probes/index.js";
import { HOME, Product } from "./product.js";
import { Reference } from "./reference.js";
import { describeRemedy, findRemedy } from "./remedy.js";

export interface ProbeResult {
  readonly id: string;
  readonly verdict: "same" | "differs" | "skipped";
  /** What the mock gave, and what the server gave. Both are `null` for a skipped probe. */
  readonly expected: Facts | null;
  readonly got: Facts | null;
  /** For a difference: the settings that make the mock agree, or that there are none. */
  readonly remedy: string | null;
  /** Why it was skipped. */
  readonly reason?: string;
  readonly guesses: readonly GuessId[];
}

export interface Comparison {
  readonly probes: readonly ProbeResult[];
  /** Why the run could not be finished. The results up to then are kept. */
  readonly error?: string;
}

export interface CompareOptions extends Omit<ConnectionOptions, "gapMs"> {
  readonly probes?: readonly Probe[];
}

/** Without this, a wrong URL or key would read as a hundred differences. */
async function refuseUnlessApi(api: Api): Promise<void> {
  const { status, format, body } = await api.get("/age-gate/get-requirements", { jurisdiction: HOME });
  if (status === 200 && at(body, "digitalConsentAge") !== undefined) return;
  if (status >= 300 && status < 400)
    throw new SetupError(
      `The server redirects (${status}), and compare follows no redirect. Give the final URL.`,
    );
  if (format !== "not JSON" && (status === 401 || status === 403))
    throw new SetupError(
      `The server refused the key (${status}). Check it, and that the URL is test mode's.`,
    );
  const kind = format === "not JSON" ? " with something other than JSON, such as HTML" : "";
  const hint = status >= 500 ? "" : " Check that the URL ends in /api/v1.";
  throw new SetupError(
    `The server answered ${status}${kind}, and not with an age gate's requirements.${hint}`,
  );
}

function skipped({ id, guesses }: Probe, reason: string): ProbeResult {
  return { id, verdict: "skipped", expected: null, got: null, remedy: null, reason, guesses };
}

async function resultOf(probe: Probe, product: Product, reference: Reference): Promise<ProbeResult> {
  const got = await runProbe(probe, product);
  if (got instanceof Skip) return skipped(probe, got.message);
  const expected = await reference.observe(probe);
  if (expected instanceof Skip)
    throw new Error(`The mock skipped the probe ${probe.id}: ${expected.message}`);
  const isSame = differencesOf(expected, got).length === 0;
  const remedy = isSame ? null : describeRemedy(await findRemedy(reference, { probe, expected, got }));
  const compared = (facts: Facts): Facts =>
    Object.fromEntries(
      Object.entries(facts).filter(([name]) => expected[name] !== null && got[name] !== null),
    );
  const { id, guesses } = probe;
  return {
    id,
    verdict: isSame ? "same" : "differs",
    expected: compared(expected),
    got: compared(got),
    remedy,
    guesses,
  };
}

async function runAll(probes: readonly Probe[], product: Product, reference: Reference): Promise<Comparison> {
  const results: ProbeResult[] = [];
  try {
    for (const probe of probes) results.push(await resultOf(probe, product, reference));
    // A key that was revoked on the way, or a maintenance page, must not pass for k-ID's behaviour.
    await refuseUnlessApi(product.api);
    return { probes: results };
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    const rest = probes.slice(results.length).map((probe) => skipped(probe, "The run stopped early."));
    return { probes: [...results, ...rest], error: error.message };
  }
}

/** Runs the probes against the plan's server and against the mock. It rejects if the server cannot be used at all. */
export async function compare(
  plan: Plan,
  { probes = PROBES, ...options }: CompareOptions = {},
): Promise<Comparison> {
  const connection = new Connection(plan.url, { ...options, gapMs: 1000 / CALLS_PER_SECOND });
  const product = new Product(new Api(connection, plan.key), plan.target);
  let reference: Reference | undefined;
  try {
    await refuseUnlessApi(product.api);
    const isAccountSystem = plan.target === undefined || (await product.targetCheck()).status !== 403;
    reference = new Reference(isAccountSystem);
    return await runAll(probes, product, reference);
  } finally {
    connection.close();
    await reference?.close();
  }
}
