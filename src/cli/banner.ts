import { BROWSER_PREFIX } from "../routes/browser/method.js";
import { printable } from "../runtime/log.js";
import { databaseFileOf, type Options } from "../schemas/options.js";
import type { Product } from "../schemas/seed.js";
import type { RunningServer } from "../server.js";
import { firstCallOf } from "./first-call.js";
import { VERSION } from "./version.precomputed.js";

const PRODUCTS_SHOWN = 20;
const KEYS_SHOWN = 4;

export function jsonLineOf({ url, apiUrl, port, adminToken }: RunningServer): string {
  return JSON.stringify({ url, apiUrl, port, adminToken });
}

function table(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  return cells.map((row) => `  ${row.map((cell, at) => cell.padEnd(widthOf(at))).join("  ")}`.trimEnd());
}

function seedName(options: Options): string {
  if (typeof options.seed === "string") return options.seed;
  return databaseFileOf(options) === undefined ? "built in" : "built in, if the database was new";
}

function settingRows({ url, apiUrl, adminToken }: RunningServer, options: Options): string[][] {
  const rows = {
    API: apiUrl,
    "For SDKs": url + BROWSER_PREFIX,
    Console: url,
    "Swagger UI": `${url}/docs`,
    Links: options.publicUrl,
    Seed: seedName(options),
    State: options.db ?? "in memory",
    Quirks: options.quirks?.join(", ") || undefined,
    Clock: options.now && `frozen at ${options.now}`,
    // Whoever gave the token knows it, and a banner ends up in CI logs.
    "Admin token": options.adminToken === undefined ? adminToken : "as given",
  };
  return Object.entries(rows).flatMap(([label, value]) => (value === undefined ? [] : [[label, value]]));
}

function productRow({
  id,
  organizationId,
  name,
  accountSystem,
  apiKeys,
  publishableKeys = [],
}: Product): string[] {
  const all = [...apiKeys, ...publishableKeys];
  const keys = all.slice(0, KEYS_SHOWN).map(({ key }) => key);
  if (all.length > KEYS_SHOWN) keys.push(`and ${all.length - KEYS_SHOWN} more`);
  return [
    String(organizationId),
    String(id),
    accountSystem ? `${name} (ASP)` : name,
    keys.join(" ") || "none",
  ];
}

function productLines(products: readonly Product[]): string[] {
  if (products.length === 0) return ["  There are no products yet. Add one in the console."];
  const lines = table([
    ["Org", "Product", "Name", "Keys"],
    ...products.slice(0, PRODUCTS_SHOWN).map(productRow),
  ]);
  const hidden = products.length - PRODUCTS_SHOWN;
  return hidden > 0 ? [...lines, `  and ${hidden} more, which the console lists`] : lines;
}

export function bannerOf(server: RunningServer, options: Options, note?: string): string {
  const { purpose, command } = firstCallOf(server);
  return [
    `kid-mock ${VERSION} is listening. Ctrl-C stops it.`,
    "",
    ...table(settingRows(server, options)),
    "",
    ...(note ? [`  ${note}`, ""] : []),
    ...productLines(server.products),
    "",
    `${purpose}:`,
    "",
    `  ${command}`,
    "",
  ].join("\n");
}
