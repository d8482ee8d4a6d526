import { readdirSync, readFileSync } from "node:fs";
import type { Database } from "better-sqlite3";
import { SetupError } from "../lib/refusal.js";
import { packageFile } from "../package-files.js";

/** "kIDm": marks a SQLite file as ours. `user_version` counts the migrations applied to it. */
const APPLICATION_ID = 0x6b49446d;

function migrationFiles(): string[] {
  return readdirSync(packageFile("migrations"))
    .filter((name) => name.endsWith(".sql"))
    .sort();
}

/** Only reads, so a file that is refused stays as it was. Returns its format version: 0 if it is empty. */
export function formatVersionOf(sqlite: Database): number {
  const applicationId = sqlite.pragma("application_id", { simple: true });
  const version = Number(sqlite.pragma("user_version", { simple: true }));
  const isEmpty =
    applicationId === 0 && version === 0 && !sqlite.prepare("select 1 from sqlite_schema").get();
  if (isEmpty) return 0;
  if (applicationId !== APPLICATION_ID) throw new SetupError("it is a SQLite database, but not kid-mock's");
  const known = migrationFiles().length;
  if (version > known) {
    throw new SetupError(`a newer kid-mock saved it (format ${version}; this one reads up to ${known})`);
  }
  return version;
}

export function migrate(sqlite: Database): void {
  const files = migrationFiles();
  const pending = files.slice(formatVersionOf(sqlite));
  if (pending.length === 0) return;
  sqlite.transaction(() => {
    for (const name of pending) sqlite.exec(readFileSync(packageFile("migrations", name), "utf8"));
    sqlite.pragma(`application_id = ${APPLICATION_ID}`);
    sqlite.pragma(`user_version = ${files.length}`);
  })();
}
