import { rmSync } from "node:fs";
import { buildBundles } from "./build/bundles.js";
import { writeCodeCache } from "./build/code-cache.js";
import { writeLicences } from "./build/licences.js";
import { copySqlite } from "./build/sqlite.js";
import { copySwaggerUi } from "./build/swagger-ui.js";

rmSync("dist", { recursive: true, force: true });
await copySqlite();
const bundledFiles = await buildBundles();
await writeCodeCache();
copySwaggerUi();
writeLicences(bundledFiles);
// Loading the compiler takes longer than all of the above, and tests need no declarations.
if (!process.argv.includes("--no-types")) (await import("./build/declarations.js")).writeDeclarations();
