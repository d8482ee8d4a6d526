import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { connectKidMock } from "../../src/index.js";
import { ASP, GAME, SECRETS } from "../support/api.js";
import { temporaryFolder } from "../support/cli.js";
import { crossProductChallenge } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";
import { ROOT } from "../support/shell.js";
import { snippetsOf } from "../support/snippets.js";
import { machineWith } from "./machine.js";

const NODES = ["Node 22", "Node 24", "Node 26"];
const NPMS = ["npm 11", "npm 12"];
const APPROVALS = 50;

const pairs = (nodes, managers) => nodes.flatMap((node) => managers.map((manager) => [node, manager]));

/** The line of the manual that starts so, with this checkout in place of its example path. */
function documented(start, page = "docs/library.md") {
  const lines = snippetsOf(page, "sh").flatMap((block) => block.split("\n"));
  return lines
    .find((line) => line.startsWith(start))
    .replace(/ +#.*/, "")
    .replace(/\/path\/to\/\S+\.tgz/, inject("tarball"))
    .replace("file:///path/to/kid-mock", pathToFileURL(ROOT).href);
}

/** An empty project on such a machine. */
function projectOn(node, manager, options = {}) {
  const cwd = temporaryFolder();
  const env = machineWith(node, manager, options);
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ name: "app", private: true }));
  const sh = async (command) => {
    try {
      return (await promisify(execFile)("sh", ["-ec", command], { cwd, env, maxBuffer: 2 ** 26 })).stdout;
    } catch (error) {
      throw new Error(`${error.message}\n${error.stdout}`);
    }
  };
  return { cwd, env, sh };
}

/** Serves through a package manager. `stop` sends SIGTERM to that alone, and waits for the mock to end too. */
async function serve({ cwd, env }, command, settings) {
  const child = spawn("sh", ["-c", command.replace(/^(.*&& )?/, "$1exec ")], {
    cwd,
    env: { ...env, KID_MOCK_PORT: "0", KID_MOCK_JSON: "true", ...settings },
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });
  const stderr = text(child.stderr);
  onTestFinished(() => void (child.stdout.closed || process.kill(-child.pid, "SIGKILL")));
  for await (const line of createInterface(child.stdout)) {
    if (!line.startsWith('{"url"')) continue;
    const { url } = JSON.parse(line);
    const stop = () => {
      child.stdout.resume();
      child.kill("SIGTERM");
      return once(child, "close", { signal: AbortSignal.timeout(60_000) });
    };
    return { url, control: connectKidMock(url), stop };
  }
  throw new Error(`${command} ended early: ${await stderr}`);
}

/** Approvals reach a receiver that checks signatures, and are still in the database after a restart. */
async function expectMainJob(project, command, restart = command) {
  const [account, game] = await Promise.all([ASP, GAME].map((id) => startReceiver({ secret: SECRETS[id] })));
  const settings = { KID_MOCK_DB: join(project.cwd, "state.db"), KID_MOCK_WEBHOOK_URL: game.url };
  const kid = await serve(project, command, settings);
  await kid.control.products.update(ASP, { webhook: { url: account.url } });
  for (let count = 0; count < APPROVALS; count += 1) {
    await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);
  }
  await kid.control.deliveries.list({ state: "delivered", waitFor: 2 * APPROVALS, timeoutMs: 60_000 });
  for (const receiver of [account, game]) {
    expect(receiver.requests.map(({ body }) => body.data.status)).toEqual(Array(APPROVALS).fill("PASS"));
  }
  await kid.stop();
  expect(existsSync(`${settings.KID_MOCK_DB}-wal`)).toBe(false);

  const again = await serve(project, restart, settings);
  expect(await again.control.deliveries.list({ state: "delivered" })).toHaveLength(2 * APPROVALS);
  await again.stop();
}

/** The command, and the library with the packages that it loads on demand. */
async function expectInstalled(project, command = "npx kid-mock") {
  await expectMainJob(project, command);
  cpSync(join(import.meta.dirname, "consumer"), project.cwd, { recursive: true });
  expect(JSON.parse(await project.sh("node in-process.mjs")).events).toEqual([
    [ASP, "PASS"],
    [GAME, "PASS"],
  ]);
}

async function expectTarball(node, manager, options = {}) {
  const project = projectOn(node, manager, options);
  const tool = manager.split(" ")[0].toLowerCase();
  await project.sh(documented(tool === "npm" ? "npm install --save-dev /" : `${tool} add`));
  await expectInstalled(project, tool === "npm" ? "npx kid-mock" : `${tool} kid-mock`);
  return project;
}

/** The commands that a message gives between backticks. */
const commandsIn = (message) => [...message.matchAll(/`(npm .*?)`/g)].map(([, command]) => command);

// The tools are taken as Linux binaries, and the commands are a POSIX shell's.
const isLinux = process.platform === "linux";

describe.runIf(isLinux)("the two ends of the table", () => {
  test("the tarball on Node 20.19 under npm 11", () =>
    expectTarball("Node 20.19", "npm 11", { compiler: true }));
  test("the tarball on Node 26 under npm 12", () => expectTarball("Node 26", "npm 12"));
});

describe.runIf(isLinux && import.meta.env.MODE === "matrix")("the rest of the table", () => {
  test.each([
    ...pairs(NODES, [...NPMS, "pnpm 10", "Yarn 1", "Yarn 4"]).filter(
      (pair) => `${pair}` !== "Node 26,npm 12",
    ),
    ["Node 22.14", "npm 10"],
  ])("the tarball on %s under %s", async (node, manager) => {
    const project = await expectTarball(node, manager);
    if (!manager.startsWith("npm")) return;
    await project.sh("npm ci");
    await project.sh("npx kid-mock run -- node -v");
  });

  test("the tarball on Node 24 under pnpm 12", async () => {
    const project = projectOn("Node 24", "pnpm 12");
    await project.sh(documented("pnpm add --save-dev --allow-build"));
    await expectInstalled(project, "pnpm kid-mock");
  });

  test.each(pairs(["Node 24"], NPMS))("npx on %s under %s", (node, manager) =>
    expectMainJob(projectOn(node, manager), documented("npx ")),
  );

  test.each(pairs(["Node 24"], NPMS))("the last commit's git URL on %s under %s", async (node, manager) => {
    const project = projectOn(node, manager);
    await project.sh(documented("npm install --save-dev --allow-git"));
    await expectInstalled(project);
  });

  test.each([...pairs(NODES, NPMS), ["Node 22", "npm 10"]])(
    "a clone of the last commit on %s under %s",
    async (node, manager) => {
      const project = projectOn(node, manager);
      await project.sh(`git clone --quiet '${ROOT}' clone`);
      const clone = { ...project, cwd: join(project.cwd, "clone") };
      await expectMainJob(clone, documented("npm ci", "README.md"), "npm start");
    },
  );

  test("on Node 22.13 without a binary, the message's remedy works", async () => {
    const project = projectOn("Node 22.13", "npm 10", { compiler: true });
    await project.sh(`npm install --ignore-scripts '${inject("tarball")}'`);
    const message = await project.sh("! node_modules/.bin/kid-mock 2>&1");
    expect(message).toMatch(/^kid-mock: SQLite has no binary for Node 22\.13\.1 .*\n$/);
    for (const command of commandsIn(message)) await project.sh(command);
    await expectInstalled(project);
  });

  test("on a system that no included binary fits, the message's remedy works", async () => {
    const project = projectOn("Node 24", "npm 12", { compiler: true });
    const removeBinaries = (folder) =>
      rmSync(join(project.cwd, "node_modules", folder, "prebuilds"), { recursive: true, force: true });
    await project.sh(documented("npm install --save-dev /"));
    removeBinaries("kid-mock/dist/better-sqlite3");
    const message = await project.sh("! node_modules/.bin/kid-mock 2>&1");
    expect(message).toMatch(/^kid-mock: SQLite has no binary for this linux-\w+ system .*\n$/);
    for (const command of commandsIn(message)) await project.sh(command);
    removeBinaries("better-sqlite3");
    await expectInstalled(project);
  });
});
