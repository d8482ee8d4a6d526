import type { Database } from "better-sqlite3";
import { type MigrationMeta, readMigrationFiles } from "drizzle-orm/migrator";
import { packageFile } from "../lib/package-files.js";
import { SetupError } from "../lib/refusal.js";

/** "kIDm": marks a SQLite file as ours. `user_version` counts the migrations applied to it. */
const APPLICATION_ID = 0x6b49446d;

let journal: MigrationMeta[] | undefined;

function migrations(): MigrationMeta[] {
  journal ??= readMigrationFiles({ migrationsFolder: packageFile("migrations") });
  return journal;
}

/** Only reads, so a file that is refused stays as it was. Returns its format version: 0 if it is empty. */
export function formatVersionOf(sqlite: Database): number {
  const applicationId = sqlite.pragma("application_id", { simple: true });
  const version = Number(sqlite.pragma("user_version", { simple: true }));
  const isEmpty =
    applicationId === 0 && version === 0 && !sqlite.prepare("select 1 from sqlite_schema").get();
  if (isEmpty) return 0;
  if (applicationId !== APPLICATION_ID) throw new SetupError("it is a SQLite database, but not kid-mock's");
  const known = migrations().length;
  if (version > known) {
    throw new SetupError(`a newer kid-mock saved it (format ${version}; this one reads up to ${known})`);
  }
  return version;
}

/** Call it in a transaction. drizzle's own migrator needs a table of history, which format 1 does not have. */
export function migrate(sqlite: Database): void {
  const pending = migrations().slice(formatVersionOf(sqlite));
  if (pending.length === 0) return;
  for (const { sql } of pending) sqlite.exec(sql.join(""));
  sqlite.pragma(`application_id = ${APPLICATION_ID}`);
  sqlite.pragma(`user_version = ${migrations().length}`);
}
