import { type Command, Option } from "commander";
import { nearestOf } from "../lib/normalise.js";
import { describeProblems, parse } from "../lib/parse.js";
import { quoted, SetupError } from "../lib/refusal.js";
import { RUN_VARIABLE } from "../runtime/run-channel.js";
import { type Options, optionsSchema } from "../schemas/options.js";

export type Flags = Readonly<Record<string, unknown>>;
export type Defaults = Pick<Options, "port" | "logLevel">;

export interface Settings {
  readonly options: Options;
  readonly json: boolean;
}

/** `run` sets these for its command, which may start another mock. */
const RUN_VARIABLES = ["KID_MOCK_URL", "KID_MOCK_API_URL", RUN_VARIABLE];
/** Kubernetes sets these, and others whose value is an address, in every pod beside a Service named kid-mock. */
const KUBERNETES_VARIABLE = /_(SERVICE_(HOST|PORT)|PORT_\d+_(TCP|UDP))/;

function serverFlags({ port, logLevel }: Defaults): Option[] {
  return Object.entries({
    "--port <port>": `0 picks a free one (default: ${port})`,
    "--host <address>": "address to listen on (default: both loopbacks)",
    "--public-url <url>": "base of every link handed out (default: the request's origin)",
    "--trust-proxy": "links follow X-Forwarded-Proto, -Host and -Prefix",
    "--db <file>": "SQLite file that keeps state across restarts (default: in memory)",
    "--seed <file>": "organizations, products, keys and players, as YAML or JSON",
    "--watch": "apply the seed file again whenever it changes",
    "--webhook-url <url>": "for every product that has no URL of its own",
    "--now <iso>": "start with the clock frozen there",
    "--random-seed <n>": "the same calls give the same ids and codes",
    "--rate-limits": "apply k-ID's rate limits",
    "--strict": "refuse a call that would earn a portability warning",
    "--quirks <names>": "do what k-ID may do, such as duplicates,nulls or all (default: none)",
    "--admin-token <token>": "guards the control API and the console",
    "--tls-cert <file>": "serve HTTPS with this PEM certificate",
    "--tls-key <file>": "the certificate's PEM key",
    "--webhook-timeout-ms <ms>": "how long a receiver has to answer (default: 10000)",
    "--sandbox-idle-ms <ms>": "how long an unused sandbox lives (default: one hour)",
    "--log-level <level>": `trace, debug, info, warn, error, fatal or silent (default: ${logLevel})`,
    "--json": "once listening, print one line of JSON and no banner",
  }).map(([usage, description]) => new Option(usage, description));
}

export function addServerFlags(command: Command, defaults: Defaults): Command {
  for (const option of serverFlags(defaults)) command.addOption(option);
  return command.addHelpText(
    "after",
    "\nEach setting has a variable, such as KID_MOCK_WEBHOOK_URL for --webhook-url.\nThe flag wins.",
  );
}

/** Only `run` has it. */
export const EACH_QUIRK = new Option("--each-quirk", "run the command with no quirk, then once with each");

export function readEachQuirk(flags: Flags, environment: NodeJS.ProcessEnv): boolean {
  return (flags.eachQuirk ?? variableValue(EACH_QUIRK, environment)) === true;
}

function variableOf(option: Option): string {
  return `KID_MOCK_${option.name().replaceAll("-", "_").toUpperCase()}`;
}

/** Commander would read any value of a switch's variable as "on", even `false`. */
function variableValue(option: Option, environment: NodeJS.ProcessEnv): string | boolean | undefined {
  const variable = variableOf(option);
  const text = environment[variable]?.trim();
  // Kubernetes sets KID_MOCK_PORT=tcp://… in every pod beside a Service named kid-mock.
  if (!text || (option.name() === "port" && text.startsWith("tcp://"))) return undefined;
  if (option.required) return text;
  if (/^(1|true|yes|on)$/i.test(text)) return true;
  if (/^(0|false|no|off)$/i.test(text)) return false;
  throw new SetupError(`${variable}: must be true or false, not ${quoted(text)}`);
}

/** A line for each variable that looks like one of ours and has no effect. Values are left out, as some are secret. */
export function unknownVariables(environment: NodeJS.ProcessEnv, defaults: Defaults): string[] {
  const known = [...serverFlags(defaults), EACH_QUIRK].map(variableOf);
  return Object.entries(environment).flatMap(([name, value]) => {
    if (!value || !/^\W*kid[-_]?mock[-_]/i.test(name)) return [];
    const upper = name.toUpperCase();
    // Only Windows finds a variable under another case.
    if ([...known, ...RUN_VARIABLES].includes(upper) && environment[upper] === value) return [];
    if (KUBERNETES_VARIABLE.test(name) || value.startsWith("tcp://")) return [];
    return `the variable ${quoted(name)} is unknown, and is ignored. The nearest is ${nearestOf(upper, known)}.`;
  });
}

/** Env files, Compose and cmd.exe pass on what a POSIX shell would have removed or replaced. */
function refuseShellSyntax(source: string, option: Option, value: unknown): void {
  if (typeof value !== "string") return;
  const [quote] = /^["'`\u201c\u2018]|"$/.exec(value) ?? [];
  if (quote) throw new SetupError(`${source}: the quote ${quote} has become part of its value; remove it`);
  const [start] = option.flags.endsWith("<file>")
    ? (/^(~|\$\w+|%\w+%)(?=[/\\])|\$\{\w+\}/.exec(value) ?? [])
    : [];
  if (start)
    throw new SetupError(`${source}: no shell has expanded ${start} in its value; write the path out`);
}

/** A flag beats its variable, and a variable beats a default. A problem is reported under the name that was used. */
export function readSettings(flags: Flags, environment: NodeJS.ProcessEnv, defaults: Defaults): Settings {
  const known = serverFlags(defaults);
  const given: Record<string, unknown> = { ...defaults };
  const sources = new Map<PropertyKey | undefined, string>();
  for (const option of known) {
    const name = option.attributeName();
    const flag = `--${option.name()}`;
    const value = flags[name];
    // An unset shell variable must not quietly turn into no token, or into a database named "--strict".
    if (value === "" || known.some(({ long }) => String(value).split("=")[0] === long)) {
      throw new SetupError(`${flag}: its value is missing`);
    }
    given[name] = value ?? variableValue(option, environment) ?? given[name];
    const source = value === undefined ? variableOf(option) : flag;
    refuseShellSyntax(source, option, given[name]);
    sources.set(name, source);
  }
  const { json, ...options } = given;
  const parsed = parse(optionsSchema, options, { fromText: true });
  if (parsed.ok) return { options: parsed.value, json: json === true };
  const problems = parsed.problems.map(({ path, message }) => ({
    message,
    path: [sources.get(path[0]) ?? ""],
  }));
  throw new SetupError(describeProblems(problems));
}
