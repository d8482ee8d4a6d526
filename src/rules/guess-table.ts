/**
 * `high`: code that passes here may well fail against k-ID. `medium`: an answer or an event may differ there.
 * `low`: only a rare case or the details of a refusal may differ.
 */
export const RISKS = ["high", "medium", "low"] as const;

export interface Guess {
  readonly topic: string;
  readonly risk: (typeof RISKS)[number];
  /** One sentence that stands on its own, as it is also shown in a terminal. */
  readonly summary: string;
  /** Why it cannot be tied to a call. Every other guess is recorded by the code that acts on it. */
  readonly untied?: string;
}

const UNSEEN = "The mock cannot see whether the caller's code depends on it.";
const EVERY = "Every call of its kind rests on it, so recording it would say nothing.";
const NEVER = "It is something that the mock never does, so no call meets it.";
const PAGES = "It is about what a person sees, and not about what a program gets.";
const IN_BROWSER = "It happens in the browser, out of the mock's sight.";

function topic<Rows extends Record<string, Omit<Guess, "topic">>>(
  name: string,
  rows: Rows,
): { [Id in keyof Rows]: Rows[Id] & Guess } {
  const entries = Object.entries(rows).map(([id, row]) => [id, { ...row, topic: name }]);
  return Object.fromEntries(entries);
}

/**
 * Every guess about k-ID, and every known difference from it. Users see the ids, so an id never changes.
 * Code that records a guess imports only its type, and so the sentences load only when they are listed.
 */
export const GUESSES = {
  ...topic("Requests and errors", {
    "foreign-id": {
      risk: "low",
      summary: "An id that belongs to another product or mode is answered exactly as an unknown id.",
    },
    "live-key-on-test-method": {
      risk: "low",
      summary: "A live key on a `/test/*` method gets 403 `UNAUTHORIZED`.",
    },
    "no-coercion": {
      risk: "low",
      summary: 'JSON is never coerced, so `"age": "9"` is refused.',
    },
    "unknown-field": {
      risk: "medium",
      summary: "A field that the method lacks is ignored.",
    },
    "lower-case-jurisdiction": {
      risk: "medium",
      summary: "A jurisdiction in lower case is read as upper case.",
    },
    "unknown-path": {
      risk: "low",
      summary:
        "An unknown path or a wrong verb gets 404 `NOT_FOUND` in k-ID's envelope, with or without a key.",
    },
    "body-too-large": {
      risk: "low",
      summary: "A body that is too large gets 400 `INVALID_INPUT`, not 413.",
    },
    "rate-limit-window": {
      risk: "low",
      summary:
        "A call counts against its key's product, not the target, in fixed windows of one second with a budget for each API, and `Retry-After` is always 1.",
    },
    "error-messages": {
      risk: "medium",
      summary:
        "Where k-ID's wording is not known, `errorMessage` is the mock's own text, so branch on `error`.",
      untied: UNSEEN,
    },
    "empty-answers": {
      risk: "low",
      summary: "The methods that answer `{}` may say more at k-ID.",
      untied: UNSEEN,
    },
  }),
  ...topic("Account System Products", {
    "target-header-checks": {
      risk: "low",
      summary:
        "`Kid-Target-Product-Id` gets 403 from a product that is no ASP, and then 400 unless it names, in plain digits, a product of the organization that is no ASP.",
    },
    "target-header-ignored": {
      risk: "medium",
      summary:
        "Only `/age-gate/check`, `/challenge/send-email` and `/challenge/generate-otp` take `Kid-Target-Product-Id`, and other methods ignore it.",
    },
    "target-header-on-reads": {
      risk: "high",
      summary:
        "With `targetHeaderOnReads`, an ASP reads its target's challenges and sessions through the header, which is only one reading of k-ID's guide.",
    },
    "target-own-challenge": {
      risk: "medium",
      summary:
        "Any ASP of the organization may act on a target's challenge that it did not begin, and that does not pair the challenge.",
    },
    "paired-secrets": {
      risk: "high",
      summary:
        "Each half of a paired event is signed with its recipient's own secret, and is retried on its own.",
    },
    "paired-event-fields": {
      risk: "medium",
      summary:
        "A paired `Challenge.StateChange` has `type` and `dob`, as k-ID's event reference says, though the examples in its ASP guide show neither.",
    },
    "paired-session-events": {
      risk: "medium",
      summary:
        "A session that an ASP began stays paired for its whole life, and its `Account.Delete` is paired too.",
    },
    "upgrade-not-paired": {
      risk: "medium",
      summary: "The challenge of an upgrade or a move is not paired, even if an ASP began its session.",
    },
    "pairing-ends": {
      risk: "low",
      summary:
        "A pairing ends when the ASP is deleted, or when it and the target are in different organizations.",
      untied: "A pairing that has ended leaves no trace, so later events look as if there never was one.",
    },
  }),
  ...topic("Ages and jurisdictions", {
    "jurisdiction-ages": {
      risk: "high",
      summary:
        "Outside the US and Brazil, and for a state with ages of its own, the consent and civil ages come from public law, as k-ID's table is private.",
    },
    "requirements-defaults": {
      risk: "medium",
      summary:
        "Unless the product overrides them, every jurisdiction has `shouldDisplay` true, `ageAssuranceRequired` false and all three ways to collect an age.",
    },
    "essential-minimum-age": {
      risk: "medium",
      summary:
        "The gate applies the minimum ages of the essential product and of essential permissions, but the requirements report only the product's own.",
    },
    "partial-birth-date": {
      risk: "medium",
      summary:
        "A partial birth date is taken everywhere, means its last day or today if that is earlier, and is stored and returned in full.",
    },
    "age-as-birth-date": {
      risk: "low",
      summary: "An `age` means born that many years ago today.",
    },
    "birthday-boundary": {
      risk: "low",
      summary: "A birthday begins at midnight UTC, and one on 29 February falls on 1 March in other years.",
    },
    "invalid-age": {
      risk: "low",
      summary: "A future or impossible birth date is `INVALID_INPUT`, and so is an age outside 0 to 150.",
    },
    "default-permissions-adult": {
      risk: "medium",
      summary: "With no age, `/age-gate/get-default-permissions` answers for an adult.",
    },
  }),
  ...topic("Age gate", {
    "kuid-has-session": {
      risk: "medium",
      summary:
        "A check with a `kuid` that has a session in the product passes with that session, which keeps its jurisdiction.",
    },
    "kuid-new-product": {
      risk: "medium",
      summary:
        "A known `kuid` with no session in the product is kept for its new session, in any organization.",
    },
    "kuid-birth-date": {
      risk: "medium",
      summary: "The stored birth date of a `kuid` beats an age that the call claims.",
    },
    "unknown-kuid": {
      risk: "low",
      summary: "An unknown `kuid` is `NOT_FOUND`.",
    },
    "pass-makes-one-session": {
      risk: "medium",
      summary: "A check that passes at once makes no session for the essential product or the bundled ones.",
    },
    "repeated-check": {
      risk: "medium",
      summary: "Without a `kuid`, each check makes a new challenge or session.",
      untied: "The mock cannot tell that two checks are about one player.",
    },
  }),
  ...topic("Challenges", {
    "challenge-url-life": {
      risk: "low",
      summary:
        "A challenge's `url` expires with its code after an hour, though some of k-ID's pages give it the life of the emailed link.",
    },
    "old-code-stops": {
      risk: "low",
      summary: "`/challenge/generate-otp` stops the old code.",
    },
    "finished-challenge": {
      risk: "low",
      summary:
        "Deciding a finished challenge or making a code for it is `INVALID_INPUT`, and `/challenge/get` gives its last code.",
    },
    "assurance-has-no-code": {
      risk: "low",
      summary: "`/challenge/generate-otp` is `INVALID_INPUT` for an age-assurance challenge.",
    },
    "await-timeout": {
      risk: "low",
      summary: "Without a `timeout`, `/challenge/await` does not wait.",
    },
    "corrected-birth-date": {
      risk: "medium",
      summary:
        "A birth date that a parent corrects holds in all the player's sessions, with no event, and fails the challenge or revokes a session that it makes the child too young for.",
    },
    "upgrade-not-consent": {
      risk: "medium",
      summary: "An approved upgrade gives the player a `kuid`, but is not consent to the product.",
    },
    "second-approval": {
      risk: "low",
      summary:
        "A second approval for the same `kuid` and product changes the first one's session, and sends `Session.ChangePermissions`.",
    },
    "custom-challenge": {
      risk: "medium",
      summary:
        "The pass of a custom challenge has no `sessionId` or `dob`, and is followed by `ParentalConsent.Granted`.",
    },
    "set-status-grants": {
      risk: "high",
      summary:
        "`/test/set-challenge-status` grants the essential permissions, an upgrade's requested ones and every bundled product, though one integrator reports that k-ID's grants no permission.",
    },
    "set-status-age": {
      risk: "medium",
      summary: "The `age` and `jurisdiction` of `/test/set-challenge-status` replace the challenge's own.",
    },
    "set-status-initiator-key": {
      risk: "medium",
      summary:
        "`/test/set-challenge-status` takes the key of the ASP that began the challenge, as well as the owner's.",
    },
    "status-fields": {
      risk: "low",
      summary:
        "`/challenge/get-status` never gives `type` or `POLL_TIMEOUT`, as k-ID's event reference says, though some of its guides show both.",
      untied: UNSEEN,
    },
    "emailed-link-path": {
      risk: "low",
      summary: "The emailed link uses `/authorize?token=…`, as k-ID does not publish its path.",
      untied: UNSEEN,
    },
  }),
  ...topic("Sessions and permissions", {
    "guardian-age-default": {
      risk: "medium",
      summary: "A permission with no `thresholdAge` is the player's to manage from the consent age on.",
    },
    "threshold-floor": {
      risk: "low",
      summary:
        "A `verifiedAgeThreshold` that a product sets for everywhere can raise Brazil's, but cannot lower it.",
    },
    "session-managed-by": {
      risk: "low",
      summary:
        "A session's `managedBy` stays `GUARDIAN` past the consent age, for as long as a guardian manages an essential permission.",
    },
    "permission-after-birthday": {
      risk: "medium",
      summary: "A permission that a guardian left off stays off when the player comes to manage it.",
    },
    "has-approver-email": {
      risk: "low",
      summary:
        "`hasApproverEmail` is true in all of a player's sessions once any approval has given an address.",
    },
    "allowance-defaults": {
      risk: "low",
      summary:
        "Only a session in which a parent has approved something has `allowances`, and a preference with no answer has its default.",
    },
    "session-get-shape": {
      risk: "high",
      summary:
        "With `wrapSessionGet`, `/session/get` gives `{session, status}` as some of k-ID's examples do, though its clients expect the bare session.",
    },
    "session-id-over-kuid": {
      risk: "low",
      summary: "With both `sessionId` and `kuid`, `/session/get` ignores the `kuid`.",
    },
    "upgrade-challenge-type": {
      risk: "medium",
      summary:
        "An upgrade that needs a guardian makes a `CHALLENGE_SESSION_UPGRADE`, though one of k-ID's pages says `CHALLENGE_PARENTAL_CONSENT`.",
    },
    "upgrade-without-challenge": {
      risk: "medium",
      summary:
        "An upgrade that needs no challenge sends no event, and its answer has a `status`, which generated clients lack.",
    },
    "unknown-permission": {
      risk: "low",
      summary: "A permission name that the product lacks is `INVALID_INPUT`.",
    },
    "set-guardian-permissions": {
      risk: "medium",
      summary:
        "`/session/set-guardian-managed-permissions` leaves essential permissions on, and sends no event.",
    },
    "jurisdiction-move": {
      risk: "medium",
      summary:
        "`/session/update-jurisdiction` moves a session at once and with no event, unless the new place needs consent, which a challenge asks for, or has a minimum age that refuses the player.",
    },
    "later-move": {
      risk: "low",
      summary: "A second `/session/update-jurisdiction` fails the open challenge of the first.",
    },
    "session-delete": {
      risk: "medium",
      summary: "`/session/delete` acts as a parent's revocation, and so sends `Session.Delete`.",
    },
    "revocation-scope": {
      risk: "low",
      summary:
        "A revocation keeps the player's sessions and open challenges in other products, even in those that have this one as their essential product.",
    },
    "account-delete-events": {
      risk: "medium",
      summary:
        "A deleted account sends `Session.Delete` and then `Account.Delete` for each product in which it had a session.",
    },
    "save-passes-upgrade": {
      risk: "medium",
      summary: "A parent who turns on all that an open upgrade asks for has passed that upgrade.",
    },
    "unchanged-save": {
      risk: "low",
      summary: "A parent's save sends `Session.ChangePermissions` even if no permission changed.",
    },
  }),
  ...topic("Several products in one approval", {
    "further-product-pass": {
      risk: "high",
      summary:
        "Each further product of an approval gets a `PASS` with a challenge id of its own, which is never paired.",
    },
    "bundle-denial": {
      risk: "medium",
      summary: "A denial reaches only the challenge's own product, and not its essential or bundled ones.",
    },
    "products-left-out": {
      risk: "medium",
      summary:
        "An approval leaves out, and does not change, a product that the player has already or a bundled one that the child is too young for.",
    },
    "earlier-essential-product": {
      risk: "low",
      summary:
        "The essential permissions of an essential product are required even if that product was approved earlier.",
    },
    "bundle-of-bundle": {
      risk: "low",
      summary: "A bundled product brings its essential product, but not its own bundle.",
    },
    "bulk-answer": {
      risk: "medium",
      summary:
        "`/challenge/create-bulk` answers as the age gate does, with one challenge at any age, and the caller is always part of the approval.",
    },
    "bulk-too-young": {
      risk: "low",
      summary:
        "`/challenge/create-bulk` is `INVALID_INPUT` if the child is too young for the caller or for a requested product.",
    },
  }),
  ...topic("Platform age signals", {
    "signal-age-low": {
      risk: "medium",
      summary:
        "A signal's age is its `ageLow`, also as the `verifiedAge`, and a range beside a `verificationId` can only lower what was verified.",
    },
    "signal-categories": {
      risk: "low",
      summary:
        "A platform with categories may send a range instead, and where the consent age is the civil age, its middle category is that one age.",
    },
    "signal-conflict-elsewhere": {
      risk: "low",
      summary:
        "Conflict detection also applies to `/session/upgrade` and `/age-gate/get-default-permissions`.",
    },
    "signal-keeps-birth-date": {
      risk: "low",
      summary:
        "Neither a signal nor a verification with a `sessionId` changes the birth date of a session that exists.",
    },
    "unusable-verification": {
      risk: "low",
      summary:
        "A `verificationId` is `INVALID_INPUT` if it backs another session of the product, or if it proves nothing in this mode and no other age is given.",
    },
  }),
  ...topic("Tokens", {
    "token-life": {
      risk: "low",
      summary: "An access token lasts 24 hours and a refresh token 30 days, and both die with their key.",
    },
    "token-refresh": {
      risk: "medium",
      summary:
        "`/auth/refresh-token` needs a valid bearer of the same product and mode, and gives a new pair while the old one stays good.",
    },
  }),
  ...topic("Webhooks", {
    "webhook-timeout": {
      risk: "medium",
      summary:
        "A receiver has 10 seconds to answer by default, and a 200 counts even if its body never ends.",
    },
    "webhook-redirect": {
      risk: "low",
      summary: "A receiver's redirect is a failure, and is not followed.",
    },
    "webhook-retry": {
      risk: "low",
      summary: "A retry is signed afresh, and uses the product's URL and secret as they are at that moment.",
    },
    "live-webhook": {
      risk: "medium",
      summary:
        "Events of live mode are signed with the secret of test mode, and go to its URL unless `webhook.liveUrl` is set.",
    },
    "legacy-event": {
      risk: "medium",
      summary:
        "`AgeAssurance.Result` is sent beside `Verification.Result` when the product has `webhook.legacyEvents`.",
    },
    "webhook-order": {
      risk: "high",
      summary:
        "First attempts about one challenge, verification, session or player reach a receiver in the order of their events.",
      untied: UNSEEN,
    },
    "webhook-user-agent": {
      risk: "low",
      summary: "Webhooks have `User-Agent: kid-mock`, as k-ID does not publish its own.",
      untied: UNSEEN,
    },
  }),
  ...topic("Age verification", {
    "jurisdiction-appeal": {
      risk: "medium",
      summary:
        "`jurisdiction-appeal` takes the fields of the other verification calls, and answers as they do.",
    },
    "default-criteria": {
      risk: "medium",
      summary: "Without `criteria`, the trusted-adult call and `jurisdiction-appeal` ask for an adult.",
    },
    "method-lists": {
      risk: "low",
      summary:
        "A product's appeal methods serve the two appeal calls, its trusted-adult methods that call, and its age-assurance methods the rest.",
    },
    "method-list-elsewhere": {
      risk: "low",
      summary:
        "A list of methods that has only fallbacks in a country offers them at once, and one that has nothing there gives the usual methods.",
    },
    "cpf-numbers": {
      risk: "low",
      summary:
        "A passing CPF test number has the age of the simulator's adult, a failing one only uses an attempt, and any other number is refused.",
    },
    "method-names": {
      risk: "medium",
      summary: "A result names AgeKey as `age-key` and Brazil's CPF as `cpf`.",
    },
    "threshold-results": {
      risk: "low",
      summary:
        "A card or an email address proves no more than adulthood, and a failed AgeKey or ConnectID reports 0 to one below the criterion.",
    },
    "no-method-left": {
      risk: "low",
      summary:
        "When no method is left, the reason is `fraudulent-activity-detected` if any method was disabled, and otherwise `max-attempts-exceeded`.",
    },
    "provider-error": {
      risk: "low",
      summary: "A provider's error uses no attempt, and does not bring out the fallback methods.",
    },
    "earlier-result": {
      risk: "medium",
      summary:
        "An earlier pass of the same email address, with any product of the mode, is judged against the new criterion.",
    },
    "verification-lapse": {
      risk: "low",
      summary: "A verification that is `IN_PROGRESS` becomes unknown after 14 days, as a pending one does.",
    },
    "dictated-result": {
      risk: "low",
      summary:
        "`/test/set-age-verification-status` fills in what is left out with values that fit the criteria.",
    },
    "revoked-verification": {
      risk: "medium",
      summary:
        "A revoked verification stops counting as a signal, but keeps its status and the sessions that it backed.",
    },
    "batch-revocation": {
      risk: "low",
      summary: "Verifications that are revoked together go out as one event for each product and mode.",
    },
    "assurance-webhook": {
      risk: "medium",
      summary:
        "Age assurance reports its outcome in `Challenge.StateChange` alone, and sends no `Verification.Result` webhook.",
    },
    "assurance-too-young": {
      risk: "medium",
      summary:
        "The age to prove is at least the access age, whatever `passIfOver` says, and a lower one fails the challenge without leading on to parental consent.",
    },
    "assurance-birth-date": {
      risk: "medium",
      summary:
        "When age assurance passes, a document's date replaces the session's birth date, and an estimate can lower it.",
    },
    "assurance-dismissed": {
      risk: "low",
      summary:
        "Age assurance that is dismissed, or denied from outside its page, fails with `max-attempts-exceeded`.",
    },
  }),
  ...topic("Widgets and pages", {
    "widget-link-life": {
      risk: "low",
      summary: "A widget's link lasts 14 days.",
    },
    "widget-age-methods": {
      risk: "low",
      summary:
        "A widget asks for an age only by the approved methods, and for a date of birth if only `platform-account` is approved.",
    },
    "widget-skips": {
      risk: "medium",
      summary:
        "`skipVerification` leaves out only the adult check, `skipPermissions` grants only the essential permissions, and `skipPreferences` applies the defaults.",
    },
    "widget-orphaned": {
      risk: "low",
      summary: "A widget whose session or player is deleted ends as `FAILED`.",
    },
    "permissions-widget": {
      risk: "medium",
      summary:
        "The permissions widget serves any session with a guardian-managed permission, and does not compare its `email` with the approver's.",
    },
    "widget-denial-events": {
      risk: "medium",
      summary:
        "A denial in a widget posts `Widget.AgeGate.Challenge` and then `Widget.AgeGate.Result`, both with `FAIL`.",
    },
    "e2e-notices": {
      risk: "medium",
      summary:
        "Notices that are accepted in the end-to-end widget post no `Widget.DataNotices.ConsentApproved`, and send no webhook.",
    },
    "prohibited-redirect": {
      risk: "low",
      summary: "A widget redirects a player who is below the minimum age with `result=PROHIBITED`.",
    },
    "browser-event-details": {
      risk: "low",
      summary:
        "A reload posts a page's events again, a WKWebView handler gets objects and not JSON text, the end-to-end widget posts no `Verification.Result`, and `provider` has the mock's values.",
      untied: IN_BROWSER,
    },
    "consent-form": {
      risk: "low",
      summary:
        "Every box on the consent page starts ticked, and the form comes back if a correction adds something that the parent has not seen.",
      untied: PAGES,
    },
  }),
  ...topic("The browser API", {
    "unlisted-origin": {
      risk: "high",
      summary:
        "k-ID wants each origin and app listed on the publishable key, but in the mock a key that lists none takes any loopback origin and any app.",
    },
    "no-bot-check": {
      risk: "high",
      summary:
        "No bot check is ever asked for, and a live key gives the level `verified` to the web and to any native evidence, unchecked.",
    },
    "browser-webhooks": {
      risk: "high",
      summary:
        "The browser API sends the server API's webhooks, and none for `/session/change`, `/declare` or a claim.",
    },
    "auto-jurisdiction": {
      risk: "medium",
      summary:
        "The setting `autoJurisdiction` stands for the caller's IP address, and `CANNOT_RESOLVE_JURISDICTION` has status 400.",
    },
    "key-of-other-api": {
      risk: "low",
      summary: "A secret key on `/fapi/v1`, or a publishable key on `/api/v1`, gets 401 `UNAUTHORIZED`.",
    },
    "origin-or-app": {
      risk: "low",
      summary:
        "A call with neither `Origin` nor `Kid-App-Id` gets 403, and one with both is judged by its origin.",
    },
    "client-token-refusals": {
      risk: "low",
      summary:
        "A client token lives for 15 minutes, and one that is missing or of another product, mode or origin gets 401 `CLIENT_TOKEN_INVALID`.",
    },
    "proof-checks": {
      risk: "low",
      summary:
        "A proof needs the token's device key, the request's host and path in `htu` and an `iat` within 5 minutes, or it gets 401 `CLIENT_TOKEN_INVALID`, and at `/client/attest` 400 `INVALID_INPUT`.",
    },
    "ignored-signal": {
      risk: "low",
      summary: "A device's age signal that is ignored and comes with no age is `INVALID_INPUT`.",
    },
    "google-tiers": {
      risk: "medium",
      summary: "Of Google's tiers, `TIER_C` and `TIER_D` count as a verified age.",
    },
    "verified-age-birthday": {
      risk: "low",
      summary:
        "A browser's `verifiedAge` rises with each birthday, but a permission's threshold goes by the age that was verified.",
    },
    "session-change-refusals": {
      risk: "low",
      summary:
        "`/session/change` gives `INVALID_INPUT` for a permission that is not the player's, or is short of its threshold.",
    },
    "opt-out": {
      risk: "medium",
      summary:
        "An opt-out lasts until the player changes it, an upgrade asks for the permission, or a guardian comes to manage it.",
    },
    "verify-age-challenge": {
      risk: "low",
      summary:
        "`/session/verify-age` makes a `CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE` that names no permissions.",
    },
    "other-parent-email": {
      risk: "medium",
      summary:
        "On the browser API, mail for an upgrade or an invitation gets `INVALID_EMAIL` if the address differs from that of the session's approver.",
    },
    "invite-parent": {
      risk: "high",
      summary:
        "`/challenge/invite-parent` refuses a guardian-managed session, and otherwise makes a `CHALLENGE_PARENT_INVITE`, whose pass gives the player an approver and a `kuid` but is no consent.",
    },
    "consent-deadline": {
      risk: "low",
      summary:
        "Only parental consent in Indonesia that the browser API began has a deadline, which is 24 hours.",
    },
    declare: {
      risk: "medium",
      summary:
        "`/declare` applies at once, keeps the settings of a permission that the product has, takes `http` links too, never fetches the icon, and answers `{}` to a live key.",
    },
    "claim-refusals": {
      risk: "low",
      summary:
        "A claim token that is used, expired, or of another product or mode gets 400 `CLAIM_TOKEN_INVALID`.",
    },
    "claimed-challenge": {
      risk: "medium",
      summary: "A claimed challenge has its current `status`, and a `sessionId` once it has passed.",
    },
    "browser-check": {
      risk: "medium",
      summary:
        "The browser's age check decides as the server's does, reads an `ageHigh` of -1 as 100, and reports as `accessAge` the lowest age that needs no parent.",
      untied: EVERY,
    },
    "browser-session": {
      risk: "low",
      summary:
        "A browser's session has the server's `ageStatus` values, and its `etag` also comes as an `ETag` header without quotes.",
      untied: EVERY,
    },
    "admission-order": {
      risk: "low",
      summary:
        "A call is checked for its key, its origin or app, the rate limit, its client token and its proof, in that order.",
      untied: EVERY,
    },
    "shared-ids": {
      risk: "medium",
      summary:
        "Any admitted device of a product and mode may use any of its sessions and challenges, whichever API made them.",
      untied: "The mock does not keep which device made a session or a challenge.",
    },
    "cors-headers": {
      risk: "low",
      summary: "The CORS headers are those that the web SDK needs, and every preflight gets 204.",
      untied: IN_BROWSER,
    },
    "stream-life": {
      risk: "low",
      summary: "A status stream closes after 5 minutes.",
      untied: "A client opens the stream again, so no outcome rests on it.",
    },
    "unsent-statuses": {
      risk: "low",
      summary: "`FEATURE_DISABLED` and `PASS_WITH_CHALLENGE` are never sent, as their causes are unknown.",
      untied: NEVER,
    },
  }),
  ...topic("Known differences", {
    "http-webhook-url": {
      risk: "high",
      summary: "k-ID takes only HTTPS webhook URLs, but the mock also delivers over HTTP.",
    },
    "rate-limits-off": {
      risk: "high",
      summary:
        "k-ID answers 429 past 10 calls a second in test mode and 500 in live mode, but the mock does so only with `--rate-limits`.",
    },
    "any-scenario-id": {
      risk: "high",
      summary: "k-ID wants a `scenarioId` that is set up for the product, but the mock takes any.",
    },
    "bulk-without-kuid": {
      risk: "high",
      summary:
        "k-ID's example of `/challenge/create-bulk` has a `kuid`, but the mock also takes `dateOfBirth` or `age`.",
    },
    "dob-on-pass": {
      risk: "high",
      summary:
        "k-ID sends `dob` on a challenge's `PASS` only if it is known, but the mock sends it for every player.",
    },
    "dob-on-result": {
      risk: "medium",
      summary:
        "At k-ID a document, an attestation or a Social Security number only sometimes gives a `dob`, but in the simulator it always does.",
    },
    "live-simulator": {
      risk: "low",
      summary:
        "k-ID checks real ages in live mode, but the mock's simulator serves both modes, with more outcomes for AgeKey, attestation and the regional methods.",
    },
    "absent-fields": {
      risk: "high",
      summary:
        "k-ID's event reference shows `null` for optional fields, but the mock leaves them out, so accept both.",
      untied: UNSEEN,
    },
    "other-challenge-types": {
      risk: "high",
      summary:
        "k-ID has challenge types that the mock never makes, such as `CHALLENGE_MATERIAL_CHANGE`, so let your receiver ignore those that it does not know.",
      untied: NEVER,
    },
    "regulatory-data": {
      risk: "high",
      summary:
        "k-ID bans permissions and sets their ages by jurisdiction, but the mock has only Brazil's verified-age thresholds and the product's settings.",
      untied: "The mock does not know where k-ID's data would differ.",
    },
    "one-host": {
      risk: "medium",
      summary: "k-ID has a host for each mode, but the mock has one, and the key decides the mode.",
      untied: EVERY,
    },
    "settings-apply-at-once": {
      risk: "low",
      summary:
        "k-ID's settings take effect when they are published, and some need its approval, but a change to the mock's applies to the next request.",
      untied: EVERY,
    },
    "no-adult-check": {
      risk: "low",
      summary:
        "k-ID verifies the adult before consent and signs parents in, but in the mock any well-formed address will do, and mail goes only to an inbox.",
      untied: PAGES,
    },
    "own-pages": {
      risk: "low",
      summary:
        "k-ID's pages and mail are translated and come from `*.k-id.com`, but the mock's are in English, with their own wording and layout, on its own origin.",
      untied: PAGES,
    },
    "age-key-in-web-view": {
      risk: "low",
      summary: "k-ID hides AgeKey in a WKWebView, but the mock never does.",
      untied: IN_BROWSER,
    },
    "data-lite-event": {
      risk: "low",
      summary:
        "k-ID's widget posts an event when a child goes on in data-lite mode, but the mock's does not, as the event's name is not public.",
      untied: NEVER,
    },
  }),
};

export type GuessId = keyof typeof GUESSES;

/** Those of these ids that the table has, the riskiest first, and within one risk in the table's order. */
export function riskiestFirst(ids: { has(id: GuessId): boolean }): (Guess & { readonly id: GuessId })[] {
  const found = (Object.keys(GUESSES) as GuessId[])
    .filter((id) => ids.has(id))
    .map((id) => ({ id, ...GUESSES[id] }));
  return RISKS.flatMap((risk) => found.filter((guess) => guess.risk === risk));
}

/** The guesses that can be tied to a call. */
export type TiedGuessId = {
  [Id in GuessId]: (typeof GUESSES)[Id] extends { untied: string } ? never : Id;
}[GuessId];
