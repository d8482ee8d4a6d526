import { once } from "node:events";
import { createServer } from "node:net";
import { expect } from "vitest";
import { ASP, GAME, ok, SECRETS, TEN_YEAR_OLD } from "./api.js";
import { NOW, startMock } from "./mock.js";
import { startReceiver } from "./receiver.js";

export const answering =
  (status, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end();

export const secondsLater = (seconds) => new Date(Date.parse(NOW) + seconds * 1000).toISOString();

/** An attempt made that many seconds after NOW. */
export const attempt = (seconds, outcome = { status: 200 }) => ({
  at: secondsLater(seconds),
  ...outcome,
  durationMs: expect.any(Number),
});

export const FAILED_500 = { status: 500, error: "The receiver answered 500." };

/** A port that was opened on both loopbacks and closed again. `hasIpv6` is false where there is no `::1`. */
export async function closedPort() {
  for (;;) {
    const [first, second] = [createServer(), createServer()];
    await once(first.listen(0, "127.0.0.1"), "listening");
    const { port } = first.address();
    const failure = await once(second.listen(port, "::1"), "listening").then(
      () => undefined,
      (error) => error,
    );
    await Promise.all([first, second].map((server) => new Promise((resolve) => server.close(resolve))));
    if (failure?.code !== "EADDRINUSE") return { port, hasIpv6: !failure };
  }
}

/** A mock whose game and ASP each have a receiver. `respond` replaces the game's 200. */
export async function startWithReceivers(respond = undefined, options = undefined) {
  const kid = await startMock(options);
  const game = await startReceiver({ secret: SECRETS[GAME], respond });
  const account = await startReceiver({ secret: SECRETS[ASP] });
  await kid.control.products.update(GAME, { webhook: { url: game.url } });
  await kid.control.products.update(ASP, { webhook: { url: account.url } });
  return { kid, game, account };
}

/** One event, for the game alone. Gives its body. */
export async function denyOne(kid) {
  const { challenge } = await ok(kid.as(GAME).post("/age-gate/check", TEN_YEAR_OLD));
  await kid.control.challenges.deny(challenge.challengeId);
  return stateChange(challenge.challengeId, "FAIL");
}

export function stateChange(id, status, extra = {}) {
  return {
    eventType: "Challenge.StateChange",
    data: { id, productId: GAME, status, type: "CHALLENGE_PARENTAL_CONSENT", ...extra },
  };
}

/** The deliveries, once the attempts that are under way have been made. It costs the clock one millisecond. */
export async function settled(kid, query = {}) {
  await kid.control.clock.advance(0.001);
  return kid.control.deliveries.list(query);
}
