import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
}

/** These reach dist as precomputed values or as copies, which the bundler does not see. */
const ALSO_SHIPPED = ["node_modules/better-sqlite3", "node_modules/iso-3166", "node_modules/swagger-ui-dist"];
const RULE = `\n\n${"-".repeat(80)}\n\n`;

function noticeOf(folder: string): string {
  const { name, version, license, author }: Manifest = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  if (!license) throw new Error(`${name} names no licence, so it cannot be bundled`);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .sort()
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  const by = typeof author === "object" ? author.name : (author ?? "its authors");
  const body =
    texts.join("\n\n") || `By ${by}. It ships no licence file; the ${license} text is elsewhere in this one.`;
  return `${name} ${version} (${license})\n\n${body}`;
}

/** A bundle redistributes other people's code, and their licences ask to travel with it. */
export function writeLicences(bundledFiles: readonly string[]): void {
  const folders = bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set([...folders, ...ALSO_SHIPPED])].map(noticeOf).sort();
  const heading = "The files in this folder include the following packages.";
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", `${[heading, ...new Set(notices)].join(RULE)}\n`);
}
