import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { RUN_VARIABLE, RunHost } from "../../src/runtime/run-channel.js";
import { QUIRK_NAMES } from "../../src/schemas/quirks.js";
import { ASP } from "../support/api.js";
import { startMock } from "../support/mock.js";
import { outputOf, paste, ROOT } from "../support/shell.js";
import { curlSnippetsOf } from "../support/snippets.js";

const EXAMPLE = "examples/account-service";

test("the example's own tests pass with no quirk, with each alone and with all", async () => {
  const hosts = [[], ...QUIRK_NAMES.map((name) => [name]), ["all"]].map((quirks) => new RunHost(quirks));
  onTestFinished(() => hosts.map((host) => host.close()));
  // One process for all twelve rounds. Each begins with a test that points the mocks to its run.
  const script = `
    import { test } from "node:test";
    for (const [round, file] of ${JSON.stringify(hosts.map(({ file }) => file))}.entries()) {
      test("round " + round, () => void (process.env.${RUN_VARIABLE} = file));
      await import("./${EXAMPLE}/service.test.ts?" + round);
    }`;
  const args = ["--import", "tsx", "--test-reporter=tap", "--input-type=module", "-e", script];
  expect(await outputOf(process.execPath, args)).toMatch(/^# pass 120\n# fail 0$/m);

  const applying = (names) => names.filter((name) => name !== "late-session");
  expect(hosts.map((host) => host.close().quirk)).toEqual(
    hosts.map(({ quirks }) => new Set(applying(quirks))),
  );
});

test("the example runs as its README says", async () => {
  const kid = await startMock({ seed: join(ROOT, EXAMPLE, "seed.yaml") });
  const service = spawn(process.execPath, ["--import", "tsx", `${EXAMPLE}/main.ts`], {
    cwd: ROOT,
    env: { ...process.env, PORT: "0", KID_API_URL: kid.apiUrl },
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => service.kill());
  const [url] = /http:\S+/.exec(String(await once(service.stdout, "data")));
  await kid.control.products.update(ASP, { webhook: { url: `${url}/webhooks` } });
  const [ask, look] = curlSnippetsOf(`${EXAMPLE}/README.md`, "http://localhost:3000", url);

  const { challengeId, state } = JSON.parse(await paste(ask));
  expect(state).toBe("waiting");
  const { sessionId } = await kid.control.challenges.approve(challengeId);
  await kid.control.deliveries.list({ state: "delivered", waitFor: 1, timeoutMs: 60_000 });
  expect(JSON.parse(await paste(look))).toEqual({ state: "allowed", sessionId });
});
