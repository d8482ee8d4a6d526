import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { outputOf } from "../support/shell.js";

/** Packs the checkout once, and gives every check the tarball's path. */
export default async function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "kid-mock-pack-"));
  await outputOf("npm", ["pack", "--pack-destination", folder]);
  provide("tarball", join(folder, readdirSync(folder)[0]));
  return () => rmSync(folder, { recursive: true });
}
