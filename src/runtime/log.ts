import { type DestinationStream, type Logger, pino } from "pino";
import type { LogLevel } from "../schemas/options.js";
import { withoutCredentials } from "./redaction.js";

export type Log = Logger;

/** What may wait in memory for a reader of stderr that is slow, or that never reads. */
const BACKLOG_BYTES = 4 * 1024 * 1024;

const LEVEL_COLOURS: Readonly<Record<number, number>> = { 40: 33, 50: 31, 60: 31 };

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Control characters are shown escaped, so that no caller's text can drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, unicodeEscape);
}

function readable(line: string): string {
  const entry = JSON.parse(line) as {
    level: number;
    time: number;
    msg: string;
    sandbox?: string;
    err?: { stack?: string };
  };
  const colour = process.env.NO_COLOR ? undefined : LEVEL_COLOURS[entry.level];
  const text = printable(entry.sandbox ? `[${entry.sandbox}] ${entry.msg}` : entry.msg);
  const time = new Date(entry.time).toTimeString().slice(0, 8);
  const stack = entry.err?.stack ? `${entry.err.stack.split("\n").map(printable).join("\n")}\n` : "";
  return `${time} ${colour ? `\u001b[${colour}m${text}\u001b[0m` : text}\n${stack}`;
}

/** Readable on a terminal, JSON lines elsewhere. Headers, bodies and secrets are never handed to it. */
export function createLog(level: LogLevel): Log {
  let dropped = 0;
  const reportDropped = (): void => {
    const count = dropped;
    dropped = 0;
    log.error(`${count} log lines were dropped, because stderr was not being read.`);
  };
  const destination: DestinationStream = {
    write(line: string): void {
      if (process.stderr.writableLength > BACKLOG_BYTES) {
        dropped += 1;
        if (dropped === 1) process.stderr.once("drain", reportDropped);
        return;
      }
      const safe = withoutCredentials(line);
      process.stderr.write(process.stderr.isTTY ? readable(safe) : safe);
    },
  };
  const log = pino({ level, base: undefined }, destination);
  return log;
}
