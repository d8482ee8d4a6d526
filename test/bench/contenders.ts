import { join } from "node:path";
import { CHECK } from "./calls.js";

export const ROOT = join(import.meta.dirname, "../..");

export const programFile = (name) => join(import.meta.dirname, "programs", name);

/** A contender has a name, the command that serves on a port, and the call that it is measured with. */
export const KID_MOCK = {
  name: "kid-mock",
  command: (port) => [process.execPath, join(ROOT, "dist/cli.cjs"), "--log-level", "warn", "--port", port],
  call: CHECK,
};

/** As under a Node other than the one that built it: any change of V8's flags makes it refuse the code cache. */
export const KID_MOCK_UNCACHED = {
  name: "kid-mock without its code cache",
  command: (port) => KID_MOCK.command(port).toSpliced(1, 0, "--stack-trace-limit=11"),
  call: CHECK,
};

export const BARE_FASTIFY = {
  name: "Bare Fastify",
  command: (port) => [process.execPath, programFile("bare-fastify.cjs"), "--port", port],
  call: CHECK,
};

export const BARE_HTTP = {
  name: "Bare node:http",
  command: (port) => [process.execPath, programFile("bare-http.cjs"), "--port", port],
  call: CHECK,
};
