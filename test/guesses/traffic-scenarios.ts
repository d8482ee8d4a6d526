import { ASP, GAME, TEN_YEAR_OLD } from "../support/api.js";
import { startReceiver } from "../support/receiver.js";
import { ADULT, challengeOf, check, pairedChallenge } from "./steps.js";

async function receiveAt(kid, products, respond = undefined) {
  const { url } = await startReceiver({ respond });
  for (const id of products) await kid.control.products.update(id, { webhook: { url } });
}

async function deny(kid, { challengeId }) {
  await kid.control.challenges.deny(challengeId);
  await kid.control.deliveries.settle();
}

/** A denial whose event goes to a receiver that answers so. */
const delivery =
  (respond = undefined, makeChallenge = challengeOf) =>
  async (kid) => {
    await receiveAt(kid, [GAME], respond);
    const challenge = await makeChallenge(kid);
    return () => deny(kid, challenge);
  };

const calls = (kid, count) =>
  Promise.all(Array.from({ length: count }, () => kid.as(GAME).post("/age-gate/check", ADULT)));

export const TRAFFIC_SCENARIOS = {
  "http-webhook-url": delivery(),
  async "paired-secrets"(kid) {
    // One half is enough, and an ASP's owner often has no receiver for the target.
    await receiveAt(kid, [ASP]);
    const challenge = await pairedChallenge(kid);
    return () => deny(kid, challenge);
  },
  "live-webhook": delivery(
    undefined,
    async (kid) => (await check(kid, TEN_YEAR_OLD, "kgs_live_game")).challenge,
  ),
  "webhook-redirect": delivery((response) => response.writeHead(302, { location: "/elsewhere" }).end()),
  "webhook-timeout": delivery(() => {}),
  async "webhook-retry"(kid) {
    await (await delivery((response) => response.writeHead(500).end())(kid))();
    return () => kid.control.clock.advance(5);
  },
  async "rate-limit-window"(kid) {
    await calls(kid, 10);
    return () => calls(kid, 1);
  },
  async "rate-limits-off"(kid) {
    await calls(kid, 10);
    // It goes by real time too, and so needs more than one call on a slow machine.
    return () => calls(kid, 30);
  },
};

/** For those that need more than the usual mock. */
export const SCENARIO_OPTIONS = {
  "webhook-timeout": { webhookTimeoutMs: 20 },
  "rate-limit-window": { rateLimits: true },
};
