import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { spawnCli, temporaryFolder } from "../support/cli.js";
import { seedFile } from "../support/seed-files.js";

const node = (script, ...args) => [
  "--",
  process.execPath,
  "--input-type=module",
  "-e",
  script,
  "--",
  ...args,
];

test("the command gets the mock's addresses and token, its own words, and the whole of stdin and stdout", async () => {
  const script = `
    const { KID_MOCK_URL: url, KID_MOCK_API_URL: apiUrl, KID_MOCK_ADMIN_TOKEN: token } = process.env;
    const clock = await fetch(url + "/_mock/clock", { headers: { authorization: "Bearer " + token } });
    const input = String(await process.stdin.toArray());
    console.log(JSON.stringify([apiUrl.replace(url, ""), await clock.json(), process.argv.slice(1), input]));`;
  const words = ["--port", "two words", "$HOME", ""];
  const cli = spawnCli(["--admin-token", "t", "run", "--now", "2030-01-31", ...node(script, ...words)]);
  cli.child.stdin.end("typed");
  const { stdout, ...rest } = await cli.ended;
  expect(rest).toEqual({ code: 0, signal: null, stderr: "" });
  expect(JSON.parse(stdout)).toEqual([
    "/api/v1",
    { now: "2030-01-31T00:00:00.000Z", frozen: true },
    words,
    "typed",
  ]);
});

test("the -- may be left out, and --json goes before the command's output", async () => {
  const { code, stdout } = await spawnCli(["run", "--json", "sh", "-c", "echo $KID_MOCK_URL"]).ended;
  const [line, echoed] = stdout.split("\n");
  expect({ code, echoed }).toEqual({ code: 0, echoed: JSON.parse(line).url });
  expect(JSON.parse(line).port).not.toBe(4543);
});

test.each([
  ["exit 7", 7],
  ["kill -KILL $$", 137],
])("after `%s` the status is %i", async (script, code) => {
  expect(await spawnCli(["run", "--", "sh", "-c", script]).ended).toMatchObject({ code, stderr: "" });
});

test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
  "%s reaches the command, whose clean-up can still call the mock",
  async (signal) => {
    const script = `
    process.on("${signal}", async () => process.exit((await fetch(process.env.KID_MOCK_URL + "/_mock/health")).status));
    setTimeout(() => {}, 120_000);
    console.log("ready");`;
    const cli = spawnCli(["run", ...node(script)]);
    await once(cli.child.stdout, "data");
    expect(await cli.stop(signal)).toMatchObject({ code: 200, stderr: "" });
  },
);

test("a command that is missing, unknown or not executable gets one message", async () => {
  const file = seedFile("");
  const outcomes = [];
  for (const words of [[], ["--", "no-such-command"], ["--", file]]) {
    const { code, stderr } = await spawnCli(["run", ...words]).ended;
    outcomes.push([code, stderr]);
  }
  expect(outcomes).toEqual([
    [1, "kid-mock: run needs a command, as in: kid-mock run -- npm test\n"],
    [127, 'kid-mock: Cannot run "no-such-command": there is no such command.\n'],
    [126, expect.stringMatching(/^kid-mock: Cannot run ".*": permission is denied\.\n$/)],
  ]);
});

test("the command does not run if the mock cannot start", async () => {
  const cwd = temporaryFolder();
  const { code } = await spawnCli(["run", "--seed", "gone.yaml", "--", "touch", "ran"], { cwd }).ended;
  expect([code, existsSync(join(cwd, "ran"))]).toEqual([1, false]);
});

test("a command that fails after calls with a wrong key is told the cause, and one that passes is not", async () => {
  const call = 'curl -s -o /dev/null -H "Authorization: Bearer undefined" "$KID_MOCK_API_URL/session/get"';
  const ending = (status) => spawnCli(["run", "--", "sh", "-c", `${call}; exit ${status}`]).ended;
  expect(await ending(0)).toMatchObject({ code: 0, stderr: "" });
  expect(await ending(1)).toMatchObject({
    code: 1,
    stderr: `kid-mock: the command failed, and its last calls were refused:
  Call 1 (GET /api/v1/session/get) was answered 401. The Authorization header is "Bearer undefined". The variable that holds the key is not set.
`,
  });
});
