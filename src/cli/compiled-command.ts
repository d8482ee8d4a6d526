import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { packageFile } from "../lib/package-files.js";

/** The bundle of `main.ts`, as a function of `require` and `__dirname`. */
const COMMAND_FILE = packageFile("dist", "command.cjs");

/** A checksum, then V8's code. V8 refuses code that another version compiled, but cannot tell another system's. */
const CODE_CACHE_FILE = packageFile(
  "dist",
  `command-${process.version}-${process.platform}-${process.arch}.cache`,
);
const CHECKSUM_BYTES = 20;

/** V8 checks only the source's length. It would run the code of an edited bundle, and crash on damaged code. */
function checksumOf(source: Buffer, code: Buffer): Buffer {
  return createHash("sha1").update(source).update(code).digest();
}

function savedCodeOf(source: Buffer): Buffer | undefined {
  try {
    const file = readFileSync(CODE_CACHE_FILE);
    const code = file.subarray(CHECKSUM_BYTES);
    return checksumOf(source, code).equals(file.subarray(0, CHECKSUM_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

export function saveCode(script: Script): void {
  const code = script.createCachedData();
  writeFileSync(CODE_CACHE_FILE, Buffer.concat([checksumOf(readFileSync(COMMAND_FILE), code), code]));
}

/** Its buffers are freed on return. While the command loads, they would grow old enough to stay. */
function compileCommand(): Script {
  const source = readFileSync(COMMAND_FILE);
  return new Script(source.toString("latin1"), { filename: COMMAND_FILE, cachedData: savedCodeOf(source) });
}

/** Compiling is a fifth of start-up, so the build saves V8's work. Without it, the source is compiled as usual. */
export function runCommand(): Script {
  const script = compileCommand();
  script.runInThisContext()(createRequire(COMMAND_FILE), dirname(COMMAND_FILE));
  return script;
}
