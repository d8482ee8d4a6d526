import { expect, test } from "vitest";
import { readSettings, unknownVariables } from "../../src/cli/flags.js";
import { optionsSchema } from "../../src/schemas/options.js";
import { spawnCli } from "../support/cli.js";

const DEFAULTS = { port: 4543, logLevel: "info" };

/** Option, variable, text, value. */
const SETTINGS = [
  ["port", "KID_MOCK_PORT", "0", 0],
  ["host", "KID_MOCK_HOST", "::1", "::1"],
  ["publicUrl", "KID_MOCK_PUBLIC_URL", "https://kid.example", "https://kid.example"],
  ["trustProxy", "KID_MOCK_TRUST_PROXY", "1", true],
  ["db", "KID_MOCK_DB", "2030", "2030"],
  ["seed", "KID_MOCK_SEED", "seed.yaml", "seed.yaml"],
  ["webhookUrl", "KID_MOCK_WEBHOOK_URL", "http://localhost/hooks", "http://localhost/hooks"],
  ["now", "KID_MOCK_NOW", "2030-01-31", "2030-01-31"],
  ["randomSeed", "KID_MOCK_RANDOM_SEED", "-7", -7],
  ["rateLimits", "KID_MOCK_RATE_LIMITS", "1", true],
  ["strict", "KID_MOCK_STRICT", "TRUE", true],
  ["quirks", "KID_MOCK_QUIRKS", "nulls, duplicates", ["nulls", "duplicates"]],
  ["watch", "KID_MOCK_WATCH", "TRUE", true],
  ["adminToken", "KID_MOCK_ADMIN_TOKEN", "007", "007"],
  ["tlsCert", "KID_MOCK_TLS_CERT", "cert.pem", "cert.pem"],
  ["tlsKey", "KID_MOCK_TLS_KEY", "key.pem", "key.pem"],
  ["logLevel", "KID_MOCK_LOG_LEVEL", "warn\r", "warn"],
  ["webhookTimeoutMs", "KID_MOCK_WEBHOOK_TIMEOUT_MS", "250", 250],
  ["sandboxIdleMs", "KID_MOCK_SANDBOX_IDLE_MS", "500", 500],
];

test("every option of the library has a variable", () => {
  expect(SETTINGS.map(([name]) => name).sort()).toEqual(Object.keys(optionsSchema.shape).sort());
  const environment = Object.fromEntries(SETTINGS.map(([, variable, text]) => [variable, text]));
  expect(readSettings({}, { ...environment, KID_MOCK_JSON: "yes" }, DEFAULTS)).toEqual({
    options: Object.fromEntries(SETTINGS.map(([name, , , value]) => [name, value])),
    json: true,
  });
});

test("a flag beats its variable, even a bad one", () => {
  const environment = { KID_MOCK_PORT: "many", KID_MOCK_STRICT: "false" };
  expect(readSettings({ port: "81", strict: true }, environment, DEFAULTS).options).toMatchObject({
    port: 81,
    strict: true,
  });
});

test.each([
  { KID_MOCK_STRICT: "false", KID_MOCK_RATE_LIMITS: "0", KID_MOCK_JSON: "off" },
  { KID_MOCK_DB: "", KID_MOCK_PORT: " " },
  { KID_MOCK_PORT: "tcp://kid-mock.example:4543" },
])("%j leaves the defaults", (environment) => {
  expect(readSettings({}, environment, DEFAULTS)).toEqual({
    options: {
      ...DEFAULTS,
      rateLimits: false,
      trustProxy: false,
      strict: false,
      watch: false,
      webhookTimeoutMs: 10_000,
      sandboxIdleMs: 3_600_000,
    },
    json: false,
  });
});

test.each([
  [{ port: "http" }, {}, '--port: must be a number, not the string "http"'],
  [{}, { KID_MOCK_PORT: "65536" }, "KID_MOCK_PORT: must be at most 65535"],
  [{}, { KID_MOCK_STRICT: "maybe" }, 'KID_MOCK_STRICT: must be true or false, not "maybe"'],
  [{ webhookUrl: "localhost:3000" }, {}, "--webhook-url: must be an http:// or https:// URL"],
  [{ adminToken: "" }, {}, "--admin-token: its value is missing"],
  [{ db: "--strict" }, {}, "--db: its value is missing"],
  [{ db: "--port=0" }, {}, "--db: its value is missing"],
  [
    {},
    { KID_MOCK_DB: '"/data/state.db"' },
    'KID_MOCK_DB: the quote " has become part of its value; remove it',
  ],
  [{}, { KID_MOCK_DB: 'state.db"' }, 'KID_MOCK_DB: the quote " has become part of its value; remove it'],
  [
    {},
    { KID_MOCK_ADMIN_TOKEN: "'hush'" },
    "KID_MOCK_ADMIN_TOKEN: the quote ' has become part of its value; remove it",
  ],
  [{ seed: "'seed.yaml'" }, {}, "--seed: the quote ' has become part of its value; remove it"],
  [{ db: "~/state.db" }, {}, "--db: no shell has expanded ~ in its value; write the path out"],
  [
    {},
    { KID_MOCK_DB: "$HOME/state.db" },
    "KID_MOCK_DB: no shell has expanded $HOME in its value; write the path out",
  ],
  [{ db: "%TEMP%\\state.db" }, {}, "--db: no shell has expanded %TEMP% in its value; write the path out"],
])("%j with %j is refused under the name that was used", (flags, environment, message) => {
  expect(() => readSettings(flags, environment, DEFAULTS)).toThrow(expect.objectContaining({ message }));
});

test.each(["it's.db", "./~/state.db", "~state.db", "./'quoted'"])("%s is a file's name", (db) => {
  expect(readSettings({}, { KID_MOCK_DB: db }, DEFAULTS).options.db).toBe(db);
});

test.each([
  ["KID_MOCK_WEBHOK_URL", "KID_MOCK_WEBHOOK_URL"],
  ["KIDMOCK_PORT", "KID_MOCK_PORT"],
  ["kid_mock_strict", "KID_MOCK_STRICT"],
  ["KID_MOCK_ADMIN-TOKEN", "KID_MOCK_ADMIN_TOKEN"],
  ["KID_MOCK_SEED ", "KID_MOCK_SEED"],
])("the variable %j is reported, with %s", (name, nearest) => {
  expect(unknownVariables({ [name]: "hush" }, DEFAULTS)).toEqual([
    `the variable "${name}" is unknown, and is ignored. The nearest is ${nearest}.`,
  ]);
});

test("the variables of settings, of run, of Kubernetes and of other programs are not reported", () => {
  const environment = {
    ...Object.fromEntries(SETTINGS.map(([, variable, text]) => [variable, text])),
    KID_MOCK_URL: "http://localhost:1",
    KID_MOCK_API_URL: "http://localhost:1/api/v1",
    KID_MOCK_SERVICE_HOST: "kid-mock.example",
    KID_MOCK_SERVICE_PORT_HTTP: "4543",
    KID_MOCK_PORT_4543_TCP_PROTO: "tcp",
    KID_MOCK_STAGING_PORT: "tcp://kid-mock-staging.example:4543",
    KID_MOCK_UNSET: "",
    KID_API_KEY: "key",
  };
  expect(unknownVariables(environment, DEFAULTS)).toEqual([]);
});

test("an unknown variable gets a line on stderr, and the mock serves", async () => {
  expect(
    await spawnCli(["run", "true"], { env: { KID_MOCK_WEBHOK_URL: "http://localhost:1" } }).ended,
  ).toEqual({
    code: 0,
    signal: null,
    stdout: "",
    stderr:
      'kid-mock: the variable "KID_MOCK_WEBHOK_URL" is unknown, and is ignored. The nearest is KID_MOCK_WEBHOOK_URL.\n',
  });
});
