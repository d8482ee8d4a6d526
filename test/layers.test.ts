import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../src/lib/package-files.js";

/** The top level of `src`. A file may import from its own layer and from those after it. */
const LAYERS = [
  "index",
  "cli",
  "compare",
  "library",
  "client",
  "server",
  "app",
  "routes",
  "plugins",
  "ui",
  "runtime",
  "flows",
  "webhooks",
  "world",
  "quirks",
  "seed",
  "db",
  "rules",
  "schemas",
  "lib",
];

const withoutExtension = (path) => path.replace(/\.(js|tsx?)$/, "");
const layerOf = (file) => file.split("/")[0];

/** Each file's imports, of types and lazy ones too: files of `src` by their path, and packages by their name. */
const IMPORTS = new Map(
  readdirSync(packageFile("src"), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => {
      const file = withoutExtension(name.replaceAll("\\", "/"));
      const found = readFileSync(packageFile("src", name), "utf8").matchAll(
        /\b(?:from |import[ (]\s*)"([^"]+)"/g,
      );
      const resolve = (path) =>
        path.startsWith(".") ? withoutExtension(posix.join(file, "..", path)) : path;
      return [file, [...found].map(([, path]) => resolve(path))];
    }),
);

function importsWhere(isForbidden) {
  return [...IMPORTS].flatMap(([file, imports]) =>
    imports
      .filter((imported) => isForbidden(file, imported))
      .map((imported) => `${file} imports ${imported}`),
  );
}

test("imports point down the list of layers", () => {
  expect(new Set([...IMPORTS.keys()].map(layerOf))).toEqual(new Set(LAYERS));
  expect(IMPORTS.get("server")).toContain("app");
  const depthOf = (file) => LAYERS.indexOf(layerOf(file));
  expect(
    importsWhere((file, imported) => IMPORTS.has(imported) && depthOf(imported) < depthOf(file)),
  ).toEqual([]);
});

test("only db imports the database's libraries", () => {
  const isLibrary = (imported) => /^(drizzle-orm|better-sqlite3)/.test(imported);
  expect(IMPORTS.get("db/tables").some(isLibrary)).toBe(true);
  expect(importsWhere((file, imported) => isLibrary(imported) && layerOf(file) !== "db")).toEqual([]);
});

test("no file imports itself, however indirectly", () => {
  const circles = [];
  const done = new Set();
  function follow(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    else if (!done.has(file)) {
      for (const imported of IMPORTS.get(file) ?? []) follow(imported, [...trail, file]);
      done.add(file);
    }
  }
  for (const file of IMPORTS.keys()) follow(file, []);
  expect(circles).toEqual([]);
});
