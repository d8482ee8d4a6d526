import { once } from "node:events";
import { join } from "node:path";
import { expect, test } from "vitest";
import { QUIRKS } from "../../src/quirks/table.js";
import { QUIRK_NAMES } from "../../src/schemas/quirks.js";
import { CLI, spawnCli } from "../support/cli.js";

const tableOf = (stderr, count) =>
  stderr
    .trimEnd()
    .split("\n")
    .slice(-count)
    .map((line) => line.trim().replace(/ +/g, " "));
const neverApplied = (name) =>
  `${name} passed It never applied, so this proves nothing. It needs ${QUIRKS[name].needs}.`;

test("each quirk gets a run on fresh state, and a line that says how it went", async () => {
  const script = `
    curl -s "$KID_MOCK_URL/_mock/requests" | grep -q '"requests":\\[\\]' &&
    curl -s "$KID_MOCK_API_URL/session/get" | grep -q UNAUTHORIZED`;
  const { code, stderr } = await spawnCli(["run", "--each-quirk", "sh", "-c", script], {
    env: { no_proxy: "*" },
  }).ended;
  const lines = {
    "extra-fields": "extra-fields passed",
    "bare-errors": `bare-errors FAILED ${QUIRKS["bare-errors"].advice}`,
  };
  expect(tableOf(stderr, 10)).toEqual(QUIRK_NAMES.map((name) => lines[name] ?? neverApplied(name)));
  expect(stderr).not.toMatch(/Warning/);
  expect(code).toBe(1);
});

test("a mock that a worker starts takes part, although it is never closed and its process is killed", async () => {
  const worker = `
    require(${JSON.stringify(join(CLI, "../index.cjs"))}).startKidMock().then(async ({ apiUrl }) => {
      await fetch(apiUrl + "/session/get");
      process.kill(process.pid, "SIGKILL");
    });`;
  const main = "new (require('node:worker_threads').Worker)(process.argv[1], { eval: true })";
  const command = ["sh", "-c", '"$0" -e "$1" "$2"; true', process.execPath, main, worker];
  const env = { KID_MOCK_EACH_QUIRK: "true", KID_MOCK_QUIRKS: "nulls,bare-errors" };
  const { code, stderr } = await spawnCli(["run", "--", ...command], { env }).ended;
  expect([code, ...tableOf(stderr, 2)]).toEqual([0, neverApplied("nulls"), "bare-errors passed"]);
});

test("it fails if no quirk applied, and a plain run says which did not", async () => {
  const each = await spawnCli(["run", "--each-quirk", "--quirks", "nulls", "true"]).ended;
  expect(each).toMatchObject({ code: 1, stderr: expect.stringContaining("no quirk applied") });
  // The inner run must know the outer one's variable.
  const plain = await spawnCli(["run", "--quirks", "nulls", "--", process.execPath, CLI, "run", "true"])
    .ended;
  expect(plain).toMatchObject({
    code: 0,
    stderr: `kid-mock: the quirk nulls never applied. It needs ${QUIRKS.nulls.needs}.\n`,
  });
});

test("it stops at a first run that fails, at a signal, and at a database that would keep state", async () => {
  const failed = await spawnCli(["run", "--each-quirk", "sh", "-c", "echo ran; exit 7"]).ended;
  expect(failed).toMatchObject({
    code: 7,
    stdout: "ran\n",
    stderr: expect.stringContaining("fails with no quirk"),
  });

  const cli = spawnCli([
    "run",
    "--each-quirk",
    "sh",
    "-c",
    "trap 'exit 0' TERM; echo ran; while :; do sleep 0.05; done",
  ]);
  await once(cli.child.stdout, "data");
  expect(await cli.stop("SIGTERM")).toMatchObject({ code: 143, stdout: "ran\n" });

  const refused = await spawnCli(["run", "--each-quirk", "--db", "state.db", "echo", "ran"]).ended;
  expect(refused).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("takes no --db") });
});
