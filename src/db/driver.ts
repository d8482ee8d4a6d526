// biome-ignore lint/style/noRestrictedImports: this is the one file that chooses a version
import Sqlite, { type Database, type Options } from "better-sqlite3";
import { loadOnDemand } from "../lib/package-files.js";
import { messageOf, SetupError } from "../lib/refusal.js";

type Driver = typeof Sqlite;

/** better-sqlite3 13 crashes without it, which is before Node 22.14. Version 12 can abort on later ones. */
const HAS_NODE_API_10 = Number(process.versions.napi) >= 10;

const REMEDY_FOR_NODE =
  "Use the latest Node 22, 24 or 26, for which kid-mock includes one. Or have npm download or compile one, " +
  "with `npm ci --include=optional --ignore-scripts=false`; compiling needs Python, make and a C++ compiler";
const REMEDY_FOR_PLATFORM =
  "With Python, make and a C++ compiler, build one in your project: " +
  "`npm install --save-dev better-sqlite3@13`, then `npm run build-release --prefix node_modules/better-sqlite3`";

let driver: Driver | undefined;

/** The native part loads with the first connection, so only a connection shows that it fits. */
function tested(candidate: Driver): Driver {
  new candidate(":memory:").close();
  return candidate;
}

function noBinary(subject: string, error: unknown, remedy: string): SetupError {
  // What follows these words is a list of paths, or advice that does not work here.
  const cause = messageOf(error)
    .replace(/(\. Tried:|\. Please try|\nRequire stack:).*/s, "")
    .replaceAll("\n", " ");
  return new SetupError(`SQLite has no binary for ${subject} (${cause}). ${remedy}`);
}

/** The project's own better-sqlite3, which can be compiled for a platform that ours has no binary for. */
function projectsDriver(): Driver | undefined {
  try {
    const { version } = loadOnDemand<{ version: string }>("better-sqlite3/package.json");
    return version.startsWith("13.") ? tested(loadOnDemand("better-sqlite3")) : undefined;
  } catch {
    return undefined;
  }
}

function loadDriver(): Driver {
  try {
    return tested(HAS_NODE_API_10 ? Sqlite : loadOnDemand("better-sqlite3-12"));
  } catch (error) {
    if (!HAS_NODE_API_10) throw noBinary(`Node ${process.versions.node}`, error, REMEDY_FOR_NODE);
    const own = projectsDriver();
    if (!own) throw noBinary(`this ${process.platform}-${process.arch} system`, error, REMEDY_FOR_PLATFORM);
    return own;
  }
}

/** Opens a database with the version of better-sqlite3 that this Node can run. */
export function connect(source: string | Buffer, options?: Options): Database {
  driver ??= loadDriver();
  return new driver(source, options);
}

/**
 * SQLite's result code, such as `SQLITE_IOERR_WRITE`, or nothing if the error is of another kind.
 * `instanceof` would not do: Jest loads the class anew for each test file, and the native part keeps the first.
 */
export function sqliteCodeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" && code.startsWith("SQLITE_") ? code : undefined;
}
