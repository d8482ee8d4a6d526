import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { send } from "./calls.js";

const POLL_MS = 2;

/** A developer's own settings must not reach the mock that is measured. */
export const ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith("KID_MOCK_")),
);

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Spawns a server, times it to its first right answer, runs `work` against it, and kills it. */
export async function withServer(contender, work, extraArgs = []) {
  const { name, call } = contender;
  const port = await freePort();
  const [program, ...args] = contender.command(String(port));
  const spawnedAt = performance.now();
  const child = spawn(program, [...args, ...extraArgs], { env: ENV, stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(child, "exit");
  const kill = () => child.kill("SIGKILL");
  // An error in a callback ends this process without running the `finally` below.
  process.on("exit", kill);
  try {
    let answer = null;
    while (!answer) {
      const end = child.exitCode ?? child.signalCode;
      if (end !== null) throw new Error(`${name} ended with ${end} before it answered`);
      answer = await send(port, call.request).catch(() => setTimeout(POLL_MS, null));
    }
    const startMs = performance.now() - spawnedAt;
    if (!call.isRight(answer.body)) throw new Error(`${name} answered ${answer.status} ${answer.body}`);
    const residentMib = () => Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024;
    return await work({ ...contender, port, spawnedAt, startMs, residentMib });
  } finally {
    process.off("exit", kill);
    kill();
    await exited;
  }
}

/** The same for servers that must all be running at once. */
export function withServers([first, ...rest], work, running = []) {
  if (!first) return work(running);
  return withServer(first, (server) => withServers(rest, work, [...running, server]));
}
