import Sqlite, { type Database, type Options } from "better-sqlite3";
import { messageOf, SetupError } from "../lib/refusal.js";

/** The first connection loads better-sqlite3's native part, which an install may have left unbuilt. */
export function connect(source: string | Buffer, options?: Options): Database {
  try {
    return new Sqlite(source, options);
  } catch (error) {
    const isUnbuilt =
      (error as NodeJS.ErrnoException).code === "ERR_DLOPEN_FAILED" ||
      messageOf(error).startsWith("Could not locate the bindings file");
    if (!isUnbuilt) throw error;
    throw new SetupError("better-sqlite3 has no binary for this Node. Run: npm rebuild better-sqlite3");
  }
}

/**
 * SQLite's result code, such as `SQLITE_IOERR_WRITE`, or nothing if the error is of another kind.
 * `instanceof` would not do: Jest loads the class anew for each test file, and the native part keeps the first.
 */
export function sqliteCodeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" && code.startsWith("SQLITE_") ? code : undefined;
}
