import { GAME, ok, TEN_YEAR_OLD } from "../support/api.js";
import { deviceAt } from "../support/device.js";
import { DAY_SECONDS } from "../support/player.js";
import { startReceiver } from "../support/receiver.js";
import {
  ADULT,
  child,
  onDevice,
  sessionOf,
  TEEN,
  US,
  upgrade,
  VERIFIED_ADULT,
  withProduct,
} from "./steps.js";

const gate = (body, headers = {}) =>
  onDevice((device) => () => device.post("/age-gate/check", body, headers));
const ofSession = (make, path, fields = {}) =>
  onDevice(async (device, kid) => {
    const { sessionId } = await make(kid);
    return () => device.post(path, { sessionId, ...fields });
  });
const claim = (kid, claimToken) => kid.as(GAME).post("/client/claim", { claimToken });
const PLAY_SIGNAL = { name: "google-play", ageLow: 18, ageHigh: -1, declarationType: "TIER_C" };

export const BROWSER_SCENARIOS = {
  "unlisted-origin": (kid) => () => deviceAt(kid.url),
  "no-bot-check": withProduct(
    GAME,
    { publishableKeys: ["kgp_live_game"] },
    (kid) => () => deviceAt(kid.url, "kgp_live_game"),
  ),
  async "browser-webhooks"(kid) {
    await kid.control.products.update(GAME, { webhook: { url: (await startReceiver()).url } });
    return gate(TEN_YEAR_OLD)(kid);
  },
  "auto-jurisdiction": gate({ age: 30 }),
  "key-of-other-api": (kid) => () => kid.as("kgp_test_game").post("/age-gate/check", ADULT),
  "origin-or-app": gate(ADULT, { origin: undefined }),
  "client-token-refusals": gate(ADULT, { "kid-client": undefined }),
  "proof-checks": gate(ADULT, { dpop: undefined }),
  "ignored-signal": gate({ ...US, platformAgeSignal: PLAY_SIGNAL }),
  async "google-tiers"(kid) {
    const source = { "kid-app-id": "com.example.game" };
    const device = await deviceAt(kid.url, undefined, { source, platform: "android" });
    return () => device.post("/age-gate/check", { ...US, platformAgeSignal: PLAY_SIGNAL });
  },
  "verified-age-birthday": onDevice(async (device, kid) => {
    const { sessionId } = await sessionOf(kid, { ...US, platformAgeSignal: VERIFIED_ADULT });
    await ok(device.get("/session/get", { sessionId }));
    await kid.control.clock.advance(366 * DAY_SECONDS);
    return () => device.get("/session/get", { sessionId });
  }),
  "session-change-refusals": ofSession(child, "/session/change", { name: "voice-chat", enabled: true }),
  "opt-out": ofSession(sessionOf, "/session/change", { name: "voice-chat", enabled: false }),
  "verify-age-challenge": ofSession(sessionOf, "/session/verify-age"),
  "other-parent-email": onDevice(async (device, kid) => {
    const { sessionId } = await child(kid, undefined, { approverEmail: "parent@example.com" });
    const { challengeId } = (await ok(upgrade(device, sessionId, "voice-chat"))).challenge;
    return () => device.post("/challenge/send-email", { challengeId, email: "other@example.com" });
  }),
  "invite-parent": ofSession((kid) => sessionOf(kid, TEEN), "/challenge/invite-parent", {
    parentEmail: "parent@example.com",
  }),
  "consent-deadline": gate({ ...TEN_YEAR_OLD, jurisdiction: "ID" }),
  declare: onDevice(
    (device) => () => device.post("/declare", { permissions: [], supportEmail: "help@example.com" }),
  ),
  "claim-refusals": (kid) => () => claim(kid, "kgt_unknown"),
  "claimed-challenge": onDevice(async (device, kid) => {
    const { challenge, claimToken } = await ok(device.post("/age-gate/check", TEN_YEAR_OLD));
    await kid.control.challenges.approve(challenge.challengeId);
    return () => claim(kid, claimToken);
  }),
};
