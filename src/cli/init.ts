import { existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileCauseOf } from "../lib/file-cause.js";
import { packageFile } from "../lib/package-files.js";
import { SetupError } from "../lib/refusal.js";
import { print, shellWord } from "./terminal.js";

const SCHEMA = "seed.schema.json";

/** Relative, so that it holds in every checkout of the user's project. */
function schemaPathFrom(folder: string): string {
  // This package's real path may hold its version, as under pnpm; the link in node_modules does not.
  const installed = join("node_modules", "kid-mock", "seeds", SCHEMA);
  const schema = existsSync(installed) ? installed : packageFile("seeds", SCHEMA);
  return relative(realpathSync(folder), schema).replaceAll(sep, "/");
}

export function init(file: string): void {
  if (!/\.ya?ml$/i.test(file))
    throw new SetupError("init writes YAML, so the name must end in .yaml or .yml");
  const template = readFileSync(packageFile("seeds", "starter.yaml"), "utf8");
  try {
    const text = template.replace(`./${SCHEMA}`, () => schemaPathFrom(dirname(file)));
    writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    throw new SetupError(`Cannot write ${file}: ${fileCauseOf(error, "its folder does not exist")}.`);
  }
  print(`Wrote ${file}. Edit it, then serve it: kid-mock --seed ${shellWord(file)}`);
}
