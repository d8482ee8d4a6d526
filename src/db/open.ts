import { accessSync, constants, existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Database } from "better-sqlite3";
import { fileCauseOf } from "../lib/file-cause.js";
import { messageOf, SetupError } from "../lib/refusal.js";
import { checkContents } from "./check.js";
import { connect, sqliteCodeOf } from "./driver.js";
import { holdSecondLock } from "./lock.js";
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

/** An empty database of this format. Copying it is several times quicker than migrating another. */
let emptyImage: Buffer | undefined;

export function openInMemory(): Store {
  if (emptyImage) return new Store(connect(emptyImage));
  const sqlite = connect(":memory:");
  // In memory, a commit slows down with the number of pages. Twice the size keeps a large database quick.
  sqlite.pragma("page_size = 8192");
  sqlite.transaction(migrate)(sqlite);
  emptyImage = sqlite.serialize();
  return new Store(sqlite);
}

/** SQLite would open such a file for reading, and later blame the disk. */
function refuseUnwritable(path: string): void {
  for (const [each, name] of [
    [path, "it"],
    [`${path}-wal`, `its log, ${path}-wal`],
    [dirname(path), "its folder, where SQLite keeps a log"],
  ] as const) {
    try {
      accessSync(each, constants.R_OK | constants.W_OK);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EROFS") throw new SetupError("it is on a read-only file system");
      if (code === "EACCES" || code === "EPERM") throw new SetupError(`this user may not write ${name}`);
    }
  }
}

export function openFile(file: string): Store {
  const path = resolve(file);
  let sqlite: Database | undefined;
  let release: (() => void) | undefined;
  try {
    refuseUnwritable(path);
    mkdirSync(dirname(path), { recursive: true });
    // SQLite takes a file of one byte for an empty one, and would write over it.
    if (statSync(path, { throwIfNoEntry: false })?.size === 1) throw new SetupError(NOT_A_DATABASE);
    // This creates a missing file, and reads nothing yet.
    sqlite = connect(path, { timeout: 0 });
    release = holdSecondLock(path);
    // Closing a writable connection that has read would fold a leftover log into a file that we go on to refuse.
    if (existsSync(`${path}-wal`)) inspectReadOnly(path);
    // The lock is held until close, and the system frees it if the process is killed.
    sqlite.pragma("locking_mode = EXCLUSIVE");
    const store = upToDate(sqlite, release);
    sqlite.pragma("journal_mode = WAL");
    // A commit then survives the death of the process, though not a power cut.
    sqlite.pragma("synchronous = NORMAL");
    return store;
  } catch (error) {
    sqlite?.close();
    release?.();
    throw new SetupError(`Cannot use the database ${file}: ${storageCauseOf(error) ?? fileCauseOf(error)}.`);
  }
}

/** One transaction, so that a file that is refused keeps its format. */
function upToDate(sqlite: Database, release?: () => void): Store {
  const isNew = formatVersionOf(sqlite) === 0;
  if (sqlite.pragma("quick_check(1)", { simple: true }) !== "ok") throw new SetupError(DAMAGED);
  const store = new Store(sqlite, release);
  sqlite
    .transaction(() => {
      migrate(sqlite);
      if (!isNew) checkContents(store.db);
    })
    .exclusive();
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
    if (formatVersionOf(sqlite) === 0) throw new SetupError("it is an empty database");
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
