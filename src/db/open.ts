import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Database } from "better-sqlite3";
import { messageOf, SetupError } from "../lib/refusal.js";
import { connect, sqliteCodeOf } from "./driver.js";
import { formatVersionOf, migrate } from "./migrate.js";
import { Store } from "./store.js";

const NOT_A_DATABASE = "it is not a SQLite database";
const DAMAGED = "it is damaged";

const CAUSES: Readonly<Record<string, string>> = {
  SQLITE_BUSY: "it is in use by another kid-mock or another program",
  SQLITE_NOTADB: NOT_A_DATABASE,
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_CANTOPEN: "it cannot be opened; check that it is a file, in a folder that you may write to",
  SQLITE_READONLY: "it is read-only",
  SQLITE_FULL: "the disk is full",
  SQLITE_IOERR: "the disk refused a read or write; it may be full",
};

/** A storage failure in words, or nothing if the error is of another kind. */
export function storageCauseOf(error: unknown): string | undefined {
  const code = sqliteCodeOf(error);
  return code && CAUSES[code.split("_", 2).join("_")];
}

export function isDiskFailure(error: unknown): boolean {
  return /^SQLITE_(FULL|IOERR)/.test(sqliteCodeOf(error) ?? "");
}

export function openInMemory(): Store {
  const sqlite = connect(":memory:");
  // In memory, a commit slows down with the number of pages. Twice the size keeps a large database quick.
  sqlite.pragma("page_size = 8192");
  migrate(sqlite);
  return new Store(sqlite);
}

export function openFile(file: string): Store {
  const path = resolve(file);
  let sqlite: Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // SQLite takes a file of one byte for an empty one, and would write over it.
    if (statSync(path, { throwIfNoEntry: false })?.size === 1) throw new SetupError(NOT_A_DATABASE);
    // Closing a writable connection would fold a leftover log into a file that we go on to refuse.
    if (existsSync(path) && existsSync(`${path}-wal`)) inspectReadOnly(path);
    sqlite = connect(path, { timeout: 0 });
    // The lock is held until close, and the system frees it if the process is killed.
    sqlite.pragma("locking_mode = EXCLUSIVE");
    inspect(sqlite);
    sqlite.pragma("journal_mode = WAL");
    // A commit then survives the death of the process, though not a power cut.
    sqlite.pragma("synchronous = NORMAL");
    sqlite.exec("begin exclusive; commit");
    return upToDate(sqlite);
  } catch (error) {
    sqlite?.close();
    throw new SetupError(`Cannot use the database ${file}: ${storageCauseOf(error) ?? messageOf(error)}.`);
  }
}

/** Only reads. Returns the format version. */
function inspect(sqlite: Database): number {
  const version = formatVersionOf(sqlite);
  if (sqlite.pragma("quick_check(1)", { simple: true }) !== "ok") throw new SetupError(DAMAGED);
  return version;
}

function upToDate(sqlite: Database): Store {
  migrate(sqlite);
  const store = new Store(sqlite);
  const missing = store.missingColumn();
  if (missing) throw new SetupError(`${DAMAGED}, as it lacks ${missing}`);
  return store;
}

function inspectReadOnly(path: string): void {
  const sqlite = connect(path, { readonly: true, timeout: 0 });
  try {
    formatVersionOf(sqlite);
  } finally {
    sqlite.close();
  }
}

/** Opens a copy of a snapshot in memory, checked and migrated. */
export function openImage(image: Buffer): Store {
  if (image.toString("latin1", 0, 16) !== "SQLite format 3\0") throw new SetupError(NOT_A_DATABASE);
  let sqlite: Database | undefined;
  try {
    sqlite = connect(withoutWalMark(Buffer.from(image)));
    if (inspect(sqlite) === 0) throw new SetupError("it is an empty database");
    return upToDate(sqlite);
  } catch (error) {
    sqlite?.close();
    throw new SetupError(storageCauseOf(error) ?? messageOf(error));
  }
}

/** SQLite cannot open in memory an image whose header asks for a write-ahead log. */
function withoutWalMark(image: Buffer): Buffer {
  return image.length < 20 ? image : image.fill(1, 18, 20);
}
