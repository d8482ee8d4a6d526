import { expect, test, vi } from "vitest";
import { runCompare } from "../../src/cli/compare.js";
import { VERSION } from "../../src/cli/version.precomputed.js";
import { planOf } from "../../src/compare/plan.js";
import { GUESSES } from "../../src/rules/guess-table.js";
import { spawnCli } from "../support/cli.js";
import { startMock } from "../support/mock.js";
import { instantClock, KEY, probesNamed, REQUIREMENTS, seedWith, startStub } from "./support.js";

/** Runs the subcommand in this process. */
async function run(flags, { key = KEY, output = { stdout: "", stderr: "" }, ...options } = {}) {
  vi.stubEnv("KID_API_KEY", key);
  for (const name of ["stdout", "stderr"]) {
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      output[name] += text;
    });
  }
  const status = await runCompare(flags, { clock: instantClock(), ...options });
  return { status, ...output };
}

test.each([
  ["", /needs a test key in the variable KID_API_KEY/],
  ["kgs_live_abc", /is a live key/],
  ["kgs_test_kgs_live_abc", /is a live key/],
  ["abc123", /not known to be a test key/],
  ["kgp_test_abc", /not known to be a test key/],
  ["kgs_test_a\nb", /not known to be a test key/],
])("the key %j is refused before any request", async (key, message) => {
  const stub = await startStub((response) => response.end());
  await expect(run({ url: stub.apiUrl }, { key })).rejects.toThrow(message);
  expect(stub.requests).toEqual([]);
});

test.each([
  [{ url: undefined }, /has no default/],
  [{ url: KEY }, /must be an https:/],
  [{ url: "http://api.example.invalid/api/v1" }, /plain HTTP only to this machine/],
  [{ url: "http://127.0.0.1.example.invalid/api/v1" }, /plain HTTP only to this machine/],
  [{ url: "https://user:word@localhost/api/v1" }, /no credentials/],
  [{ url: `https://localhost/${KEY}/api/v1` }, /no credentials/],
  [{ url: "https://localhost/api/v1?a=b" }, /query/],
  [{ target: KEY }, /--target: must be a product's id/],
])("%j makes no plan, and is not repeated", (input, message) => {
  const plan = () => planOf({ url: "https://localhost/api/v1", key: KEY, ...input });
  expect(plan).toThrow(message);
  expect(plan).not.toThrow(KEY);
});

test("it says what it will create before its first request", async () => {
  const output = { stdout: "", stderr: "" };
  const said = [];
  const stub = await startStub((response) => {
    said.push(output.stderr);
    response.end(REQUIREMENTS);
  });
  expect((await run({ url: stub.apiUrl }, { output, probes: [] })).status).toBe(0);
  expect(said[0]).toMatch(/made-up players.* \d+ sessions, \d+ challenges.*No mail is sent/s);
});

test("a difference gives status 2, as a report or as JSON", async () => {
  const kid = await startMock({ seed: seedWith(), strict: true });
  const probes = probesNamed("number-as-text", "unknown-field", "unknown-target");
  expect(await run({ url: kid.apiUrl }, { probes })).toMatchObject({
    status: 2,
    stdout: `# kid-mock ${VERSION} compared with ${kid.url}

## Differs: unknown-field

- answer: the mock gives \`200\`, and the server \`400 INVALID_INPUT\`.
- Guess \`unknown-field\`: ${GUESSES["unknown-field"].summary}
- Remedy: Use \`--strict\`.

## Skipped

- unknown-target: It needs --target.

Of 3 probes: 1 same, 1 different, 1 skipped.
`,
  });

  const { status, stdout } = await run({ url: `${kid.apiUrl}/`, json: true }, { probes });
  const [accepted, refused] = [{ answer: "200" }, { answer: "400 INVALID_INPUT" }];
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toEqual({
    probes: [
      {
        id: "number-as-text",
        verdict: "same",
        expected: refused,
        got: refused,
        remedy: null,
        guesses: ["no-coercion"],
      },
      {
        id: "unknown-field",
        verdict: "differs",
        expected: accepted,
        got: refused,
        remedy: "Use `--strict`.",
        guesses: ["unknown-field"],
      },
      {
        id: "unknown-target",
        verdict: "skipped",
        expected: null,
        got: null,
        remedy: null,
        reason: "It needs --target.",
        guesses: ["target-header-checks"],
      },
    ],
  });
});

test("a run that stops early gives status 1, with its report", async () => {
  const stub = await startStub((response, _request, number) =>
    response.writeHead(number === 1 ? 200 : 504).end(REQUIREMENTS),
  );
  expect(await run({ url: stub.apiUrl }, { probes: probesNamed("bad-key") })).toEqual({
    status: 1,
    stdout: expect.stringContaining("The run failed"),
    stderr: expect.stringContaining("it answered 504"),
  });
});

test("nothing secret or harmful is printed, whatever the server echoes", async () => {
  const key = "kgs_test_onlyLettersInThisKey";
  const echoes = [
    key,
    key.toUpperCase(),
    "x_onlyLettersInThisKey",
    "QWERTY",
    "plainToken",
    "\u001b[2J",
    "a\u009bb",
    "eyJh.eyJi.c",
  ];
  const secrets = { digitalConsentAge: 13, otp: "QWERTY", accessToken: "plainToken", errorMessage: key };
  const fields = Object.fromEntries(
    echoes.map((echo, index) => [`field${index}`, { [echo]: 1, status: echo }]),
  );
  const body = JSON.stringify({ ...secrets, ...fields, approvedAgeCollectionMethods: echoes, civilAge: key });
  const stub = await startStub((response) => response.end(body));
  const probes = probesNamed("requirements", "jurisdiction-GB");
  const { stdout, stderr } = await run({ url: stub.apiUrl, json: true }, { key, probes });
  expect(JSON.parse(stdout).probes[0].got).toMatchObject({
    "body.field0.status": "(redacted)",
    "body.field5.status": "(other text)",
  });
  expect(stdout + stderr).not.toMatch(/onlyLetters|QWERTY|plainToken|eyJ|u001b|[^\n -~]/i);
});

test("the built command takes its flags, and ends with one message for a server that is not the API", async () => {
  const stub = await startStub((response) => response.end("<html></html>"));
  const { ended } = spawnCli(["compare", "--url", stub.apiUrl, "--target", "8", "--json"], {
    env: { KID_API_KEY: KEY },
  });
  expect(await ended).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(
      /for product 8\..*\nkid-mock: The server answered 200 with something other than JSON[^\n]*\n$/s,
    ),
  });
});
