import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type QuirkName, quirkNamesIn } from "../schemas/quirks.js";

// `kid-mock run` and the mocks that its command starts share one file. Its first line has the run's quirks, and each
// further line is a report. A report is written at once, so it outlives a process that is killed or never closes its mock.

/** Holds the path of the file. */
export const RUN_VARIABLE = "KID_MOCK_RUN";
const HEADING = "kid-mock quirks:";

/** A quirk that applied, or a guess that a call relied on. */
export type ReportKind = "quirk" | "guess";

/** A mock's side of the channel. */
export interface RunChannel {
  /** They are added to those that the mock, or one of its sandboxes, is started with. */
  readonly quirks: readonly QuirkName[];
  /** Only the first report of an id costs anything. It never throws. The id has no white space. */
  report(kind: ReportKind, id: string): void;
}

function linesOf(file: string): string[] {
  try {
    return readFileSync(file, "utf8").split("\n");
  } catch {
    return [];
  }
}

/** The channel of the run that this process is under. There is none once that run has ended. */
export function joinRun(file = process.env[RUN_VARIABLE]): RunChannel | undefined {
  const [heading] = file ? linesOf(file) : [];
  if (!file || !heading?.startsWith(HEADING)) return undefined;
  const written = new Set<string>();
  return {
    quirks: quirkNamesIn(heading.split(" ")),
    report(kind, id): void {
      const line = `${kind} ${id}\n`;
      if (written.has(line)) return;
      written.add(line);
      try {
        appendFileSync(file, line);
      } catch {
        // The run has ended and removed its folder, so nobody is left to tell.
      }
    },
  };
}

/** The side of `kid-mock run`, which is also the channel of its own mock. A run within a run passes both ways. */
export class RunHost implements RunChannel {
  readonly quirks: readonly QuirkName[];
  /** Absent if no temporary file can be made. Only the run's own mock takes part then. */
  readonly file: string | undefined;
  readonly #outer = joinRun();
  readonly #reports: Record<ReportKind, Set<string>> = { quirk: new Set(), guess: new Set() };

  constructor(quirks: readonly string[]) {
    this.quirks = quirkNamesIn([...quirks, ...(this.#outer?.quirks ?? [])]);
    try {
      const file = join(mkdtempSync(join(tmpdir(), "kid-mock-run-")), "reports");
      writeFileSync(file, `${[HEADING, ...this.quirks].join(" ")}\n`);
      this.file = file;
    } catch {
      this.file = undefined;
    }
  }

  report(kind: ReportKind, id: string): void {
    this.#reports[kind].add(id);
    this.#outer?.report(kind, id);
  }

  /** Ends the run, and gives the ids that all of its mocks have reported. */
  close(): RunReports {
    if (this.file) {
      for (const [kind, id] of linesOf(this.file).map((line) => line.split(" "))) {
        if (id && (kind === "quirk" || kind === "guess")) this.report(kind, id);
      }
      rmSync(dirname(this.file), { recursive: true, force: true });
    }
    return this.#reports;
  }
}

export type RunReports = Readonly<Record<ReportKind, ReadonlySet<string>>>;
