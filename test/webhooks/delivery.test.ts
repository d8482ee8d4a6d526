import { expect, test } from "vitest";
import { ASP, GAME, SECRETS } from "../support/api.js";
import { until } from "../support/control.js";
import {
  answering,
  attempt,
  denyOne,
  settled,
  startWithReceivers,
  stateChange,
} from "../support/deliveries.js";
import { crossProductChallenge, NOW, startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

test("a delivery is one signed POST, dated on real time whatever the mock's clock says", async () => {
  const { kid, game } = await startWithReceivers();
  const before = Math.floor(Date.now() / 1000);
  const body = await denyOne(kid);

  expect(await kid.control.deliveries.list({ state: "delivered", waitFor: 1 })).toEqual([
    {
      id: 1,
      productId: GAME,
      eventType: body.eventType,
      url: game.url,
      body,
      state: "delivered",
      attempts: [attempt(0)],
    },
  ]);
  const [{ headers }] = game.requests;
  expect(headers).toEqual({
    host: `127.0.0.1:${game.port}`,
    connection: "keep-alive",
    "content-type": "application/json",
    "content-length": String(JSON.stringify(body).length),
    "user-agent": "kid-mock",
    "x-event-type": "Challenge.StateChange",
    "x-signature-timestamp": expect.stringMatching(/^\d+$/),
    "x-signature-hmac-sha256": expect.stringMatching(/^[\da-f]{64}$/),
  });
  expect(Number(headers["x-signature-timestamp"])).toBeGreaterThanOrEqual(before);
  expect(Number(headers["x-signature-timestamp"])).toBeLessThanOrEqual(Date.now() / 1000);
});

test("a secret beyond ASCII signs as UTF-8, and no secret means no signature headers", async () => {
  const kid = await startMock();
  const signed = await startReceiver({ secret: "sécret-秘密" });
  const open = await startReceiver();
  await kid.control.products.update(GAME, { webhook: { url: signed.url, secret: "sécret-秘密" } });
  await kid.control.products.update(ASP, { webhook: { url: open.url, secret: null } });
  await kid.control.challenges.deny((await crossProductChallenge(kid)).challengeId);

  expect((await settled(kid)).map(({ state }) => state)).toEqual(["delivered", "delivered"]);
  expect(Object.keys(open.requests[0].headers).filter((name) => name.startsWith("x-"))).toEqual([
    "x-event-type",
  ]);
});

test("without a URL a delivery is captured, and --webhook-url serves only products that have none", async () => {
  const bare = await startMock();
  const body = await denyOne(bare);
  expect(await settled(bare)).toEqual([
    { id: 1, productId: GAME, eventType: body.eventType, body, state: "captured", attempts: [] },
  ]);

  const common = await startReceiver({ secret: SECRETS[ASP] });
  const own = await startReceiver({ secret: SECRETS[GAME] });
  const kid = await startMock({ webhookUrl: common.url });
  await kid.control.products.update(GAME, { webhook: { url: own.url } });
  const { challengeId } = await crossProductChallenge(kid);
  await kid.control.challenges.deny(challengeId);
  expect(await common.received(1)).toEqual([stateChange(challengeId, "FAIL", { onBehalfOfProductId: GAME })]);
  expect(await own.received(1)).toEqual([stateChange(challengeId, "FAIL", { initiatedByProductId: ASP })]);
});

test.each([201, 202, 204])("%i is a failure, and earns a portability warning", async (status) => {
  const { kid } = await startWithReceivers(answering(status));
  await denyOne(kid);
  const error = `The receiver answered ${status}. k-ID counts only 200 as success, so answer 200.`;

  expect(await settled(kid)).toMatchObject([{ state: "pending", attempts: [attempt(0, { status, error })] }]);
  expect(await kid.control.warnings.list()).toEqual([
    { id: 1, at: NOW, code: "RECEIVER_NOT_200", message: error, productId: GAME, deliveryId: 1 },
  ]);
});

test.each([301, 302, 307, 308])("a %i redirect is not followed", async (status) => {
  const elsewhere = await startReceiver();
  const { kid } = await startWithReceivers(answering(status, { location: elsewhere.url }));
  await denyOne(kid);
  const error = `The receiver answered ${status}. Its Location is "${elsewhere.url}". Redirects are not followed, so give the final URL.`;

  expect((await settled(kid))[0].attempts).toEqual([attempt(0, { status, error, location: elsewhere.url })]);
  expect(elsewhere.requests).toEqual([]);
  expect(await kid.control.warnings.list()).toEqual([]);
});

test("first attempts about one subject go one after another, while other subjects pass", async () => {
  const responses = [];
  const { kid, game } = await startWithReceivers((response) => responses.push(response));
  const { challengeId } = await crossProductChallenge(kid);
  await kid.control.challenges.open(challengeId);
  await kid.control.challenges.deny(challengeId);
  const other = await denyOne(kid);
  const opened = stateChange(challengeId, "IN_PROGRESS", { initiatedByProductId: ASP });
  expect(await game.received(2)).toEqual([opened, other]);

  // A failure lets the next one go as a success does: its retry comes later, out of order.
  responses[0].writeHead(500).end();
  expect(await game.received(3)).toEqual([
    opened,
    other,
    stateChange(challengeId, "FAIL", { initiatedByProductId: ASP }),
  ]);
});

test("deliveries share one connection, and survive the receiver closing it as it is reused", async () => {
  const { kid, game } = await startWithReceivers();
  for (const waitFor of [1, 2, 3]) {
    await denyOne(kid);
    await kid.control.deliveries.list({ state: "delivered", waitFor });
  }
  const sockets = new Set(game.requests.map(({ socket }) => socket));
  expect(sockets.size).toBe(1);

  game.respond = (response, { socket }) => (sockets.has(socket) ? socket.destroy() : response.end());
  await denyOne(kid);
  const error =
    "The receiver closed a kept-alive connection without an answer, so the post was repeated on a new one.";
  expect(await settled(kid, { after: 3 })).toMatchObject([
    { state: "delivered", attempts: [attempt(0, { error }), attempt(0)] },
  ]);
  expect(game.requests).toHaveLength(5);
});

test("the repeat of a post uses up no retry, and a replay's is on record too", async () => {
  const { kid, game } = await startWithReceivers(answering(500));
  await denyOne(kid);
  await settled(kid);
  const used = new Set([game.requests[0].socket]);
  game.respond = (response, { socket }) => {
    if (used.has(socket)) return socket.destroy();
    used.add(socket);
    return response.writeHead(500).end();
  };
  await kid.control.clock.advance(60);
  const { state, attempts } = await kid.control.deliveries.replay(1);

  expect(state).toBe("failed");
  expect(attempts.map(({ status }) => status)).toEqual([500, undefined, 500, 500, undefined, 500]);
  expect(game.requests).toHaveLength(6);
});

test("a reset keeps an idle connection, and closing the mock ends it", async () => {
  const receiver = await startReceiver();
  const kid = await startMock({ webhookUrl: receiver.url });
  for (let round = 0; round < 2; round += 1) {
    await denyOne(kid);
    await settled(kid);
    await kid.control.reset();
  }
  const [first, second] = receiver.requests;
  expect(second.socket).toBe(first.socket);
  await kid.close();
  await until(() => first.socket.destroyed);
});

test("a post that a reset cut short is not repeated when its connection closes", async () => {
  const receiver = await startReceiver();
  const kid = await startMock({ webhookUrl: receiver.url });
  await denyOne(kid);
  await settled(kid);
  receiver.respond = () => {};
  await denyOne(kid);
  await receiver.received(2);
  await kid.control.reset();
  receiver.requests[1].socket.destroy();
  receiver.respond = undefined;

  const body = await denyOne(kid);
  await settled(kid);
  expect((await receiver.received(3)).slice(2)).toEqual([body]);
});

test("each product has at most 8 in flight, even at one URL, and a stuck one holds up nothing else", async () => {
  const stuck = [];
  const shared = await startReceiver({
    respond: (response, { body }) => (body.data.initiatedByProductId ? stuck.push(response) : response.end()),
  });
  const kid = await startMock({ webhookUrl: shared.url, webhookTimeoutMs: 100_000 });
  for (let count = 0; count < 20; count += 1) {
    await kid.control.challenges.deny((await crossProductChallenge(kid)).challengeId);
  }
  const arrived = await kid.control.deliveries.list({ state: "delivered", waitFor: 20, timeoutMs: 60_000 });
  expect(arrived.map(({ productId }) => productId)).toEqual(Array(20).fill(ASP));
  expect(stuck).toHaveLength(8);

  stuck[0].end();
  await until(() => stuck.length > 8);
  await kid.control.health();
  expect(stuck).toHaveLength(9);

  shared.respond = undefined;
  for (const response of stuck.slice(1)) response.end();
  expect((await settled(kid)).map(({ state }) => state)).toEqual(Array(40).fill("delivered"));
  expect(shared.requests).toHaveLength(40);
});

test("a receiver can call the API while it handles an event, and finds the change there", async () => {
  let seen = null;
  const { kid } = await startWithReceivers(async (response, { body }) => {
    seen = await kid.as(GAME).get("/challenge/get-status", { challengeId: body.data.id });
    response.end();
  });
  const { data } = await denyOne(kid);
  await settled(kid);
  expect(seen.body).toEqual({ id: data.id, status: "FAIL" });
});

test("a pending delivery outlives its product", async () => {
  const { kid, game } = await startWithReceivers(answering(500));
  const body = await denyOne(kid);
  await settled(kid);
  await kid.control.products.delete(GAME);
  game.respond = undefined;
  await kid.control.clock.advance(5);

  expect(await game.received(2)).toEqual([body, body]);
  expect(await kid.control.deliveries.list()).toMatchObject([{ state: "delivered" }]);
});
