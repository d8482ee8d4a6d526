import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "./cli.js";
import { ROOT } from "./shell.js";

/** The text of each fenced block of one language in a Markdown file of the project. */
export function snippetsOf(file, language) {
  const blocks = readFileSync(join(ROOT, file), "utf8").matchAll(/^```(\w*)\n([\s\S]*?)^```$/gm);
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2]);
}

/** The curl blocks, pointed at a server of the test's own in place of the address that the page uses. */
export function curlSnippetsOf(file, documentedUrl, url) {
  return snippetsOf(file, "sh")
    .filter((text) => text.startsWith(`curl ${documentedUrl}`))
    .map((text) => text.replaceAll(documentedUrl, url));
}

/** An empty folder in which "kid-mock" is this checkout's build. */
export function projectWithMock() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/kid-mock"));
  return folder;
}
