import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { temporaryFolder } from "../support/cli.js";
import { ROOT } from "../support/shell.js";

const TOOLS = join(ROOT, "node_modules/.cache/install-matrix");

/** The packages that the npm package `node` chooses from. Each has the program and its headers. */
const node = (version) => `node-${process.platform}-${process.arch}@${version}`;

/** Exact versions, so that a new release cannot turn CI red. */
const PACKAGES = {
  "Node 20.19": node("20.19.0"),
  "Node 22.13": node("22.13.1"),
  "Node 22.14": node("22.14.0"),
  "Node 22": node("22.24.0"),
  "Node 24": node("24.24.0"),
  "Node 26": node("26.15.1"),
  "npm 10": "npm@10.9.11",
  "npm 11": "npm@11.21.3",
  "npm 12": "npm@12.2.3",
  "pnpm 10": "pnpm@10.34.10",
  "pnpm 12": "pnpm@12.30.1",
  "Yarn 1": "yarn@1.22.22",
  "Yarn 4": "@yarnpkg/cli-dist@4.18.1",
};

/** What package managers and their shims call. Python and compilers are not among them. */
const BASIC_PROGRAMS = ["sh", "git", "sed", "dirname", "basename", "uname"];

const npm = (...args) => execFileSync("npm", args, { cwd: ROOT, encoding: "utf8", stdio: "pipe" }).trim();

/** The `node_modules` of one tool, which is installed on first use. */
function modulesOf(tool) {
  const prefix = join(TOOLS, PACKAGES[tool].replaceAll("/", "+"));
  if (!existsSync(join(prefix, "node_modules/.package-lock.json"))) {
    mkdirSync(prefix, { recursive: true });
    // pnpm 12's script puts its native program in place.
    writeFileSync(join(prefix, "package.json"), JSON.stringify({ allowScripts: { pnpm: true } }));
    npm("install", "--prefix", prefix, "--prefer-offline", PACKAGES[tool]);
  }
  return join(prefix, "node_modules");
}

function pathOf(program) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
}

/** The variables of a machine that has this Node and this package manager, and a compiler only if asked. */
export function machineWith(nodeVersion, manager, { compiler = false } = {}) {
  const bin = temporaryFolder();
  const nodeFolder = join(modulesOf(nodeVersion), `node-${process.platform}-${process.arch}`);
  symlinkSync(join(nodeFolder, "bin/node"), join(bin, "node"));
  const managerBin = join(modulesOf(manager), ".bin");
  for (const name of readdirSync(managerBin))
    symlinkSync(realpathSync(join(managerBin, name)), join(bin, name));
  for (const name of BASIC_PROGRAMS) symlinkSync(pathOf(name), join(bin, name));

  const registry = npm("config", "get", "registry");
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|KID_MOCK_|(CI|NODE|NODE_ENV|NODE_PATH|PYTHON|INIT_CWD)$)/.test(name),
  );
  return {
    ...Object.fromEntries(inherited),
    PATH: compiler ? bin + delimiter + process.env.PATH : bin,
    npm_config_registry: registry,
    npm_config_prefer_offline: "true",
    // So that node-gyp need not download headers. Unoptimised, SQLite compiles in seconds.
    npm_config_nodedir: nodeFolder,
    CFLAGS: "-O0",
    CXXFLAGS: "-O0",
    ...(manager === "Yarn 1" && { YARN_REGISTRY: registry, YARN_CACHE_FOLDER: temporaryFolder() }),
    ...(manager === "Yarn 4" && {
      YARN_NPM_REGISTRY_SERVER: registry.replace(/\/$/, ""),
      YARN_NODE_LINKER: "node-modules",
      YARN_ENABLE_TELEMETRY: "0",
    }),
  };
}
