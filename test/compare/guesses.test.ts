import { expect, test } from "vitest";
import { PROBES } from "../../src/compare/probes/index.js";
import { GUESSES } from "../../src/rules/guess-table.js";

/** Why no safe API call decides a guess, and the ids of those guesses. */
const UNDECIDABLE = {
  "Only a webhook shows it": `paired-secrets paired-event-fields paired-session-events upgrade-not-paired
    account-delete-events further-product-pass bundle-denial webhook-timeout webhook-redirect webhook-retry legacy-event
    webhook-order webhook-user-agent assurance-webhook absent-fields`,
  "Someone must use a page": `old-code-stops save-passes-upgrade unchanged-save method-lists threshold-results
    no-method-left provider-error assurance-too-young assurance-birth-date assurance-dismissed widget-skips
    widget-denial-events e2e-notices prohibited-redirect browser-event-details consent-form no-adult-check own-pages
    age-key-in-web-view data-lite-event method-list-elsewhere cpf-numbers widget-age-methods`,
  "It needs an email address, and so could send mail":
    "emailed-link-path has-approver-email earlier-result permissions-widget",
  "It needs live mode": "live-key-on-test-method live-webhook live-simulator one-host",
  "It would strain the server": "body-too-large rate-limit-window rate-limits-off",
  "It needs hours or days to pass":
    "birthday-boundary challenge-url-life permission-after-birthday verification-lapse",
  "It needs another product's key": `target-own-challenge pass-makes-one-session revocation-scope products-left-out
    earlier-essential-product bundle-of-bundle`,
  "The API does not tell it from the product's own settings": `essential-minimum-age guardian-age-default
    session-managed-by regulatory-data threshold-floor`,
  "Only k-ID or its dashboard can bring it about": `pairing-ends revoked-verification batch-revocation http-webhook-url
    other-challenge-types settings-apply-at-once`,
};

test("each guess has either a probe or a reason why it has none", () => {
  const probed = new Set(PROBES.flatMap(({ guesses }) => guesses));
  const excused = Object.values(UNDECIDABLE).flatMap((ids) => ids.split(/\s+/));
  // The browser API takes a publishable key, which compare is not given.
  const ofBrowser = Object.keys(GUESSES).filter(
    (id) => GUESSES[id].topic === "The browser API" && !probed.has(id),
  );
  expect([...probed, ...excused, ...ofBrowser].sort()).toEqual(Object.keys(GUESSES).sort());
});

test("no two probes have one id", () => {
  expect(new Set(PROBES.map(({ id }) => id)).size).toBe(PROBES.length);
});
