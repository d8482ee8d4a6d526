import { describe, expect, test } from "vitest";
import { ASP, anyUuid, GAME, SECRETS } from "../support/api.js";
import { controlAt, invalid, unknown } from "../support/control.js";
import {
  answering,
  attempt,
  closedPort,
  denyOne,
  FAILED_500,
  settled,
  startWithReceivers,
} from "../support/deliveries.js";
import { crossProductChallenge, startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

describe("replay", () => {
  test("adds an attempt to the same delivery, and can rescue a failed one", async () => {
    const { kid, game } = await startWithReceivers(answering(500));
    const body = await denyOne(kid);
    await kid.control.clock.advance(20);
    game.respond = undefined;
    const attempts = [...[0, 5, 15].map((seconds) => attempt(seconds, FAILED_500)), attempt(20)];
    const expected = {
      id: 1,
      productId: GAME,
      eventType: body.eventType,
      url: game.url,
      body,
      state: "delivered",
      attempts,
    };

    expect(await kid.control.deliveries.replay(1)).toEqual(expected);
    expect(await kid.control.deliveries.list()).toEqual([expected]);
    game.respond = answering(500);
    expect(await kid.control.deliveries.replay(1)).toEqual({
      ...expected,
      attempts: [...attempts, attempt(20, FAILED_500)],
    });
  });

  test("uses up no retry when it fails, and cancels the retries when it arrives", async () => {
    const { kid, game } = await startWithReceivers(answering(500));
    await denyOne(kid);
    await kid.control.clock.advance(1);
    await kid.control.deliveries.replay(1);
    await kid.control.deliveries.replay(1);
    await kid.control.clock.advance(4);
    expect(await kid.control.deliveries.list()).toMatchObject([{ state: "pending" }]);
    game.respond = undefined;
    await kid.control.deliveries.replay(1);
    await kid.control.clock.advance(60);
    expect(game.requests).toHaveLength(5);
  });

  test("sends a captured delivery once its product has a URL", async () => {
    const kid = await startMock();
    const mock = controlAt(kid.url);
    const body = await denyOne(kid);
    expect(await mock("POST /deliveries/1/replay")).toEqual(
      invalid(
        "Product 12345 has no webhook URL to send delivery 1 to. Set its webhook.url, or start with --webhook-url.",
      ),
    );
    expect(await mock("POST /deliveries/2/replay")).toEqual(unknown("There is no delivery 2"));

    const receiver = await startReceiver({ secret: SECRETS[GAME] });
    await kid.control.products.update(GAME, { webhook: { url: receiver.url } });
    expect(await kid.control.deliveries.replay(1)).toEqual({
      id: 1,
      productId: GAME,
      eventType: body.eventType,
      url: receiver.url,
      body,
      state: "delivered",
      attempts: [attempt(0)],
    });
  });
});

describe("the Test pair", () => {
  async function verdictOn(receiver, webhook = {}) {
    const kid = await startMock();
    await kid.control.products.update(GAME, { webhook: { url: receiver.url, ...webhook } });
    return { kid, verdict: await kid.control.products.testWebhook(GAME) };
  }

  test("passes a receiver that checks signatures", async () => {
    const receiver = await startReceiver({ secret: SECRETS[GAME] });
    const { kid, verdict } = await verdictOn(receiver);
    expect(verdict).toEqual({
      ok: true,
      message: "The receiver took the good event and refused the forged one.",
      acceptedValid: true,
      refusedForged: true,
      valid: attempt(0),
      forged: attempt(0, { status: 401 }),
    });
    const body = { eventType: "Test", data: { id: anyUuid } };
    expect(await receiver.received(1)).toEqual([body]);
    expect(receiver.forged.map((request) => request.body)).toEqual(await receiver.received(1));
    expect(await kid.control.deliveries.list()).toEqual([
      {
        id: 1,
        productId: GAME,
        eventType: "Test",
        url: receiver.url,
        body,
        state: "delivered",
        attempts: [attempt(0)],
      },
    ]);
  });

  test("tests the live URL when it is asked to", async () => {
    const [receiver, live] = [await startReceiver(), await startReceiver({ secret: SECRETS[GAME] })];
    const { kid, verdict } = await verdictOn(receiver, { liveUrl: live.url });
    expect([verdict.ok, live.requests.length]).toEqual([false, 0]);
    expect((await kid.control.products.testWebhook(GAME, { mode: "live" })).ok).toBe(true);
    await kid.control.deliveries.replay(2);
    expect([receiver.requests.length, live.requests.length]).toEqual([2, 2]);
  });

  test("fails one that takes anything", async () => {
    expect((await verdictOn(await startReceiver())).verdict).toEqual({
      ok: false,
      message:
        "The receiver answered 200 to a forged signature. It should check the signature and answer 401.",
      acceptedValid: true,
      refusedForged: false,
      valid: attempt(0),
      forged: attempt(0),
    });
  });

  test("fails one that answers 204, warns of it, and does not retry", async () => {
    const receiver = await startReceiver({ secret: SECRETS[GAME], respond: answering(204) });
    const { kid, verdict } = await verdictOn(receiver);
    const error = "The receiver answered 204. k-ID counts only 200 as success, so answer 200.";
    expect(verdict).toEqual({
      ok: false,
      message: `The receiver did not take the good event. ${error}`,
      acceptedValid: false,
      refusedForged: true,
      valid: attempt(0, { status: 204, error }),
      forged: attempt(0, { status: 401 }),
    });
    expect(await kid.control.warnings.list()).toMatchObject([{ code: "RECEIVER_NOT_200", deliveryId: 1 }]);
    await kid.control.clock.advance(60);
    expect(receiver.requests).toHaveLength(1);
  });

  test("fails one that is down", async () => {
    const { verdict } = await verdictOn({ url: `http://127.0.0.1:${(await closedPort()).port}/` });
    const error = expect.stringContaining("was refused (ECONNREFUSED)");
    const refused = attempt(0, { error });
    expect(verdict).toEqual({
      ok: false,
      message: error,
      acceptedValid: false,
      refusedForged: false,
      valid: refused,
      forged: refused,
    });
  });

  test("sends one event for a product without a secret, and none without a URL", async () => {
    const receiver = await startReceiver();
    const { kid, verdict } = await verdictOn(receiver, { secret: null });
    expect(verdict).toEqual({
      ok: true,
      message: "The receiver took the event. The product has no secret, so no signature was tested.",
      acceptedValid: true,
      valid: attempt(0),
    });
    expect(receiver.requests).toHaveLength(1);
    const mock = controlAt(kid.url);
    expect(await mock(`POST /products/${ASP}/test-webhook`)).toEqual(
      invalid("Product 99999 has no webhook URL to test. Set its webhook.url, or start with --webhook-url."),
    );
    expect(await mock("POST /products/7/test-webhook")).toEqual(unknown("There is no product 7"));
  });
});

describe("a fault of deliveries", () => {
  test("duplicate sends the same event twice, as often as it was asked to", async () => {
    const { kid, game } = await startWithReceivers();
    await kid.control.faults.create({ webhook: "duplicate", times: 1 });
    const first = await denyOne(kid);
    await game.received(2);
    const second = await denyOne(kid);

    expect((await settled(kid)).map(({ attempts }) => attempts)).toEqual([
      [attempt(0), attempt(0)],
      [attempt(0)],
    ]);
    expect(await game.received(3)).toEqual([first, first, second]);
    expect(await kid.control.faults.list()).toEqual([]);
  });

  test("drop loses one product's half for good, until it is replayed", async () => {
    const { kid, game } = await startWithReceivers();
    await kid.control.faults.create({ webhook: "drop", productId: GAME });
    await kid.control.challenges.deny((await crossProductChallenge(kid)).challengeId);
    await kid.control.clock.advance(60);

    expect((await kid.control.deliveries.list()).map(({ state, attempts }) => [state, attempts])).toEqual([
      ["delivered", [attempt(0)]],
      ["failed", [attempt(0, { error: "Dropped by a fault: nothing was sent." })]],
    ]);
    expect(game.requests).toEqual([]);
    expect((await kid.control.deliveries.replay(2)).state).toBe("delivered");
  });

  test("delay lets a later event about the same subject overtake", async () => {
    const { kid, game } = await startWithReceivers();
    await kid.control.faults.create({ webhook: "delay", productId: GAME, delayMs: 60_000, times: 1 });
    const { challengeId } = await crossProductChallenge(kid);
    await kid.control.challenges.open(challengeId);
    await kid.control.challenges.deny(challengeId);
    await kid.control.clock.advance(59);
    expect(game.requests).toHaveLength(1);
    await kid.control.clock.advance(10);

    expect(game.requests.map(({ body }) => body.data.status)).toEqual(["FAIL", "IN_PROGRESS"]);
    const deliveries = await kid.control.deliveries.list({ productId: GAME });
    expect(deliveries.map(({ attempts }) => attempts)).toEqual([[attempt(60)], [attempt(0)]]);
  });
});
