import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, temporaryFolder } from "../support/cli.js";

const ROOT = join(dirname(CLI), "..");

test.each(["missing", "unloadable"])(
  "a better-sqlite3 binary that is %s gets one line with the remedy",
  (state) => {
    const folder = temporaryFolder();
    const sqlite = "node_modules/better-sqlite3";
    for (const path of ["dist", "package.json", `${sqlite}/package.json`, `${sqlite}/lib`]) {
      cpSync(join(ROOT, path), join(folder, path), { recursive: true });
    }
    if (state === "unloadable") {
      mkdirSync(join(folder, sqlite, "build"));
      writeFileSync(join(folder, sqlite, "build/better_sqlite3.node"), "built for another machine");
    }
    const { status, stderr } = spawnSync(process.execPath, [join(folder, "dist/cli.cjs"), "--port", "0"], {
      env: { NODE_PATH: join(ROOT, "node_modules") },
      encoding: "utf8",
      timeout: 60_000,
    });
    expect([status, stderr]).toEqual([
      1,
      "kid-mock: better-sqlite3 has no binary for this Node. Run: npm rebuild better-sqlite3\n",
    ]);
  },
);
