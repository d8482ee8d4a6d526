import { once } from "node:events";
import { Agent, request } from "node:http";
import { json } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { ASP, GAME, KEYS, ok, TEN_YEAR_OLD } from "./support/api.js";
import { invalid, refusal, send, unknown } from "./support/control.js";
import { crossProductChallenge, startMock } from "./support/mock.js";
import { APPROVAL, stateOf } from "./support/parent-pages.js";
import { startReceiver } from "./support/receiver.js";

const CHECK = "/api/v1/age-gate/check";
const VERIFY = "/api/v1/age-verification/perform-id-verification";
const VERIFICATION = { jurisdiction: "US-CA", criteria: { age: 18 } };
const JSON_TYPE = { "content-type": "application/json" };
const FORM_TYPE = { "content-type": "application/x-www-form-urlencoded" };
const withKey = (key) => ({ ...JSON_TYPE, authorization: `Bearer ${key}` });

describe("the answer is written before the webhook", () => {
  const decide = (id) => [
    "/api/v1/test/set-challenge-status",
    withKey(KEYS[GAME]),
    JSON.stringify({ challengeId: id, status: "FAIL", ...TEN_YEAR_OLD }),
  ];
  const form = (path, fields = {}) => [path, FORM_TYPE, `${new URLSearchParams(fields)}`];

  test.for([
    ["the API", ({ challengeId }) => decide(challengeId)],
    ["a delayed call", ({ challengeId }) => decide(challengeId), { delayMs: 1 }],
    ["the control API", ({ challengeId }) => [`/_mock/challenges/${challengeId}/deny`, JSON_TYPE, "{}"]],
    ["a page", ({ oneTimePassword }) => form(`/authorize?otp=${oneTimePassword}`, APPROVAL)],
    ["the console", ({ challengeId }) => form(`/console/challenges/${challengeId}/deny`)],
    [
      "the guide",
      ({ challengeId }) =>
        form(`/console/guide/approve?challenge=${challengeId}`, { challenge: challengeId }),
    ],
  ])("by %s, and by a call that awaits the decision", async ([, callFor, fault]) => {
    const order = [];
    const receiver = await startReceiver();
    receiver.respond = (response) => {
      order.push("webhook");
      response.end();
    };
    const kid = await startMock({ webhookUrl: receiver.url });
    if (fault) await kid.control.faults.create({ path: decide("")[0], ...fault });
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const start = (method, path, headers) =>
      request(kid.url + path, { method, headers, agent }, (response) => {
        order.push(response.resume().statusCode < 400 ? "answer" : response.statusCode);
      });

    // From the second round on the connections are open, so a webhook loses no time in connecting.
    for (let round = 1; round <= 5; round++) {
      const challenge = await crossProductChallenge(kid);
      const awaiting = `/api/v1/challenge/await?challengeId=${challenge.challengeId}&timeout=30`;
      await once(start("GET", awaiting, withKey(KEYS[GAME])).end(), "finish");
      await kid.control.health();
      const [path, headers, body] = callFor(challenge);
      start("POST", path, headers).end(body);
      await kid.control.deliveries.list({ state: "delivered", waitFor: 2 * round });
      expect(order.splice(0)).toEqual(["answer", "answer", "webhook", "webhook"]);
    }
  });
});

describe("a call whose body comes late meets the state of that moment", () => {
  /** Sends the headers, lets `meanwhile` run once the mock has read them, and then sends the body. */
  async function postLate(url, headers, body, meanwhile) {
    const call = request(url, {
      method: "POST",
      headers: { ...headers, expect: "100-continue" },
      agent: false,
    });
    await once(call, "continue");
    await meanwhile();
    const [response] = await once(call.end(JSON.stringify(body)), "response");
    return { status: response.statusCode, body: await json(response).catch(() => undefined) };
  }

  test.for([
    ["a reset", (control) => control.reset()],
    ["a restore", (control, { snapshot }) => control.snapshot.restore(snapshot)],
    ["the deletion of its product", (control, { id }) => control.products.delete(id)],
    ["its revocation", (control, { id }) => control.products.keys.delete(id, "kgs_test_late")],
  ])("a key that %s has removed is refused", async ([, remove]) => {
    const { url, control } = await startMock();
    const snapshot = await control.snapshot.save();
    const { id } = await control.products.create({
      organizationId: 1,
      name: "Late",
      apiKeys: ["kgs_test_late"],
    });
    const meanwhile = () => remove(control, { id, snapshot });
    expect(await postLate(url + VERIFY, withKey("kgs_test_late"), VERIFICATION, meanwhile)).toEqual(
      refusal(401, "UNAUTHORIZED", "Unauthorized"),
    );
    expect(await control.verifications.list()).toEqual([]);
    await control.snapshot.restore(await control.snapshot.save());
  });

  test("a target that is gone is refused", async () => {
    const { url, control } = await startMock();
    const { id } = await control.products.create({ organizationId: 1, name: "Late" });
    const headers = { ...withKey(KEYS[ASP]), "kid-target-product-id": id };
    expect(await postLate(url + CHECK, headers, TEN_YEAR_OLD, () => control.products.delete(id))).toEqual(
      invalid("Kid-Target-Product-Id: your organization has no such product"),
    );
  });

  test("a changed setting applies", async () => {
    const { url, control } = await startMock();
    const meanwhile = () => control.products.update(GAME, { minimumAge: 13 });
    const { body } = await postLate(url + CHECK, withKey(KEYS[GAME]), TEN_YEAR_OLD, meanwhile);
    expect(body).toEqual({ status: "PROHIBITED" });
  });

  test("after a reset it meets no old fault, and is journalled and counted with the new data", async () => {
    const kid = await startMock({ rateLimits: true });
    await kid.control.faults.create({ path: CHECK, status: 500 });
    const late = await postLate(kid.url + CHECK, withKey(KEYS[GAME]), TEN_YEAR_OLD, () =>
      kid.control.reset(),
    );
    expect(late.status).toBe(200);
    for (let count = 0; count < 10; count++) await kid.as(GAME).post("/age-gate/check", TEN_YEAR_OLD);
    expect((await kid.control.requests.list()).map(({ status }) => status)).toEqual([
      ...Array(10).fill(200),
      429,
    ]);
  });

  test.for([
    [CHECK, TEN_YEAR_OLD],
    ["/_mock/faults", { webhook: "drop" }],
    ["/_mock/sandboxes", {}],
  ])("%s in a sandbox that is gone is refused", async ([path, body]) => {
    const { control } = await startMock();
    const { id, url } = await control.sandboxes.create();
    expect(await postLate(url + path, withKey(KEYS[GAME]), body, () => control.sandboxes.delete(id))).toEqual(
      unknown("The mock or sandbox was stopped during this request"),
    );
  });
});

test("HEAD gets the status of GET and changes nothing, except on k-ID's API, which is not known to take it", async () => {
  const kid = await startMock();
  const game = kid.as(GAME);
  const links = [
    await crossProductChallenge(kid),
    await ok(game.post("/age-verification/perform-id-verification", VERIFICATION)),
    await ok(game.post("/widget/generate-e2e-url", TEN_YEAR_OLD)),
  ].map(({ url }) => url);
  const paths = ["/", "/console/challenges", "/family", "/docs", "/openapi.json", "/_mock/clock"];
  const before = [await stateOf(kid), await kid.control.verifications.list()];
  for (const url of [...links, ...paths.map((path) => kid.url + path)])
    expect(await send(url, { method: "HEAD" }), url).toEqual({ status: 200 });
  expect([await stateOf(kid), await kid.control.verifications.list()]).toEqual(before);

  const head = (path) => send(kid.url + path, { method: "HEAD", headers: withKey(KEYS[GAME]) });
  expect(await head("/authorize?otp=NOSUCH")).toEqual({ status: 404 });
  expect(await head("/api/v1/age-gate/get-requirements?jurisdiction=US")).toEqual({ status: 404 });
});

test.each(["POST", "OPTIONS"])("%s / is the console's 404, and is not journalled", async (method) => {
  const kid = await startMock();
  const { status, headers } = await fetch(kid.url, { method });
  expect([status, headers.get("content-type")]).toEqual([404, "text/html; charset=utf-8"]);
  expect(await kid.control.requests.list()).toEqual([]);
});

test("two mocks of one process share no data, token or sign-in", async () => {
  const [first, second] = [await startMock({ adminToken: "one" }), await startMock({ adminToken: "two" })];
  await crossProductChallenge(first);
  expect(await second.control.challenges.list()).toEqual([]);
  expect((await send(`${second.url}/_mock/clock`, { headers: withKey("one") })).status).toBe(401);

  const signIn = { method: "POST", body: new URLSearchParams({ token: "one" }), redirect: "manual" };
  const [ticket] = /=[\w-]+/.exec(
    (await fetch(`${first.url}/console/sign-in`, signIn)).headers.get("set-cookie"),
  );
  const statusAt = async ({ url, port }) =>
    (await send(url, { headers: { cookie: `kid-mock-${port}${ticket}` } })).status;
  expect([await statusAt(first), await statusAt(second)]).toEqual([200, 401]);
});
