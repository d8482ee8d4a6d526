import { ASP, BUNDLE_GAME, GAME, OTHER_GAME, ok, TEN_YEAR_OLD } from "../support/api.js";
import { getPage } from "../support/parent-pages.js";
import { DAY_SECONDS } from "../support/player.js";
import {
  ADULT,
  after,
  challengeOf,
  check,
  child,
  get,
  pairedChallenge,
  post,
  sessionOf,
  TEEN,
  US,
  upgrade,
  VERIFIED_ADULT,
  withProduct,
} from "./steps.js";

const gate = (body) => post("/age-gate/check", body);
const approve = (kid, { challengeId }) => kid.control.challenges.approve(challengeId);
const getSession = (kid, { sessionId }) => kid.as(GAME).get("/session/get", { sessionId });
const setStatus =
  (product, changes = {}) =>
  (kid, { challengeId }) =>
    kid
      .as(product)
      .post("/test/set-challenge-status", { challengeId, status: "PASS", ...TEN_YEAR_OLD, ...changes });
const bulk = (fields) => ({ ...US, requestedProductIds: [BUNDLE_GAME], ...fields });
const issueToken = (kid) => ok(kid.as(GAME).post("/auth/issue-token", { clientId: "device" }));
const pairedChild = (kid) => child(kid, [{ productId: GAME, initiatorId: ASP }]);
const accountHolder = (kid) => child(kid, [{ productId: ASP }]);
const bundleChallenge = (kid) => challengeOf(kid, BUNDLE_GAME);
const move = (kid, { sessionId }) =>
  kid.as(GAME).post("/session/update-jurisdiction", { sessionId, jurisdiction: "DE" });

/** A challenge of the product for a child whom `make` has made. */
const knownChild = (make, product) => async (kid) =>
  challengeOf(kid, product, { ...US, kuid: (await make(kid)).kuid });

async function openUpgrade(kid, session) {
  const { challenge } = await ok(upgrade(kid.as(GAME), session.sessionId, "voice-chat"));
  return { ...session, ...challenge };
}

export const API_SCENARIOS = {
  "foreign-id": after(sessionOf, (kid, { sessionId }) =>
    kid.as(OTHER_GAME).get("/session/get", { sessionId }),
  ),
  "live-key-on-test-method": (kid) => () => kid.as("kgs_live_game").post("/test/set-challenge-status", {}),
  "no-coercion": gate({ ...US, age: "9" }),
  "unknown-field": gate({ ...ADULT, colour: "red" }),
  "lower-case-jurisdiction": gate({ ...ADULT, jurisdiction: "us-ca" }),
  "unknown-path": get("/age-gate/check"),
  "body-too-large": gate({ padding: "x".repeat(1_100_000) }),

  "target-header-checks": (kid) => () => kid.as(ASP, "+5").post("/age-gate/check", ADULT),
  "target-header-ignored": (kid) => () => kid.as(ASP, GAME).get("/age-gate/get-requirements", US),
  async "target-header-on-reads"(kid) {
    await kid.control.organizations.update(1, { targetHeaderOnReads: true });
    const { challengeId } = await pairedChallenge(kid);
    return () => kid.as(ASP, GAME).get("/challenge/get", { challengeId });
  },
  "target-own-challenge": after(challengeOf, (kid, { challengeId }) =>
    kid.as(ASP, GAME).post("/challenge/generate-otp", { challengeId }),
  ),
  "paired-event-fields": after(pairedChallenge, approve),
  "paired-session-events": after(pairedChild, (kid, { sessionId }) => kid.control.sessions.revoke(sessionId)),
  "upgrade-not-paired": after(pairedChild, openUpgrade),

  "jurisdiction-ages": gate({ ...TEEN, jurisdiction: "DE" }),
  "requirements-defaults": get("/age-gate/get-requirements", US),
  "essential-minimum-age": withProduct(
    GAME,
    { permissions: [{ name: "multiplayer", essential: true, minimumAge: 11 }] },
    gate(TEN_YEAR_OLD),
  ),
  "partial-birth-date": gate({ ...US, dateOfBirth: "1990" }),
  "age-as-birth-date": gate({ ...US, age: 30 }),
  "birthday-boundary": gate({ ...US, dateOfBirth: "2017-06-16" }),
  "invalid-age": gate({ ...US, age: 151 }),
  "default-permissions-adult": get("/age-gate/get-default-permissions", US),

  "kuid-has-session": after(child, (kid, { kuid }) => check(kid, { ...US, kuid })),
  "kuid-new-product": after(accountHolder, (kid, { kuid }) => check(kid, { ...US, kuid })),
  "kuid-birth-date": after(child, (kid, { kuid }) => check(kid, { ...ADULT, kuid })),
  "unknown-kuid": gate({ ...US, kuid: "7a1f2c3d-4e5f-4789-abcd-ef0123456789" }),
  "pass-makes-one-session": (kid) => () => check(kid, ADULT, BUNDLE_GAME),

  async "challenge-url-life"(kid) {
    const { url } = await challengeOf(kid);
    await kid.control.clock.advance(3600);
    return () => getPage(url);
  },
  "old-code-stops": after(challengeOf, (kid, { challengeId }) =>
    kid.as(GAME).post("/challenge/generate-otp", { challengeId }),
  ),
  async "finished-challenge"(kid) {
    const challenge = await challengeOf(kid);
    await approve(kid, challenge);
    return () => setStatus(GAME)(kid, challenge);
  },
  "await-timeout": after(challengeOf, (kid, { challengeId }) =>
    kid.as(GAME).get("/challenge/await", { challengeId }),
  ),
  "corrected-birth-date": after(knownChild(accountHolder, GAME), (kid, { challengeId }) =>
    kid.control.challenges.approve(challengeId, { dateOfBirth: "2019-01-20" }),
  ),
  "upgrade-not-consent": withProduct(
    GAME,
    { permissions: [{ name: "voice-chat", thresholdAge: 16 }] },
    after(async (kid) => openUpgrade(kid, await sessionOf(kid, TEEN)), approve),
  ),
  async "second-approval"(kid) {
    const body = { ...US, kuid: (await accountHolder(kid)).kuid };
    const [first, second] = [await challengeOf(kid, GAME, body), await challengeOf(kid, GAME, body)];
    await approve(kid, first);
    return () => approve(kid, second);
  },
  "custom-challenge": after(
    (kid) => ok(kid.as(GAME).post("/parental-consent/create-challenge", { ...US, scenarioId: "prize" })),
    approve,
  ),
  "set-status-grants": after(challengeOf, setStatus(GAME)),
  "set-status-age": after(challengeOf, setStatus(GAME, { age: 11 })),
  "set-status-initiator-key": after(pairedChallenge, setStatus(ASP)),

  "guardian-age-default": gate(TEEN),
  "threshold-floor": withProduct(
    GAME,
    { permissions: [{ name: "profiling", verifiedAgeThreshold: 16 }] },
    gate({ ...ADULT, jurisdiction: "BR" }),
  ),
  "session-managed-by": withProduct(
    GAME,
    { permissions: [{ name: "multiplayer", essential: true, thresholdAge: 16 }] },
    after((kid) => child(kid, undefined, { age: 14 }), getSession),
  ),
  async "permission-after-birthday"(kid) {
    const session = await child(kid);
    await getSession(kid, session);
    await kid.control.clock.advance(4 * 365 * DAY_SECONDS);
    return () => getSession(kid, session);
  },
  "has-approver-email": after(
    async (kid) => openUpgrade(kid, await child(kid, [{ productId: GAME }, { productId: ASP }])),
    (kid, { challengeId }) =>
      kid.control.challenges.approve(challengeId, { approverEmail: "parent@example.com" }),
  ),
  "allowance-defaults": (kid) => () => check(kid, ADULT, BUNDLE_GAME),
  async "session-get-shape"(kid) {
    const session = await sessionOf(kid);
    await getSession(kid, session);
    await kid.control.settings.update({ wrapSessionGet: true });
    return () => getSession(kid, session);
  },
  "session-id-over-kuid": after(child, (kid, ids) => kid.as(GAME).get("/session/get", ids)),
  "upgrade-challenge-type": after(child, openUpgrade),
  "upgrade-without-challenge": after(sessionOf, openUpgrade),
  "unknown-permission": after(sessionOf, (kid, { sessionId }) => upgrade(kid.as(GAME), sessionId, "flying")),
  "set-guardian-permissions": after(child, (kid, { sessionId }) =>
    kid.as(GAME).post("/session/set-guardian-managed-permissions", { sessionId, enabledPermissions: [] }),
  ),
  "jurisdiction-move": after(sessionOf, move),
  async "later-move"(kid) {
    const session = await sessionOf(kid, TEEN);
    await move(kid, session);
    return () => move(kid, session);
  },
  "session-delete": after(sessionOf, (kid, { sessionId }) =>
    kid.as(GAME).post("/session/delete", { sessionId }),
  ),
  "revocation-scope": after(
    (kid) => child(kid, [{ productId: ASP }, { productId: BUNDLE_GAME }]),
    (kid, { sessionId }) => kid.control.sessions.revoke(sessionId),
  ),
  "account-delete-events": after(child, (kid, { kuid }) => kid.control.players.delete(kuid)),
  "save-passes-upgrade": after(
    async (kid) => openUpgrade(kid, await child(kid)),
    (kid, { sessionId }) => kid.control.sessions.permissions(sessionId, { enabled: ["voice-chat"] }),
  ),
  "unchanged-save": after(child, (kid, { sessionId }) =>
    kid.control.sessions.permissions(sessionId, { enabled: [] }),
  ),

  "further-product-pass": after(bundleChallenge, approve),
  "bundle-denial": after(bundleChallenge, (kid, { challengeId }) => kid.control.challenges.deny(challengeId)),
  "products-left-out": after(knownChild(accountHolder, BUNDLE_GAME), approve),
  "earlier-essential-product": withProduct(
    BUNDLE_GAME,
    { permissions: ["custom-username"] },
    after(knownChild(accountHolder, BUNDLE_GAME), approve),
  ),
  "bundle-of-bundle": withProduct(GAME, { bundledProductIds: [BUNDLE_GAME] }, after(challengeOf, approve)),
  "bulk-answer": after(child, (kid, { kuid }) => kid.as(GAME).post("/challenge/create-bulk", bulk({ kuid }))),
  "bulk-too-young": withProduct(
    BUNDLE_GAME,
    { minimumAge: 12 },
    post("/challenge/create-bulk", bulk({ age: 10 })),
  ),

  "signal-age-low": gate({ ...ADULT, platformAgeSignal: VERIFIED_ADULT }),
  "signal-categories": gate({ ...US, platformAgeSignal: { name: "xbox", ageLow: 20, ageHigh: 20 } }),
  "signal-conflict-elsewhere": (kid) => () =>
    kid.as(OTHER_GAME).get("/age-gate/get-default-permissions", {
      ...ADULT,
      platformName: "xbox",
      platformCategory: "child",
    }),
  "signal-keeps-birth-date": after(sessionOf, (kid, { sessionId }) =>
    upgrade(kid.as(GAME), sessionId, "voice-chat", { platformAgeSignal: VERIFIED_ADULT }),
  ),
  "unusable-verification": gate({ ...US, platformAgeSignal: { name: "k-id", verificationId: "unknown" } }),

  async "token-life"(kid) {
    const { accessToken } = await issueToken(kid);
    await ok(kid.as(accessToken).post("/age-gate/check", ADULT));
    await kid.control.clock.advance(DAY_SECONDS);
    return () => kid.as(accessToken).post("/age-gate/check", ADULT);
  },
  "token-refresh": after(issueToken, (kid, { refreshToken }) =>
    kid.as(GAME).post("/auth/refresh-token", { refreshToken }),
  ),

  "any-scenario-id": post("/parental-consent/create-challenge", { ...US, scenarioId: "anything" }),
  "bulk-without-kuid": post("/challenge/create-bulk", bulk({ age: 10 })),
  "dob-on-pass": after(challengeOf, approve),
};
