import { messageOf } from "./refusal.js";

/** Why a file could not be read or written, in words. */
export function fileCauseOf(error: unknown, whenMissing = "there is no such file"): string {
  const causes: Readonly<Record<string, string>> = {
    ENOENT: whenMissing,
    ENOTDIR: whenMissing,
    EEXIST: "it already exists, and was left as it is",
    EISDIR: "it is a folder",
    EACCES: "permission is denied",
    ENOSPC: "the disk is full",
  };
  return causes[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}
