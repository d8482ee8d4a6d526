import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { packageFile } from "../src/lib/package-files.js";
import { GENERATED_FILES } from "./generate/files.js";

for (const [name, render] of Object.entries(GENERATED_FILES)) {
  const file = packageFile(name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, await render());
  console.log(`Wrote ${name}`);
}
