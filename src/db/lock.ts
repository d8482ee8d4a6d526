import { rmSync, statSync } from "node:fs";
import type { Database } from "better-sqlite3";
import { connect, sqliteCodeOf } from "./driver.js";

/**
 * On Unix a process loses its lock on a file once it closes any handle of that file, as a test does that reads
 * or copies the database. So a second lock is held on an empty file elsewhere. Returns what releases it.
 */
export function holdSecondLock(path: string): () => void {
  if (process.platform === "win32") return () => {};
  // Every name of the file leads to one lock, and so does every TMPDIR.
  const { dev, ino } = statSync(path, { bigint: true });
  const lockPath = `/tmp/kid-mock-${dev}-${ino}.lock`;
  let lock: Database | undefined;
  try {
    lock = connect(lockPath, { timeout: 0 });
    lock.exec("pragma journal_mode = memory; begin exclusive");
  } catch (error) {
    lock?.close();
    if (sqliteCodeOf(error) === "SQLITE_BUSY") throw error;
    // Where /tmp cannot be written, the lock on the database itself has to do.
    return () => {};
  }
  return () => {
    rmSync(lockPath, { force: true });
    lock.close();
  };
}
