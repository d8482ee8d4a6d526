import { basename } from "node:path";
import { scriptEndCheck } from "./package-scripts.js";
import { complain } from "./terminal.js";

const PARENT_CHECK_MS = 200;
const FLUSH_MS = 1000;

/**
 * Calls `stop` for each of these signals. npm passes a signal only to the shell that it started, which dies and
 * leaves the mock running, so the loss of that shell counts as SIGTERM.
 */
export function onStop(signals: readonly NodeJS.Signals[], stop: (signal: NodeJS.Signals) => void): void {
  let parentCheck: NodeJS.Timeout | undefined;
  const handle = (signal: NodeJS.Signals): void => {
    clearInterval(parentCheck);
    stop(signal);
  };
  // Not `once`: under npm, one Ctrl-C arrives twice, and the second must not cut the shutdown short.
  for (const signal of signals) process.on(signal, handle);
  const hasScriptEnded = scriptEndCheck();
  if (!hasScriptEnded) return;
  parentCheck = setInterval(() => {
    if (!hasScriptEnded()) return;
    complain("stopping, because the package script that started it has ended");
    handle("SIGTERM");
  }, PARENT_CHECK_MS).unref();
}

/** Node undoes what `nohup` does. A shell names the program that it started in `_`. */
export function honourNohup(): void {
  if (basename(process.env._ ?? "") === "nohup") process.on("SIGHUP", () => undefined);
}

/** Node waits for its output to be read before it exits, which is for ever if nobody reads it. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), FLUSH_MS).unref();
}
