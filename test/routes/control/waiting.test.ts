import { describe, expect, test } from "vitest";
import { ASP, GAME, ok } from "../../support/api.js";
import { controlAt, invalid, refusal } from "../../support/control.js";
import { answering, attempt, denyOne, startWithReceivers } from "../../support/deliveries.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";

const ids = (deliveries) => deliveries.map(({ id }) => id);
const timedOut = (...lines) => refusal(408, "TIMEOUT", lines.join("\n"));
const WRONG_SECRET =
  "The receiver answered 401. It was signed with the secret of product 12345. Check that the receiver has this product's secret (each half of a pair is signed with its recipient's own), and that it hashes the timestamp followed by the raw body.";

describe("settle", () => {
  test("answers once every first attempt has been made, those of events that a receiver causes included", async () => {
    const { kid, game } = await startWithReceivers(async (response) => {
      if (game.requests.length < 3) await denyOne(kid);
      response.end();
    });
    expect(await kid.control.deliveries.settle()).toEqual({ failures: [] });
    await denyOne(kid);
    expect(await kid.control.deliveries.settle({ timeoutMs: 60_000 })).toEqual({ failures: [] });
    expect(ids(await kid.control.deliveries.list({ state: "delivered" }))).toEqual([1, 2, 3]);
  });

  test("gives the deliveries whose last attempt failed, and does not wait for their retries", async () => {
    const { kid, game } = await startWithReceivers((response) =>
      response.writeHead(500).end("TypeError: no user"),
    );
    await kid.control.challenges.deny((await crossProductChallenge(kid)).challengeId);
    const error = 'The receiver answered 500: "TypeError: no user".';
    expect(await kid.control.deliveries.settle()).toEqual({
      failures: [
        {
          id: 2,
          productId: GAME,
          eventType: "Challenge.StateChange",
          url: game.url,
          body: game.requests[0].body,
          state: "pending",
          attempts: [attempt(0, { status: 500, responseBody: "TypeError: no user", error })],
        },
      ],
    });
    game.respond = undefined;
    await kid.control.clock.advance(5);
    expect(await kid.control.deliveries.settle()).toEqual({ failures: [] });
  });

  test("counts a delivery whose duplicate was refused", async () => {
    const { kid, game } = await startWithReceivers((response) =>
      answering(game.requests.length > 1 ? 409 : 200)(response),
    );
    await kid.control.faults.create({ webhook: "duplicate" });
    await denyOne(kid);
    expect((await kid.control.deliveries.settle()).failures).toMatchObject([{ id: 1, state: "delivered" }]);
  });

  test("names the delivery that has no answer, and the failures so far", async () => {
    const { kid, game, account } = await startWithReceivers(() => {});
    account.respond = answering(500);
    await kid.control.challenges.deny((await crossProductChallenge(kid)).challengeId);
    while (!(await kid.control.deliveries.list({ productId: ASP }))[0].attempts.length);
    const expected = timedOut(
      "1 delivery still awaited a first attempt after 5 ms",
      `Delivery 2 (Challenge.StateChange FAIL to product 12345) has had no answer from ${game.url}. The receiver is slow or threw before it answered, or a fault delays the delivery.`,
      "Delivery 1 (Challenge.StateChange FAIL to product 99999) failed at its last attempt. The receiver answered 500.",
    );
    const mock = controlAt(kid.url);
    expect(await mock("POST /deliveries/settle", { timeoutMs: 5 })).toEqual(expected);
    expect(await mock("POST /deliveries/settle?timeoutMs=5")).toEqual(expected);
    expect(await mock("POST /deliveries/settle", { timeoutMs: -1 })).toEqual(
      invalid("timeoutMs: must be at least 0"),
    );
  });
});

test("status matches the event's data.status", async () => {
  const kid = await startMock();
  const { challengeId } = await crossProductChallenge(kid);
  await kid.control.challenges.open(challengeId);
  await kid.control.sessions.revoke((await kid.control.challenges.approve(challengeId)).sessionId);
  expect(ids(await kid.control.deliveries.list({ status: "IN_PROGRESS" }))).toEqual([1, 2]);
  expect(ids(await kid.control.deliveries.list({ status: "PASS", productId: GAME, waitFor: 1 }))).toEqual([
    4,
  ]);
  expect(await controlAt(kid.url)("GET /deliveries?status=delivered")).toEqual(
    invalid('status: must be one of IN_PROGRESS, PASS, FAIL, not the string "delivered"'),
  );
});

describe("a wait that times out", () => {
  test("gives the last error of the half that was refused, in the client's error too", async () => {
    const { kid } = await startWithReceivers();
    await kid.control.products.update(GAME, { webhook: { secret: "another" } });
    await kid.control.challenges.deny((await crossProductChallenge(kid)).challengeId);
    await kid.control.deliveries.settle();
    await expect(
      kid.control.deliveries.list({ state: "delivered", waitFor: 2, timeoutMs: 0 }),
    ).rejects.toMatchObject({
      name: "KidMockError",
      message: [
        "GET /_mock/deliveries?state=delivered&waitFor=2&timeoutMs=0 answered 408: waitFor: 1 of 2 deliveries matched after 0 ms",
        `Delivery 2 (Challenge.StateChange FAIL to product 12345) failed at its last attempt. ${WRONG_SECRET}`,
      ].join("\n"),
    });
  });

  test("says that no event happened, that one was only captured, or which filter one missed", async () => {
    const kid = await startMock();
    const wait = (query) => controlAt(kid.url)(`GET /deliveries?${query}&waitFor=1&timeoutMs=0`);
    const none = "waitFor: 0 of 1 deliveries matched after 0 ms";
    expect(await wait("state=delivered")).toEqual(timedOut(none, "No event has happened."));
    await denyOne(kid);
    const captured =
      "Delivery 1 (Challenge.StateChange FAIL to product 12345) was only captured, because the product had no webhook URL. Set its webhook.url, or the option webhookUrl (--webhook-url).";
    expect(await wait("state=delivered")).toEqual(timedOut(none, captured));
    expect(await wait("status=PASS&productId=12345")).toEqual(
      timedOut(
        none,
        "Delivery 1 (Challenge.StateChange FAIL to product 12345) differs: its status is FAIL, not PASS.",
      ),
    );
    expect(await wait("status=PASS&productId=99999")).toEqual(timedOut(none));
    expect(await wait("status=FAIL&after=1")).toEqual(timedOut(none, "No event has followed delivery 1."));
  });

  test("says that no mail was sent, or where it went instead", async () => {
    const kid = await startMock();
    const wait = () => controlAt(kid.url)("GET /emails?to=one@example.com&waitFor=2&timeoutMs=0");
    expect(await wait()).toEqual(
      timedOut(
        "waitFor: 0 of 2 emails matched after 0 ms",
        "No mail has been sent. A challenge sends none by itself: call /challenge/send-email.",
      ),
    );
    const { challengeId } = await crossProductChallenge(kid);
    for (const email of ["One@example.com", "two@example.com"]) {
      await ok(kid.as(ASP, GAME).post("/challenge/send-email", { challengeId, email }));
    }
    expect(await wait()).toEqual(
      timedOut(
        "waitFor: 1 of 2 emails matched after 0 ms",
        `Email 2 went to "two@example.com", about challenge ${challengeId}.`,
      ),
    );
  });
});
