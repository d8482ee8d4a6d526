import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { isForegroundScript } from "../../src/cli/package-scripts.js";
import { CLI, serveCli, spawnCli, temporaryFolder } from "../support/cli.js";

/** Each call logs its path, so these fill the pipe of stderr and much more. */
async function logMegabytes(url, megabytes) {
  const path = `/api/v1/${"x".repeat(8000)}`;
  for (let call = 0; call < megabytes * 128; call += 1) await (await fetch(url + path)).text();
}

test("SIGTERM ends it, though nobody reads its log", async () => {
  const { child, url } = await serveCli();
  child.stderr.pause();
  await logMegabytes(url, 1);
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([0, null]);
  child.stderr.resume();
});

test("the log drops what a reader is too far behind for, and says so once it is read", async () => {
  const { child, output, url } = await serveCli();
  child.stderr.pause();
  await logMegabytes(url, 6);
  child.stderr.resume();
  const report = /"msg":"\d+ log lines were dropped, because stderr was not being read\."/;
  await vi.waitFor(() => expect(output.stderr.slice(-200)).toMatch(report), 60_000);
  expect(output.stderr.length).toBeLessThan(5 * 1024 * 1024);
});

test("under nohup, it outlives its terminal", async () => {
  const { child, url } = await serveCli([], { env: { _: "/usr/bin/nohup" } });
  child.kill("SIGHUP");
  expect((await fetch(`${url}/_mock/health`)).status).toBe(200);
});

test("run ends with its command, though nobody reads its log", async () => {
  const script = 'console.error("ready"); console.log("ready"); process.stdin.resume(); process.exitCode = 3';
  const { child, output } = spawnCli([
    "run",
    "--json",
    "--log-level",
    "info",
    process.execPath,
    "-e",
    script,
  ]);
  child.stderr.pause();
  await vi.waitFor(() => expect(output.stdout).toContain("ready"), 60_000);
  await logMegabytes(JSON.parse(output.stdout.split("\n")[0]).url, 1);
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([3, null]);
  child.stderr.resume();
});

/** Runs npm in a project that has the command installed, and resolves once the mock has said where it listens. */
async function serveThrough(program, args, start = "") {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(CLI, join(cwd, "node_modules/.bin/kid-mock"));
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ scripts: { start, mock: "kid-mock" } }));
  const db = join(cwd, "state.db");
  const env = { PATH: process.env.PATH, HOME: cwd, KID_MOCK_PORT: "0", KID_MOCK_JSON: "1", KID_MOCK_DB: db };
  // Detached, so that the process group holds whatever outlives npm.
  const npm = spawn(program, ["--silent", "--offline", ...args], { cwd, env, detached: true });
  const exited = once(npm, "exit");
  const closed = once(npm, "close");
  onTestFinished(async () => {
    if (!npm.stdout.closed) process.kill(-npm.pid, "SIGKILL");
    await closed;
  });
  const stderr = text(npm.stderr);
  const [line] = await once(createInterface(npm.stdout), "line");
  return { npm, exited, closed, stderr, db, url: JSON.parse(line).url };
}

test.each([
  ["npx kid-mock", "npx", ["kid-mock"], ""],
  ["npm start", "npm", ["start"], `true && node "${CLI}" 2>&1; true`],
  ["a script that runs another", "npm", ["start"], "npm run mock; true"],
  ["npx kid-mock run", "npx", ["kid-mock", "run", "--", "sleep", "600"], ""],
])("SIGTERM to %s ends the mock cleanly", async (_name, program, args, start) => {
  const { npm, closed, db, url } = await serveThrough(program, args, start);
  npm.kill("SIGTERM");
  await closed;
  await expect(fetch(url)).rejects.toThrow("fetch failed");
  expect(existsSync(`${db}-wal`)).toBe(false);
});

test.each(["kid-mock", "npm run mock"])("%s in the background outlives its script", async (command) => {
  const { npm, exited, url } = await serveThrough("npm", ["start"], `${command} & read line`);
  npm.stdin.end("\n");
  await exited;
  // Nothing marks that it has decided to stay, so this waits for several of its checks.
  await setTimeout(700);
  expect((await fetch(`${url}/_mock/health`)).status).toBe(200);
});

test.each([
  ["kid-mock", true],
  ['"kid-mock"', true],
  ["npm run build && PORT=1 ./node_modules/.bin/kid-mock > log 2>&1", true],
  ["kid-mock --webhook-url 'http://localhost/?a=1&b=2'", true],
  ["kid-mock &", false],
  ["(kid-mock >log 2>&1 &) && wait-on tcp:4543", false],
  ["nohup kid-mock", false],
  ["setsid -f kid-mock", false],
  ["sh -c 'kid-mock &'", false],
  ["./start-kid-mock.sh", false],
  ["vitest run", false],
  [undefined, false],
])("the script %j waits for the mock: %s", (script, expected) => {
  expect(isForegroundScript(script, "/app/node_modules/.bin/kid-mock")).toBe(expected);
});
