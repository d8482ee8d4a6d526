import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { fileCauseOf } from "../lib/file-cause.js";
import { quoted, SetupError } from "../lib/refusal.js";
import { RUN_VARIABLE, RunHost, type RunReports } from "../runtime/run-channel.js";
import { type RunningServer, startServer } from "../server.js";
import { jsonLineOf } from "./banner.js";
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

function environmentFor(server: RunningServer, host: RunHost): NodeJS.ProcessEnv {
  return {
    ...process.env,
    // It tells how this mock was started, and would mislead one that the command starts.
    npm_lifecycle_script: "",
    KID_MOCK_URL: server.url,
    KID_MOCK_API_URL: server.apiUrl,
    KID_MOCK_ADMIN_TOKEN: server.adminToken,
    [RUN_VARIABLE]: host.file,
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

async function statusOf(command: string, args: readonly string[], env: NodeJS.ProcessEnv): Promise<number> {
  let child: ChildProcess | undefined;
  // The mock outlives the signal, because the command's own clean-up may still call it.
  onStop(["SIGINT", "SIGTERM", "SIGHUP"], (signal) => {
    // A terminal has sent its Ctrl-C to the command too, and test runners take a second as "skip clean-up".
    if (signal !== "SIGINT" || !isatty(0)) child?.kill(signal);
  });
  try {
    child = start(command, args, env);
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return code ?? SIGNAL_BASE + constants.signals[signal];
  } catch (error) {
    complain(`Cannot run ${quoted(command)}: ${fileCauseOf(error, "there is no such command")}.`);
    return (error as NodeJS.ErrnoException).code === "ENOENT" ? NOT_FOUND : NOT_EXECUTABLE;
  }
}

async function runOnce(
  command: string,
  args: readonly string[],
  { options, json }: Settings,
): Promise<Outcome> {
  const host = new RunHost(options.quirks ?? []);
  const server = await startServer(options, host).catch((error: unknown) => {
    host.close();
    throw error;
  });
  const note = unusedSeedNote(options);
  if (note) complain(note);
  if (json) print(jsonLineOf(server));
  const status = await statusOf(command, args, environmentFor(server, host));
  await server.close();
  return { status, reports: host.close() };
}

/** Serves for as long as the command runs, and resolves to its exit status. */
export async function run([command, ...args]: readonly string[], settings: Settings): Promise<number> {
  if (!command) throw new SetupError("run needs a command, as in: kid-mock run -- npm test");
  const { status } = await runOnce(command, args, settings);
  exitSoon();
  return status;
}
