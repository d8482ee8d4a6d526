import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ASP, GAME, KEYS, OTHER_GAME, ok, TEN_YEAR_OLD } from "../support/api.js";
import { temporaryFolder } from "../support/cli.js";
import { captureLog } from "../support/log.js";
import { crossProductChallenge, startMock } from "../support/mock.js";
import { rawCall } from "../support/raw-call.js";

const UNAUTHORIZED = { error: "UNAUTHORIZED", errorMessage: "Unauthorized" };
const KEY = KEYS[GAME];
const as = (authorization) => ({ authorization });

/** The cause of a call, which the journal and the answer's header must agree on. */
async function causeOf(kid, call) {
  const { headers } = await call;
  const { cause, warnings } = (await kid.control.requests.list()).at(-1);
  expect(headers.get?.("kid-mock-cause") ?? headers["kid-mock-cause"]?.[0]).toBe(cause);
  expect(warnings.filter(({ code }) => code !== "DEPRECATED")).toEqual([]);
  return cause;
}

test.each([
  [{}, "", "no Authorization header"],
  [{ "x-api-key": "wrong" }, "", "in the header x-api-key"],
  [{ token: KEY }, "", "in the header token"],
  [{}, `?key=${KEY}`, "in the query parameter key"],
  [as(""), "", "an empty key"],
  [as("Bearer "), "", "an empty key"],
  [as(KEY), "", 'does not start with "Bearer"'],
  [as(`Bearer${KEY}`), "", 'does not start with "Bearer"'],
  [as(`Basic ${KEY}`), "", 'starts with "Basic"'],
  [as("Bearer undefined"), "", '"Bearer undefined"'],
  [as("Bearer null"), "", '"Bearer null"'],
  [as("Bearer None"), "", '"Bearer None"'],
  [as("Bearer $KID_API_KEY"), "", "placeholder"],
  [as(`Bearer Bearer ${KEY}`), "", "twice"],
  [as(`Bearer "${KEY}"`), "", "quotes"],
  [as(`"Bearer ${KEY}"`), "", "quotes"],
  [as(`Bearer ${KEY} # test`), "", "whitespace"],
  [as(`Bearer ${KEY}\\n`), "", "line end"],
  [as(`Bearer ${KEY};`), "", "semicolon"],
  [as("Bearer game-secret"), "", "webhook secret of product 12345"],
  [as("Bearer kgp_test_game"), "", "publishable key"],
  [as("Bearer eyJa.b.c"), "", "no access token of this mock"],
  [as("Bearer kgs_test_wrong"), "", "unknown: no product has it, and the mock uses the built-in seed"],
])("%j %s keeps k-ID's 401, and its cause has: %s", async (headers, query, words) => {
  const kid = await startMock();
  const call = rawCall(`${kid.apiUrl}/session/get${query}`, "GET", headers);
  expect(await call).toMatchObject({ status: 401, body: UNAUTHORIZED });
  const cause = await causeOf(kid, call);
  expect(cause).toContain(words);
  expect(cause).not.toMatch(/kg[sp]_|game-secret/);
});

test("the log and the console give the cause, which names the seed file and not the key", async () => {
  const log = captureLog();
  const seed = join(temporaryFolder(), "studio.yaml");
  writeFileSync(seed, "organizations: []");
  const kid = await startMock({ seed, logLevel: "info" });
  const cause = await causeOf(kid, kid.as("a-real-secret").get("/session/get"));
  expect(cause).toContain(`the seed file ${seed}.`);
  expect(log).toEqual([`GET /api/v1/session/get 401: ${cause}`]);
  for (const path of ["/console", "/console/calls/1"])
    expect(await (await fetch(kid.url + path)).text()).toContain(cause);

  const guarded = await startMock({ seed, adminToken: "admin" });
  expect(await causeOf(guarded, guarded.as("wrong").get("/session/get"))).toContain(
    "the seed file studio.yaml.",
  );
});

test("expired tokens and revoked keys are told apart", async () => {
  const kid = await startMock();
  const issue = () => ok(kid.as(GAME).post("/auth/issue-token", { clientId: "a" }));
  const causeWith = (key) => causeOf(kid, kid.as(key).get("/session/get"));
  const old = await issue();
  await kid.control.clock.advance(86_400);
  expect(await causeWith(old.accessToken)).toBe("The access token has expired on the mock's clock.");
  const { accessToken, refreshToken } = await issue();
  expect(await causeOf(kid, kid.as(ASP).post("/auth/refresh-token", { refreshToken }))).toBe(
    "The refresh token belongs to product 12345 in test mode.",
  );
  await fetch(`${kid.url}/_mock/products/${GAME}/keys/${KEY}`, { method: "DELETE" });
  expect(await causeWith(accessToken)).toBe("The key that this access token was issued to has been revoked.");
  expect(await causeWith(KEY)).toMatch(/^The key was revoked\. It belongs to product 12345/);
});

test("a fault and a rate limit name themselves", async () => {
  const kid = await startMock({ rateLimits: true });
  const call = () => kid.as(GAME).get("/age-gate/get-requirements", { jurisdiction: "GB" });
  await kid.control.faults.create({ path: "/api/v1/age-gate/get-requirements", status: 401, times: 1 });
  expect(await causeOf(kid, call())).toBe("This is fault 1, which was set through /_mock/faults.");
  for (let count = 0; count < 10; count += 1) expect(await causeOf(kid, call())).toBeUndefined();
  expect(await causeOf(kid, call())).toMatch(
    /^Product 12345 made more than 10 calls in one second in test mode/,
  );
});

test("an id that is not found is told from one of another product or mode", async () => {
  const kid = await startMock();
  const { challengeId } = await crossProductChallenge(kid);
  const { kuid } = await kid.control.challenges.approve(challengeId);
  const belongs = "The challenge belongs to product 12345 in test mode, and the call ran as product";
  for (const [key, path, query, words] of [
    [ASP, "/challenge/get", { challengeId }, `${belongs} 99999 in test mode.`],
    ["kgs_live_game", "/challenge/get", { challengeId }, `${belongs} 12345 in live mode.`],
    [GAME, "/session/get", { sessionId: "undefined" }, 'No session has the id "undefined".'],
    [OTHER_GAME, "/session/get", { kuid }, "The player has no session in product 54321"],
    [GAME, "/age-verification/get-status", { id: "x" }, 'No verification has the id "x".'],
    [GAME, "/widget/get-status", { widgetId: "x" }, 'No widget has the id "x".'],
  ])
    expect(await causeOf(kid, kid.as(key).get(path, query))).toContain(words);
});

test("PROHIBITED and AGE_CONFLICT say which age and which setting counted", async () => {
  const kid = await startMock();
  const check = (product, fields) => kid.as(product).post("/age-gate/check", { ...TEN_YEAR_OLD, ...fields });
  const platformAgeSignal = { name: "xbox", category: "child" };
  const signalled = check(OTHER_GAME, { platformAgeSignal });
  expect(await ok(signalled)).toEqual({ status: "PROHIBITED" });
  expect(await causeOf(kid, signalled)).toMatch(
    /^The signal's ageLow of 0 counted, and is below the minimum age of product 54321/,
  );

  const { kuid } = await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);
  await kid.control.products.update(ASP, { minimumAge: 12 });
  await kid.control.products.update(GAME, { essentialProductId: ASP, ageConflictDetection: true });
  expect(await causeOf(kid, check(GAME, { age: 30, kuid }))).toBe(
    "The age of 10, from the birth date stored for the kuid, counted, and is below the minimum age of the essential product 99999, which is 12 there.",
  );
  await kid.control.products.update(GAME, {
    permissions: [{ name: "chat", essential: true, minimumAge: 16 }],
  });
  expect(await causeOf(kid, check(GAME, { age: 14 }))).toContain(
    "the essential permission chat of product 12345, which is 16",
  );
  await kid.control.products.update(GAME, {
    jurisdictions: { US: { permissions: { chat: { minimumAge: 17 } } } },
  });
  expect(await causeOf(kid, check(GAME, { age: 16 }))).toContain(
    "the essential permission chat of product 12345, which is 17",
  );
  expect(await causeOf(kid, check(GAME, { age: 30, platformAgeSignal }))).toMatch(
    /^The claimed age of 30 is in an older category than the signal's ageLow of 0/,
  );
});

test("whatever a test does after a wrong key, the control API names that call", async () => {
  const { control, as: apiAs } = await startMock();
  await apiAs("wrong").post("/age-gate/check", TEN_YEAR_OLD);
  const line = `Call 1 (POST /api/v1/age-gate/check) was answered 401. ${(await control.requests.list())[0].cause}`;
  expect(await control.deliveries.settle()).toEqual({ failures: [], refusedCalls: [line] });
  await expect(control.challenges.approve("undefined")).rejects.toThrow(line);
  await expect(control.deliveries.list({ waitFor: 1, timeoutMs: 0 })).rejects.toThrow(line);
  await expect(control.emails.list({ waitFor: 1, timeoutMs: 0 })).rejects.toThrow(line);

  await apiAs(GAME).post("/age-gate/check", TEN_YEAR_OLD);
  expect(await control.deliveries.settle()).toEqual({ failures: [] });
});
