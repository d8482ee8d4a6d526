import { describe, expect, onTestFinished, test, vi } from "vitest";
import { warningSchema } from "../../../src/schemas/warning.js";
import { Clock } from "../../../src/world/clock.js";
import { ASP, GAME, KEYS, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { ADULT, consentedChild, newChallenge, newSession } from "../../support/consent-bodies.js";
import { NOW, reuseMock, startMock } from "../../support/mock.js";
import { rawCall } from "../../support/raw-call.js";
import { startReceiver } from "../../support/receiver.js";
import { expectInvalid } from "../../support/stored-rows.js";

const GUARDIAN_PATH = "/session/set-guardian-managed-permissions";

function checkFrom(kid, origin, bearer = KEYS[GAME]) {
  const headers = { authorization: `Bearer ${bearer}`, "content-type": "application/json", origin };
  return rawCall(`${kid.apiUrl}/age-gate/check`, "POST", headers, JSON.stringify(TEN_YEAR_OLD));
}

const deprecation = (path, instead) => `k-ID has deprecated ${path}. Use ${instead}.`;
const unknownField = (field, nearest) =>
  `${field} is not a field of this method, and was ignored. Remove it, or correct it: the nearest field is ${nearest}.`;

/** `[code, message, call]`. A call gets the mock, the game's client and the ids that `prepare` made. */
const REFUSED_WHEN_STRICT = [
  [
    "TARGET_HEADER_IGNORED",
    "Kid-Target-Product-Id works only on /age-gate/check, /challenge/send-email and /challenge/generate-otp, so this call ran as product 12345. Remove the header, or use the target's own key.",
    ({ kid, sessionId }) => kid.as(GAME, ASP).post("/session/delete", { sessionId }),
  ],
  [
    "UNKNOWN_FIELD",
    unknownField("dateofBirth", "dateOfBirth"),
    ({ game }) => game.post("/age-gate/check", { ...TEN_YEAR_OLD, dateofBirth: "2020" }),
  ],
  [
    "UNKNOWN_FIELD",
    unknownField("requestedPermissions[0].enabled", "name"),
    ({ game, sessionId }) =>
      game.post("/session/upgrade", {
        sessionId,
        requestedPermissions: [{ name: "voice-chat", enabled: true }],
      }),
  ],
  [
    "UNKNOWN_FIELD",
    unknownField("timeout", "challengeId"),
    ({ game, challengeId }) => game.get("/challenge/get", { challengeId, timeout: 5 }),
  ],
  [
    "UNKNOWN_FIELD",
    "The query (age) was ignored. This method takes its fields in the JSON body.",
    ({ game }) => game.post("/age-gate/check?age=30", TEN_YEAR_OLD),
  ],
  [
    "LOWER_CASE_JURISDICTION",
    'k-ID is not known to take "us-ca". Send US-CA, in upper case.',
    ({ game }) => game.post("/age-gate/check", { ...ADULT, jurisdiction: "us-ca" }),
  ],
  [
    "FIELD_ALIAS",
    "Only some of k-ID's examples call this parameter id. Use challengeId.",
    ({ game, challengeId }) => game.get("/challenge/get-status", { id: challengeId }),
  ],
  [
    "FIELD_ALIAS",
    "Only some of k-ID's examples call this parameter id. Use sessionId.",
    ({ game, sessionId }) => game.get("/session/get", { id: sessionId }),
  ],
  [
    "FIELD_ALIAS",
    "k-ID's clients do not send criteria.minimumAge. Use criteria.age.",
    ({ game }) =>
      game.post("/age-verification/perform-id-verification", {
        jurisdiction: "US",
        criteria: { minimumAge: 18 },
      }),
  ],
  [
    "PATH_ALIAS",
    `Only the index of k-ID's docs spells the path so. Use ${GUARDIAN_PATH}.`,
    ({ game, sessionId }) =>
      game.post("/session/set-guardian-managed-session-permissions", {
        sessionId,
        enabledPermissions: ["voice-chat"],
      }),
  ],
  [
    "CONNECT_ID_OUTSIDE_AUSTRALIA",
    "ConnectID is meant for Australia, not US. Use perform-access-age-verification there.",
    ({ game }) =>
      game.post("/age-verification/perform-connect-id-verification", {
        jurisdiction: "US",
        criteria: { age: 18 },
      }),
  ],
  [
    "NOT_GUARDIAN_MANAGED",
    'enabledPermissions: "voice-chat" is PLAYER, not guardian-managed, so it was ignored. Leave it out.',
    ({ game, adultId }) =>
      game.post(GUARDIAN_PATH, { sessionId: adultId, enabledPermissions: ["voice-chat"] }),
  ],
  [
    "KEY_IN_BROWSER",
    "An API key was sent from a web page, where anyone can read it. Call k-ID from your server.",
    ({ kid }) => checkFrom(kid, "https://game.example"),
  ],
];

const ALWAYS_SERVED = [
  [
    "DEPRECATED",
    deprecation("/challenge/await", "the Challenge.StateChange webhook or /challenge/get-status"),
    ({ game, challengeId }) => game.get("/challenge/await", { challengeId }),
  ],
  [
    "DEPRECATED",
    deprecation("/auth/issue-token", "the API key, from your server"),
    ({ game }) => game.post("/auth/issue-token", { clientId: "device" }),
  ],
  [
    "FAST_POLLING",
    "This challenge was polled less than 5 seconds ago. Wait 5 seconds, or use the webhook.",
    ({ game, challengeId }) => poll(game, challengeId).then(() => poll(game, challengeId)),
  ],
];

const poll = (api, challengeId) => api.get("/challenge/get-status", { challengeId });

/** Fast polling also looks at real time, which a slow machine must not move. */
function stopRealTime() {
  const now = vi.spyOn(Clock.prototype, "realNow").mockReturnValue(Date.now());
  onTestFinished(() => now.mockRestore());
  return now;
}

function warningIn({ headers }) {
  return new Headers(headers).get("kid-mock-warning");
}

async function prepare(options = {}) {
  const logged = [];
  const write = vi.spyOn(process.stderr, "write").mockImplementation((line) => logged.push(String(line)) > 0);
  onTestFinished(() => write.mockRestore());
  const kid = await reuseMock({ logLevel: "warn", ...options });
  const game = kid.as(GAME);
  const { sessionId, challengeId } = await consentedChild(kid);
  const adultId = (await newSession(game)).sessionId;
  return { kid, game, sessionId, challengeId, adultId, logged };
}

async function expectWarned(options, code, message, call) {
  stopRealTime();
  const prepared = await prepare(options);
  const answer = await call(prepared);
  expect([answer.status, warningIn(answer)]).toEqual([200, `${code}: ${message}`]);
  const request = (await prepared.kid.control.requests.list()).at(-1);
  expect(request.warnings).toEqual([{ code, message }]);
  expect(await prepared.kid.control.warnings.list()).toEqual([
    { id: 1, at: NOW, code, message, productId: GAME, requestId: request.id },
  ]);
  expect(prepared.logged).toEqual([
    expect.stringContaining(JSON.stringify(`${code}: ${message}`).slice(1, -1)),
  ]);
}

test.each([...REFUSED_WHEN_STRICT, ...ALWAYS_SERVED])(
  "%s is in the header, the log and the journal: %s",
  (code, message, call) => expectWarned({}, code, message, call),
);

test("a receiver that answers 204 earns a warning too, in the log and the journal", async () => {
  const { kid, sessionId, logged } = await prepare({ strict: true });
  const receiver = await startReceiver({ respond: (response) => response.writeHead(204).end() });
  await kid.control.products.update(GAME, { webhook: { url: receiver.url } });
  await kid.control.sessions.revoke(sessionId);
  // Moving the clock returns once the delivery has used its retries.
  await kid.control.clock.advance(15);
  const warning = {
    id: expect.any(Number),
    at: expect.any(String),
    code: "RECEIVER_NOT_200",
    message: expect.stringContaining("204"),
    productId: GAME,
    deliveryId: 2,
  };
  expect(await kid.control.warnings.list()).toEqual([warning, warning, warning]);
  expect(logged.filter((line) => line.includes("RECEIVER_NOT_200: "))).toHaveLength(3);
});

test("the cases here cover every code", () => {
  const covered = [...REFUSED_WHEN_STRICT, ...ALWAYS_SERVED, ["RECEIVER_NOT_200"]].map(([code]) => code);
  expect(new Set(covered)).toEqual(new Set(warningSchema.shape.code.options));
});

describe("--strict", () => {
  test.each(REFUSED_WHEN_STRICT)("refuses %s, and changes nothing: %s", async (code, message, call) => {
    const prepared = await prepare({ strict: true });
    await expectInvalid(prepared.kid, () => call(prepared), `Refused by --strict: ${message}`);
    expect(await prepared.kid.control.warnings.list()).toMatchObject([{ code, message }]);
  });

  test.each(ALWAYS_SERVED)("only warns of %s: %s", (code, message, call) =>
    expectWarned({ strict: true }, code, message, call),
  );

  test("a call that fails anyway keeps its own error", async () => {
    const { game } = await prepare({ strict: true });
    const answer = await game.get("/session/get", { id: "unknown" });
    expect(answer.body).toEqual({ error: "NOT_FOUND", errorMessage: "The session could not be found." });
    expect(warningIn(answer)).toMatch(/^FIELD_ALIAS: /);
  });

  test("a refusal draws no id, so the next call answers as if it had not happened", async () => {
    const [refusing, other] = [
      await prepare({ strict: true, randomSeed: 1 }),
      await prepare({ randomSeed: 1 }),
    ];
    expect((await refusing.game.post("/age-gate/check", { ...TEN_YEAR_OLD, extra: 1 })).status).toBe(400);
    expect((await newChallenge(refusing.game)).challengeId).toBe(
      (await newChallenge(other.game)).challengeId,
    );
  });
});

test("polls 5 seconds apart, on either clock, earn no warning", async () => {
  const realNow = stopRealTime();
  const { kid, game, challengeId } = await prepare();
  const isWarned = async () => warningIn(await poll(game, challengeId)) !== null;
  expect(await isWarned()).toBe(false);
  await kid.control.clock.advance(5);
  expect(await isWarned()).toBe(false);
  realNow.mockReturnValue(realNow() + 5_000);
  expect(await isWarned()).toBe(false);
  await kid.control.clock.advance(4.999);
  expect(await isWarned()).toBe(true);
});

test("a lower-case jurisdiction is stored in upper case", async () => {
  const { game } = await prepare();
  expect((await newSession(game, { ...ADULT, jurisdiction: "gb-sct" })).jurisdiction).toBe("GB-SCT");
});

test("a page of another origin can make the call and read the warning", async () => {
  const { kid } = await prepare();
  const preflight = await rawCall(`${kid.apiUrl}/age-gate/check`, "OPTIONS", {
    origin: "https://game.example",
    "access-control-request-headers": "authorization,content-type",
  });
  expect(preflight).toMatchObject({
    status: 204,
    headers: {
      "access-control-allow-origin": ["*"],
      "access-control-allow-headers": ["authorization,content-type"],
    },
  });
  expect((await checkFrom(kid, "https://game.example")).headers).toMatchObject({
    "access-control-allow-origin": ["*"],
    "access-control-expose-headers": ["Kid-Mock-Warning, Retry-After"],
  });
});

test("the mock's own pages, and an access token in any page, earn no warning", async () => {
  const { kid, game } = await prepare();
  const { accessToken } = await ok(game.post("/auth/issue-token", { clientId: "device" }));
  for (const answer of [
    await checkFrom(kid, kid.url),
    await checkFrom(kid, "https://game.example", accessToken),
  ]) {
    expect([answer.status, warningIn(answer)]).toEqual([200, null]);
  }
});

test("many odd fields give a bounded ASCII header, and cannot crowd out another warning", async () => {
  const { kid, game, adultId } = await prepare();
  const odd = Object.fromEntries(Array.from({ length: 500 }, (_, at) => [`${at}\r\n${"é☃".repeat(90)}`, 1]));
  const body = { sessionId: adultId, enabledPermissions: ["voice-chat"], ...odd };
  expect(warningIn(await game.post(GUARDIAN_PATH, body))).toMatch(/^[ -~]{1,8192}$/);
  expect((await kid.control.warnings.list()).map(({ code }) => code)).toEqual([
    ...Array(10).fill("UNKNOWN_FIELD"),
    "NOT_GUARDIAN_MANAGED",
  ]);
});

test("a poll that --strict refuses does not count as one", async () => {
  const kid = await startMock({ strict: true });
  const { challengeId } = (await ok(kid.as(GAME).post("/age-gate/check", TEN_YEAR_OLD))).challenge;
  const poll = async (query) => {
    const { status, headers } = await kid.as(GAME).get("/challenge/get-status", query);
    return [status, headers.get("kid-mock-warning")?.split(":")[0]];
  };
  expect(await poll({ id: challengeId })).toEqual([400, "FIELD_ALIAS"]);
  expect(await poll({ challengeId, odd: 1 })).toEqual([400, "UNKNOWN_FIELD"]);
  expect(await poll({ challengeId })).toEqual([200, undefined]);
  expect(await poll({ challengeId })).toEqual([200, "FAST_POLLING"]);
});
