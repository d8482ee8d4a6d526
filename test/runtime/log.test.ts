import { expect, onTestFinished, test, vi } from "vitest";
import { createLog } from "../../src/runtime/log.js";
import { ASP, apiAt, GAME, KEYS, ok, SECRETS, TEN_YEAR_OLD } from "../support/api.js";
import { serveCli } from "../support/cli.js";
import { send } from "../support/control.js";
import { answering } from "../support/deliveries.js";
import { crossProductChallenge } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

async function logOf(cli) {
  const { stdout, stderr } = await cli.stop("SIGTERM");
  expect(stdout.trim().split("\n")).toHaveLength(1);
  return stderr
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

test("off a terminal, each call, warning and attempt is one JSON line on stderr", async () => {
  const receiver = await startReceiver({ respond: answering(500) });
  const cli = await serveCli(["--webhook-url", receiver.url]);
  await cli.control.faults.create({ webhook: "delay", productId: ASP, delayMs: 300_000 });
  await cli.control.challenges.deny((await crossProductChallenge(cli)).challengeId);
  await cli.control.clock.advance(1);
  receiver.respond = undefined;
  await cli.control.deliveries.replay(2);
  const sandbox = await cli.control.sandboxes.create();
  await apiAt(sandbox.url, KEYS[GAME]).post("/age-gate/check", { jurisdiction: "us", age: 30 });

  const time = expect.any(Number);
  const call = { level: 30, time, method: "POST", path: "/api/v1/age-gate/check", status: 200 };
  expect(await logOf(cli)).toEqual([
    {
      ...call,
      productId: ASP,
      targetProductId: GAME,
      msg: "POST /api/v1/age-gate/check 200 as 99999 for 12345",
    },
    {
      level: 40,
      time,
      deliveryId: 2,
      productId: GAME,
      msg: expect.stringMatching(
        /^Challenge\.StateChange to 12345 failed\. The receiver answered 500\. It was signed /,
      ),
    },
    { level: 30, time, deliveryId: 2, productId: GAME, msg: "Challenge.StateChange delivered to 12345" },
    { ...call, sandbox: sandbox.id, productId: GAME, msg: "POST /api/v1/age-gate/check 200 as 12345" },
    {
      level: 40,
      time,
      sandbox: sandbox.id,
      code: "LOWER_CASE_JURISDICTION",
      productId: GAME,
      requestId: 1,
      msg: expect.stringMatching(/^LOWER_CASE_JURISDICTION: /),
    },
  ]);
});

test("--log-level warn leaves out what went well", async () => {
  const cli = await serveCli(["--log-level", "warn"]);
  await crossProductChallenge(cli);
  await crossProductChallenge(cli, GAME, { ...TEN_YEAR_OLD, extra: 1 });
  expect((await logOf(cli)).map(({ code }) => code)).toEqual(["UNKNOWN_FIELD"]);
});

test("no key, secret or token reaches the log", async () => {
  const receiver = await startReceiver({ respond: answering(401) });
  const webhookUrl = `${receiver.url.replace("//", "//user:url-password@")}?token=url-token`;
  const cli = await serveCli([
    "--log-level",
    "trace",
    "--admin-token",
    "admin-sesame",
    "--webhook-url",
    webhookUrl,
  ]);
  await cli.control.products.keys.create(GAME, { key: "plain-custom-key" });
  const game = apiAt(cli.url, "plain-custom-key");
  const { accessToken } = await ok(game.post("/auth/issue-token", { clientId: "test" }));
  await cli.control.products.testWebhook(GAME);
  const credentials = [
    KEYS[GAME],
    "kgs_live_unknown",
    "plain-custom-key",
    SECRETS[GAME],
    "admin-sesame",
    accessToken,
  ];
  for (const credential of credentials) {
    await apiAt(cli.url, credential).get("/session/get", { key: credential });
    await game.post("/age-gate/check", { ...TEN_YEAR_OLD, key: credential });
  }
  for (const stray of credentials) {
    await send(`${cli.apiUrl}/${stray}`);
    await game.post("/age-gate/check", { ...TEN_YEAR_OLD, [stray]: 1 });
  }

  const text = JSON.stringify(await logOf(cli));
  expect(text).toContain("GET /api/v1/kgs_test_[redacted] 404");
  expect(text).toContain("GET /api/v1/[redacted] 404");
  expect(text).toContain("GET /api/v1/[token] 404");
  const inClear = [...credentials, "url-password", "url-token"].filter((credential) =>
    text.includes(credential),
  );
  expect(inClear).toEqual([]);
});

test("on a terminal a line is readable, coloured by level, and cannot carry a caller's control characters", () => {
  const lines = [];
  const { isTTY } = process.stderr;
  const write = vi.spyOn(process.stderr, "write").mockImplementation((line) => lines.push(line));
  process.stderr.isTTY = true;
  onTestFinished(() => {
    process.stderr.isTTY = isTTY;
    write.mockRestore();
    vi.unstubAllEnvs();
  });
  const log = createLog("info");
  vi.stubEnv("NO_COLOR", "");
  log.child({ sandbox: "abc" }).info("GET /\u001b[2J\nkgs_test_game");
  log.warn("careful");
  vi.stubEnv("NO_COLOR", "1");
  log.warn("plain");

  expect(lines.map((line) => line.replace(/^\d\d:\d\d:\d\d /, "<time> "))).toEqual([
    "<time> [abc] GET /\\u001b[2J\\u000akgs_test_[redacted]\n",
    "<time> \u001b[33mcareful\u001b[0m\n",
    "<time> plain\n",
  ]);
});
