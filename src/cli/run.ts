import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { fileCauseOf } from "../lib/file-cause.js";
import { quoted, SetupError } from "../lib/refusal.js";
import { QUIRKS } from "../quirks/table.js";
import { printable } from "../runtime/log.js";
import { RUN_VARIABLE, RunHost, type RunReports } from "../runtime/run-channel.js";
import { type QuirkName, quirkNamesIn } from "../schemas/quirks.js";
import { type RunningServer, startServer } from "../server.js";
import { jsonLineOf } from "./banner.js";
import { isSuccess, quirksToTry, type Trial, tableOf } from "./each-quirk.js";
import type { Settings } from "./flags.js";
import { unusedSeedNote } from "./seed-note.js";
import { exitSoon, onStop } from "./shutdown.js";
import { complain, print } from "./terminal.js";

/** The statuses that shells give. */
const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;
const SIGNAL_BASE = 128;

interface Outcome {
  readonly status: number;
  /** From the run's own mock, and from every mock that the command started. */
  readonly reports: RunReports;
}

function statusAfter(signal: NodeJS.Signals): number {
  return SIGNAL_BASE + constants.signals[signal];
}

function environmentFor(server: RunningServer, host: RunHost): NodeJS.ProcessEnv {
  return {
    ...process.env,
    // It tells how this mock was started, and would mislead one that the command starts.
    npm_lifecycle_script: "",
    KID_MOCK_URL: server.url,
    KID_MOCK_API_URL: server.apiUrl,
    KID_MOCK_ADMIN_TOKEN: server.adminToken,
    [RUN_VARIABLE]: host.file,
    // The run's variable carries the quirks, and a run within this one must not try each again.
    KID_MOCK_QUIRKS: undefined,
    KID_MOCK_EACH_QUIRK: undefined,
  };
}

function start(command: string, args: readonly string[], env: NodeJS.ProcessEnv): ChildProcess {
  if (process.platform !== "win32") return spawn(command, args, { env, stdio: "inherit" });
  // npm and npx are batch files on Windows, which only a shell can start.
  const words = [command, ...args].map((word) =>
    /^[\w@+=:,./\\-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`,
  );
  return spawn(words.join(" "), { env, stdio: "inherit", shell: true });
}

/** The user's command, which can be run several times. */
class UserCommand {
  /** The signal that has told this process to stop, if one has. */
  stoppedBy: NodeJS.Signals | undefined;
  #child: ChildProcess | undefined;

  constructor(
    private readonly name: string,
    private readonly args: readonly string[],
  ) {
    // The mock outlives the signal, because the command's own clean-up may still call it.
    onStop(["SIGINT", "SIGTERM", "SIGHUP"], (signal) => {
      this.stoppedBy = signal;
      // A terminal has sent its Ctrl-C to the command too, and test runners take a second as "skip clean-up".
      if (signal !== "SIGINT" || !isatty(0)) this.#child?.kill(signal);
    });
  }

  /** Resolves to its exit status. */
  async run(env: NodeJS.ProcessEnv): Promise<number> {
    if (this.stoppedBy) return statusAfter(this.stoppedBy);
    try {
      this.#child = start(this.name, this.args, env);
      const [code, signal] = (await once(this.#child, "exit")) as [number | null, NodeJS.Signals];
      return code ?? statusAfter(signal);
    } catch (error) {
      complain(`Cannot run ${quoted(this.name)}: ${fileCauseOf(error, "there is no such command")}.`);
      return (error as NodeJS.ErrnoException).code === "ENOENT" ? NOT_FOUND : NOT_EXECUTABLE;
    }
  }
}

/** Runs the command beside a new mock. */
async function runOnce(
  command: UserCommand,
  { options, json }: Settings,
  quirks: QuirkName[],
): Promise<Outcome> {
  const host = new RunHost(quirks);
  if (!host.file && quirks.length > 0)
    complain("no temporary file can be made, so a mock that the command starts gets no quirks. Set TMPDIR.");
  const server = await startServer({ ...options, quirks }, host).catch((error: unknown) => {
    host.close();
    throw error;
  });
  if (json) print(jsonLineOf(server));
  const status = await command.run(environmentFor(server, host));
  // The log has these causes only below the level that a run shows.
  const refused = status === 0 || command.stoppedBy ? [] : server.turnedAwayCalls();
  if (refused.length > 0)
    complain(
      ["the command failed, and its last calls were refused:", ...refused.map(printable)].join("\n  "),
    );
  await server.close();
  return { status, reports: host.close() };
}

/** Says which guesses about k-ID a run has rested on, the riskiest first. With none it says nothing. */
async function reportGuesses(ids: ReadonlySet<string>): Promise<void> {
  if (ids.size === 0) return;
  const { riskiestFirst } = await import("../rules/guess-table.js");
  const lines = riskiestFirst(ids).map(({ id, risk, summary }) => `  ${risk.padEnd(6)}  ${id}: ${summary}`);
  // The command's mock may be of another version, with ids that this one lacks.
  if (lines.length === 0) return;
  const count = lines.length === 1 ? "1 guess" : `${lines.length} guesses`;
  complain([`this run rested on ${count} about k-ID, listed by risk:`, ...lines].join("\n"));
}

async function runPlainly(command: UserCommand, settings: Settings): Promise<number> {
  const quirks = quirkNamesIn(settings.options.quirks ?? []);
  const { status, reports } = await runOnce(command, settings, quirks);
  await reportGuesses(reports.guess);
  for (const name of quirks.filter((each) => !reports.quirk.has(each)))
    complain(`the quirk ${name} never applied. It needs ${QUIRKS[name].needs}.`);
  return status;
}

async function runWithEachQuirk(command: UserCommand, settings: Settings): Promise<number> {
  const names = quirksToTry(settings.options);
  complain(`run 1 of ${names.length + 1}, with no quirk`);
  const calm = await runOnce(command, settings, []);
  if (calm.status !== 0) {
    await reportGuesses(calm.reports.guess);
    if (!command.stoppedBy) complain("the command fails with no quirk, so none was tried.");
    return calm.status;
  }
  const trials: Trial[] = [];
  const guesses = new Set(calm.reports.guess);
  for (const name of names) {
    if (command.stoppedBy) break;
    complain(`run ${trials.length + 2} of ${names.length + 1}, with ${name}`);
    const { status, reports } = await runOnce(command, settings, [name]);
    trials.push({ name, hasPassed: status === 0, hasApplied: reports.quirk.has(name) });
    for (const id of reports.guess) guesses.add(id);
  }
  if (command.stoppedBy) return statusAfter(command.stoppedBy);
  await reportGuesses(guesses);
  complain(tableOf(trials));
  return isSuccess(trials) ? 0 : 1;
}

/** Serves for as long as the command runs, and resolves to the exit status. */
export async function run(
  [name, ...args]: readonly string[],
  settings: Settings,
  eachQuirk: boolean,
): Promise<number> {
  if (!name) throw new SetupError("run needs a command, as in: kid-mock run -- npm test");
  const note = unusedSeedNote(settings.options);
  if (note) complain(note);
  const status = await (eachQuirk ? runWithEachQuirk : runPlainly)(new UserCommand(name, args), settings);
  exitSoon();
  return status;
}
