import { GAME, OTHER_GAME, TEN_YEAR_OLD } from "../support/api.js";
import {
  attempt,
  DAY_SECONDS,
  loadPage,
  startVerification,
  startWidget,
  verificationStatus,
  widgetStatus,
} from "../support/player.js";
import { ADULT, after, challengeOf, child, post, US, withProduct } from "./steps.js";

const assurance = (kid) => challengeOf(kid, OTHER_GAME, { ...ADULT, jurisdiction: "GB" });
const complete =
  (result) =>
  (kid, { id }) =>
    kid.control.verifications.complete(id, result);
const prove =
  (dateOfBirth) =>
  (kid, { challengeId }) =>
    kid.control.challenges.approve(challengeId, { dateOfBirth });
const e2e = (request) => (kid) => startWidget(kid, "e2e", request);
const open = (_kid, { url }) => loadPage(url);

export const PAGE_SCENARIOS = {
  "jurisdiction-appeal": post("/age-verification/jurisdiction-appeal", { ...US, criteria: { age: 18 } }),
  "default-criteria": post("/age-verification/perform-trusted-adult-verification", US),
  "method-lists": withProduct(
    GAME,
    { verificationMethods: { ageAssurance: ["id-document"] } },
    (kid) => () => startVerification(kid),
  ),
  "method-list-elsewhere": withProduct(
    GAME,
    { verificationMethods: { ageAssurance: ["singpass"] } },
    (kid) => () => startVerification(kid),
  ),
  "cpf-numbers": after(
    (kid) => startVerification(kid, { jurisdiction: "BR" }),
    (_kid, { url }) => attempt(url, "cpf", "cpf", { cpf: "40532176871" }),
  ),
  "method-names": after(startVerification, complete({ method: "age-key" })),
  "threshold-results": after(
    (kid) => startVerification(kid, { criteria: { age: 21 } }),
    (_kid, { url }) => attempt(url, "credit-card", "adult"),
  ),
  "no-method-left": after(
    (kid) => startVerification(kid, {}, "perform-id-verification"),
    (_kid, { url }) => attempt(url, "id-document", "fraudulent"),
  ),
  "provider-error": after(startVerification, (_kid, { url }) => attempt(url, "id-document", "error")),
  async "earlier-result"(kid) {
    const request = { subject: { email: "player@example.com" } };
    await complete({})(kid, await startVerification(kid, request));
    const { url } = await startVerification(kid, request);
    return () => loadPage(url, { outcome: "earlier" });
  },
  async "verification-lapse"(kid) {
    const { id, url } = await startVerification(kid);
    await loadPage(url);
    await verificationStatus(kid, id);
    await kid.control.clock.advance(14 * DAY_SECONDS);
    return () => kid.as(GAME).get("/age-verification/get-status", { id });
  },
  "dictated-result": after(startVerification, (kid, { id }) =>
    kid.as(GAME).post("/test/set-age-verification-status", { verificationId: id, status: "PASS" }),
  ),
  "revoked-verification": after(
    async (kid) => complete({})(kid, await startVerification(kid)),
    (kid, { id }) => kid.control.verifications.revoke(id),
  ),
  async "batch-revocation"(kid) {
    const pass = async () => ({
      id: (await complete({})(kid, await startVerification(kid))).id,
      reason: "provider-reported-error",
    });
    await kid.control.verifications.revokeMany({ verifications: [await pass()] });
    const verifications = [await pass(), await pass()];
    return () => kid.control.verifications.revokeMany({ verifications });
  },
  "legacy-event": withProduct(
    GAME,
    { webhook: { legacyEvents: true } },
    after(startVerification, complete({})),
  ),
  "dob-on-result": after(startVerification, (_kid, { url }) => attempt(url, "id-document", "adult")),
  "live-simulator": after(
    (kid) => startVerification(kid, {}, undefined, "kgs_live_game"),
    (_kid, { url }) => attempt(url, "id-document", "adult"),
  ),

  "assurance-has-no-code": after(assurance, (kid, { challengeId }) =>
    kid.as(OTHER_GAME).post("/challenge/generate-otp", { challengeId }),
  ),
  "assurance-webhook": after(assurance, prove(ADULT.dateOfBirth)),
  "assurance-too-young": after(assurance, prove("2020-01-20")),
  "assurance-birth-date": after(assurance, prove("1995-01-20")),
  "assurance-dismissed": after(assurance, (kid, { challengeId }) => kid.control.challenges.deny(challengeId)),

  async "widget-link-life"(kid) {
    const { id } = await startWidget(kid, "age-gate");
    await widgetStatus(kid, id);
    await kid.control.clock.advance(14 * DAY_SECONDS);
    return () => widgetStatus(kid, id);
  },
  "widget-age-methods": after(async (kid) => {
    await kid.control.products.update(GAME, {
      jurisdictions: { GB: { ageCollectionMethods: ["age-slider"] } },
    });
    return e2e({ jurisdiction: "GB" })(kid);
  }, open),
  "widget-skips": after(e2e({ ...TEN_YEAR_OLD, options: { skipPermissions: true } }), open),
  async "widget-orphaned"(kid) {
    const { sessionId } = await child(kid);
    const { id } = await startWidget(kid, "direct-notices", { sessionId });
    await kid.control.sessions.revoke(sessionId);
    return () => widgetStatus(kid, id);
  },
  "permissions-widget": after(child, (kid, { sessionId }) =>
    kid
      .as(GAME)
      .post("/widget/generate-manage-session-permissions-url", { sessionId, email: "a@example.com" }),
  ),
  async "widget-denial-events"(kid) {
    const { url } = await e2e(TEN_YEAR_OLD)(kid);
    await loadPage(url);
    const [{ id }] = await kid.control.challenges.list();
    await kid.control.challenges.deny(id);
    return () => loadPage(url);
  },
  async "e2e-notices"(kid) {
    const { url } = await e2e(ADULT)(kid);
    await loadPage(url);
    return () => loadPage(url, { step: "notices", accept: "on" });
  },
  "prohibited-redirect": withProduct(
    GAME,
    { minimumAge: 12 },
    after(e2e({ ...TEN_YEAR_OLD, options: { redirectUrl: "myapp://done" } }), open),
  ),
};
