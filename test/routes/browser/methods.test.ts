import { describe, expect, test } from "vitest";
import { ASP, anyUuid, BUNDLE_GAME, GAME, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { invalid } from "../../support/control.js";
import { deviceAt, lastCause } from "../../support/device.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { startWidget } from "../../support/player.js";

const LOOT = "loot-boxes-paid-gameplay-impacting";
const NAMES = ["multiplayer", "text-chat-private", "voice-chat", "in-game-purchases", LOOT];
const PARENT = "parent@example.com";
const YEAR = 366 * 86_400;
const claimToken = expect.stringMatching(/^.{20,4096}$/);

async function start(options = undefined) {
  const kid = await startMock(options);
  const device = await deviceAt(kid.url);
  const check = (age, jurisdiction = "US-CA") => ok(device.post("/age-gate/check", { age, jurisdiction }));
  const consented = async () => {
    const { challengeId } = (await check(10)).challenge;
    return (await kid.control.challenges.approve(challengeId, { approverEmail: PARENT, permissions: [] }))
      .sessionId;
  };
  return { kid, device, check, consented };
}

const enabledIn = ({ permissions }) => permissions.filter((each) => each.enabled).map(({ name }) => name);

describe("the age gate", () => {
  test("auto is a setting, which both methods resolve alike and a snapshot keeps", async () => {
    const { kid, device } = await start();
    expect(await ok(device.get("/age-gate/get-requirements"))).toEqual({
      shouldDisplay: true,
      approvedAgeCollectionMethods: ["date-of-birth", "age-slider", "platform-account"],
      digitalConsentAge: 13,
      civilAge: 18,
      minimumAge: 0,
      accessAge: 13,
    });
    await kid.control.settings.update({ autoJurisdiction: "DE" });
    const snapshot = await kid.control.snapshot.save();
    await kid.control.settings.update({ autoJurisdiction: "none" });
    for (const call of [
      device.get("/age-gate/get-requirements"),
      device.post("/age-gate/check", { age: 30 }),
    ])
      expect(await call).toMatchObject({ status: 400, body: { error: "CANNOT_RESOLVE_JURISDICTION" } });
    await kid.control.snapshot.restore(snapshot);
    await device.mint();
    const auto = { jurisdiction: "auto" };
    expect((await ok(device.get("/age-gate/get-requirements", auto))).accessAge).toBe(16);
    expect((await ok(device.post("/age-gate/check", { ...auto, age: 30 }))).session.jurisdiction).toBe("DE");
    const { body } = await device.get("/age-gate/get-requirements", { jurisdiction: "ZZ" });
    expect(body.errorMessage).toContain("invalid jurisdiction");
  });

  test("accessAge counts the essential product", async () => {
    const kid = await startMock();
    await kid.control.products.update(ASP, { jurisdictions: { US: { digitalConsentAge: 15 } } });
    const answer = await ok((await deviceAt(kid.url, "kgp_test_bundle")).get("/age-gate/get-requirements"));
    expect(answer).toMatchObject({ digitalConsentAge: 13, accessAge: 15 });
  });

  test("each outcome has its narrow shape", async () => {
    const { kid, check } = await start();
    expect(await check(30)).toEqual({
      status: "PASS",
      claimToken,
      session: {
        sessionId: anyUuid,
        ageStatus: "LEGAL_ADULT",
        jurisdiction: "US-CA",
        etag: expect.any(String),
        hasApproverEmail: false,
        permissions: NAMES.map((name) => ({ name, enabled: true, managedBy: "PLAYER" })),
      },
    });
    const challenge = (type) => ({
      status: "CHALLENGE",
      claimToken,
      challenge: { challengeId: anyUuid, type },
    });
    expect(await check(10)).toEqual(challenge("CHALLENGE_PARENTAL_CONSENT"));
    await kid.control.products.update(GAME, { minimumAge: 18, automaticAgeAssurance: ["US"] });
    expect(await check(30)).toEqual(challenge("CHALLENGE_AGE_GATE_AGE_ASSURANCE"));
    expect(await check(10)).toEqual({ status: "PROHIBITED" });
  });

  test("a platform's signal counts only from that platform, with a test key or a verified token", async () => {
    const kid = await startMock();
    await kid.control.products.update(GAME, { publishableKeys: ["kgp_test_game", "kgp_live_game"] });
    const from = async (mode, evidence, signal) =>
      (await deviceAt(kid.url, `kgp_${mode}_game`, evidence)).post("/age-gate/check", {
        platformAgeSignal: { name: "google-play", ageLow: 18, ageHigh: -1, ...signal },
      });
    const android = { platform: "android" };
    const verifiedAgeOf = async (call) => (await ok(call)).session.ageVerification?.verifiedAge;
    expect(await verifiedAgeOf(from("test", android, { declarationType: "TIER_B" }))).toBeUndefined();
    expect(await verifiedAgeOf(from("test", android, { declarationType: "VERIFIED" }))).toBeUndefined();
    expect(await verifiedAgeOf(from("test", android, { declarationType: "TIER_C" }))).toBe(18);
    const apple = { name: "apple-ios", declarationType: "governmentIDChecked" };
    expect(await verifiedAgeOf(from("test", { platform: "ios" }, apple))).toBe(18);
    await ok(from("live", { ...android, attestationChain: ["aQ=="] }));
    for (const [mode, platform] of [
      ["live", "android"],
      ["live", "web"],
      ["test", "web"],
      ["test", "ios"],
    ])
      expect(await from(mode, { platform })).toMatchObject(invalid(expect.stringContaining("is ignored")));
    expect(await from("test", android, { verificationId: "1" })).toMatchObject(
      invalid(expect.stringContaining("platformAgeSignal.verificationId: unknown key")),
    );
  });
});

describe("/api/v1/client/claim", () => {
  const refused = {
    status: 400,
    body: { error: "CLAIM_TOKEN_INVALID", errorMessage: "The claim token is invalid" },
  };

  test("a token works once, for its own product and mode, for 10 minutes, and is part of a snapshot", async () => {
    const { kid, check } = await start();
    const [adult, late] = [await check(30), await check(30)];
    const claim = ({ claimToken }, key = GAME) => kid.as(key).post("/client/claim", { claimToken });
    for (const key of [ASP, "kgs_live_game"]) expect(await claim(adult, key)).toMatchObject(refused);
    expect(await lastCause(kid.control)).toBe(`The claim token is for product ${GAME} in test mode.`);
    await kid.control.snapshot.restore(await kid.control.snapshot.save());
    await kid.control.clock.advance(599);
    expect(await ok(claim(adult))).toEqual({
      type: "session",
      status: "PASS",
      sessionId: adult.session.sessionId,
    });
    expect(await claim(adult)).toMatchObject(refused);
    await kid.control.clock.advance(1);
    expect(await claim(late)).toMatchObject(refused);
    expect(await lastCause(kid.control)).toContain("expired");
  });

  test("a challenge is given as it stands now", async () => {
    const { kid, check } = await start();
    const [open, passed] = [await check(10), await check(10)];
    const { sessionId } = await kid.control.challenges.approve(passed.challenge.challengeId);
    for (const [{ claimToken, challenge }, outcome] of [
      [open, { status: "PENDING" }],
      [passed, { status: "PASS", sessionId }],
    ]) {
      const answer = await ok(kid.as(GAME).post("/client/claim", { claimToken }));
      expect(answer).toEqual({ type: "challenge", challengeId: challenge.challengeId, ...outcome });
    }
  });
});

describe("sessions", () => {
  test("get gives 304 for the exact etag, and hides another product's session", async () => {
    const { kid, device, consented } = await start();
    const query = { sessionId: await consented() };
    const { body, headers } = await device.get("/session/get", query);
    expect(Object.keys(body).join()).toBe(
      "sessionId,ageStatus,permissions,jurisdiction,etag,hasApproverEmail",
    );
    expect(headers.get("etag")).toBe(body.etag);
    expect((await device.get("/session/get", query, { "if-none-match": body.etag })).status).toBe(304);
    expect((await device.get("/session/get", query, { "if-none-match": `"${body.etag}"` })).status).toBe(200);
    const stranger = await deviceAt(kid.url, "kgp_test_bundle");
    expect(await stranger.get("/session/get", query)).toMatchObject({
      status: 400,
      body: { error: "NOT_FOUND" },
    });
  });

  test("an opt-out shows on the server, sends no event, and lasts until a change or an upgrade", async () => {
    const { kid, device, check } = await start();
    const { sessionId, etag } = (await check(30)).session;
    const change = (name, enabled) => ok(device.post("/session/change", { sessionId, name, enabled }));
    await change("text-chat-private", false);
    expect((await change("voice-chat", false)).etag).not.toBe(etag);
    await ok(kid.as(GAME).post("/session/update-jurisdiction", { sessionId, jurisdiction: "GB" }));
    const rest = ["multiplayer", "in-game-purchases", LOOT];
    expect(enabledIn(await ok(kid.as(GAME).get("/session/get", { sessionId })))).toEqual(rest);
    expect(enabledIn(await change("text-chat-private", true))).toContain("text-chat-private");
    const asked = { sessionId, requestedPermissions: [{ name: "voice-chat" }] };
    const upgraded = await ok(device.post("/session/upgrade", asked));
    expect([Object.keys(upgraded), enabledIn(upgraded.session)]).toEqual([["session"], NAMES]);
    expect(await kid.events()).toEqual([]);
  });

  test("change refuses what is not the player's to set", async () => {
    const { device, check, consented } = await start();
    const inBrazil = async (age) => (await check(age, "BR")).session.sessionId;
    for (const [sessionId, name, enabled, cause] of [
      [await consented(), "voice-chat", true, "is GUARDIAN"],
      [await consented(), "multiplayer", false, "is GUARDIAN"],
      [await inBrazil(17), LOOT, true, "is PROHIBITED"],
      [await inBrazil(30), LOOT, true, "needs a verified age of 18"],
      [await inBrazil(30), "mods", true, "has no permission"],
    ]) {
      const answer = await device.post("/session/change", { sessionId, name, enabled });
      expect(answer).toMatchObject(invalid(expect.stringContaining(cause)));
    }
  });

  test("an upgrade's mail goes only to the approver, whose address stays hidden, and its pair holds", async () => {
    const { kid, device } = await start();
    const approval = { approverEmail: PARENT, permissions: [] };
    const { sessionId } = await kid.control.challenges.approve(
      (await crossProductChallenge(kid)).challengeId,
      approval,
    );
    const asked = { sessionId, requestedPermissions: [{ name: "voice-chat" }] };
    const { challengeId, type } = (await ok(device.post("/session/upgrade", asked))).challenge;
    expect(await ok(device.get("/challenge/get-status", { challengeId }))).toEqual({
      status: "PENDING",
      type: "CHALLENGE_SESSION_UPGRADE",
      permissions: ["voice-chat"],
    });
    expect(
      (await device.post("/challenge/send-email", { challengeId, email: "me@example.com" })).body,
    ).toEqual({
      error: "INVALID_EMAIL",
      errorMessage: "email: it differs from the address of the session's approver",
    });
    await ok(device.post("/challenge/send-email", { challengeId }));
    await ok(device.post("/challenge/send-email", { challengeId, email: "Parent@example.com" }));
    expect((await kid.control.emails.list()).map(({ to }) => to)).toEqual([PARENT, "Parent@example.com"]);
    await kid.control.challenges.approve(challengeId);
    const status = await ok(device.get("/challenge/get-status", { challengeId }));
    expect(status).toEqual({ status: "PASS", type, sessionId, permissions: ["voice-chat"] });
    const changes = await kid.events({ eventType: "Session.ChangePermissions" });
    expect(changes.map(([recipient]) => recipient).sort()).toEqual([GAME, ASP]);
    expect((await device.post("/challenge/send-email", { challengeId })).body.errorMessage).toContain(
      "completed challenge",
    );
  });

  test("verify-age fails a minor, challenges an adult once, and the verified age grows", async () => {
    const { kid, device, check } = await start();
    const verify = ({ sessionId }) => ok(device.post("/session/verify-age", { sessionId }));
    expect(await verify((await check(17)).session)).toEqual({ status: "FAIL" });
    expect(await kid.control.challenges.list()).toEqual([]);

    const { session } = await check(30);
    const type = "CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE";
    const tooYoung = (await verify(session)).challenge.challengeId;
    expect((await kid.control.challenges.approve(tooYoung, { dateOfBirth: "2013-01-01" })).status).toBe(
      "FAIL",
    );
    const { challenge } = await verify(session);
    expect(challenge).toEqual({ challengeId: anyUuid, type });
    await kid.control.challenges.approve(challenge.challengeId);
    expect(await verify(session)).toEqual({ status: "PASS" });

    const read = () => ok(device.get("/session/get", { sessionId: session.sessionId }));
    const before = await read();
    expect(before.ageVerification).toEqual({ verifiedAge: 30, verifiedAt: "2030-06-15T12:00:00Z" });
    await kid.control.clock.advance(YEAR);
    const after = await read();
    expect([after.ageVerification.verifiedAge, after.etag === before.etag]).toEqual([31, false]);
  });
});

test("both APIs mail an age check to the player, who must give an address", async () => {
  const { kid, device, check } = await start();
  await kid.control.products.update(GAME, { automaticAgeAssurance: ["US"] });
  const { challengeId } = (await check(30)).challenge;
  for (const api of [device, kid.as(GAME)]) {
    expect((await api.post("/challenge/send-email", { challengeId })).body).toEqual({
      error: "INVALID_EMAIL",
      errorMessage: "email must be provided, as an age check goes to the player's own address",
    });
    await ok(api.post("/challenge/send-email", { challengeId, email: "player@example.com" }));
    const { to, subject, link } = (await kid.control.emails.list()).at(-1);
    expect([to, subject]).toEqual(["player@example.com", "Verify your age for Star Racer"]);
    expect([new URL(link).pathname, (await fetch(link)).status]).toEqual(["/age-gate/verify", 200]);
  }
});

describe("/challenge/invite-parent", () => {
  test("an accepted invitation records the parent, and is no consent", async () => {
    const { kid, device, check } = await start();
    const { session } = await check(14);
    const { sessionId } = session;
    const invite = (parentEmail) =>
      device.post("/challenge/invite-parent", { sessionId, parentEmail, playerName: "<b>Kim</b>\r\nHi" });
    const answer = await ok(invite(PARENT));
    expect(answer).toEqual({
      status: "CHALLENGE",
      challenge: { challengeId: anyUuid, type: "CHALLENGE_PARENT_INVITE" },
    });
    const [mail] = await kid.control.emails.list({ to: PARENT });
    expect(mail.text).toMatch(/^<b>Kim<\/b> Hi uses Star Racer/);
    expect(mail.html).not.toContain("<b>");

    await kid.control.challenges.approve(answer.challenge.challengeId);
    const linked = await ok(device.get("/session/get", { sessionId }));
    expect(linked).toEqual({ ...session, hasApproverEmail: true, etag: expect.any(String) });
    expect((await kid.events()).map(([, eventType]) => eventType)).toEqual(["Challenge.StateChange"]);
    expect((await invite("other@example.com")).body.error).toBe("INVALID_EMAIL");
    const move = await ok(
      kid.as(GAME).post("/session/update-jurisdiction", { sessionId, jurisdiction: "DE" }),
    );
    expect(move.status).toBe("CHALLENGE");
  });

  test("it refuses a guardian-managed session and a bad address, and fails for a child who needs consent", async () => {
    const { kid, device, check, consented } = await start();
    const invite = (sessionId, parentEmail = PARENT) =>
      device.post("/challenge/invite-parent", { sessionId, parentEmail });
    expect(await invite(await consented())).toMatchObject(
      invalid(expect.stringContaining("a guardian manages")),
    );
    const { sessionId } = (await check(14)).session;
    expect((await invite(sessionId, "nobody")).body.error).toBe("INVALID_EMAIL");
    const { challengeId } = (await ok(invite(sessionId))).challenge;
    expect((await kid.control.challenges.approve(challengeId, { dateOfBirth: "2020-01-01" })).status).toBe(
      "FAIL",
    );
    expect((await device.get("/session/get", { sessionId })).body.error).toBe("NOT_FOUND");
  });
});

describe("/declare", () => {
  const supportEmail = "help@example.com";
  const declared = { permissions: [{ name: "mods" }, { name: "multiplayer" }], supportEmail };
  const namesFor = async (api) =>
    (await ok(api.get("/age-gate/get-default-permissions", TEN_YEAR_OLD))).permissions.map(
      ({ name }) => name,
    );

  test("it replaces the permissions of test mode alone, until a reset or an edit of them", async () => {
    const { kid, device, check } = await start();
    const seed = await kid.control.seed();
    expect(await ok(device.post("/declare", declared))).toEqual({});
    expect(await kid.control.seed()).toEqual(seed);
    expect(await namesFor(kid.as("kgs_live_game"))).toEqual(NAMES);
    for (const { challengeId } of [(await check(10)).challenge, await crossProductChallenge(kid)]) {
      const { sessionId } = await kid.control.challenges.approve(challengeId, { permissions: ["mods"] });
      expect(enabledIn(await ok(device.get("/session/get", { sessionId })))).toEqual(["mods", "multiplayer"]);
    }
    const snapshot = await kid.control.snapshot.save();
    await kid.control.reset();
    expect([await namesFor(kid.as(GAME)), await kid.control.products.declaration(GAME)]).toEqual([NAMES, {}]);
    await kid.control.snapshot.restore(snapshot);
    await kid.control.products.update(GAME, { name: "Renamed" });
    expect(await namesFor(kid.as(GAME))).toEqual(["mods", "multiplayer"]);
    await kid.control.products.update(GAME, { permissions: ["forums"] });
    expect(await namesFor(kid.as(GAME))).toEqual(["forums"]);
  });

  test("with a live key it does nothing", async () => {
    const kid = await startMock();
    await kid.control.products.update(GAME, { publishableKeys: ["kgp_live_game"] });
    await ok((await deviceAt(kid.url, "kgp_live_game")).post("/declare", declared));
    expect(await kid.control.products.declaration(GAME)).toEqual({});
  });

  test("a link that is absent stays, and null or an empty text clears it", async () => {
    const { kid, device } = await start();
    const links = {
      privacyPolicyUrl: "http://a.example/p",
      termsOfServiceUrl: "https://a.example/t",
      iconUrl: "https://a.example/i",
    };
    await ok(device.post("/declare", { ...declared, ...links }));
    await ok(
      device.post("/declare", { permissions: [], supportEmail, termsOfServiceUrl: null, iconUrl: "" }),
    );
    const { privacyPolicyUrl } = links;
    expect(await kid.control.products.declaration(GAME)).toEqual({
      permissions: [],
      supportEmail,
      privacyPolicyUrl,
    });
  });

  test("it takes an icon of 5 MB, which stays out of the journal, and refuses bad fields by name", async () => {
    const { kid, device } = await start();
    const icon = (bytes) => `data:image/png;base64,${Buffer.alloc(bytes).toString("base64")}`;
    await ok(device.post("/declare", { ...declared, iconUrl: icon(5 * 2 ** 20) }));
    expect(JSON.stringify(await kid.control.requests.list()).length).toBeLessThan(20_000);
    for (const [change, message] of [
      [{ permissions: [{ name: "flying" }] }, "Unknown permission: flying"],
      [{ supportEmail: "" }, "supportEmail: support email must be provided"],
      [{ supportEmail: "nobody" }, "supportEmail: must be an email address"],
      [{ privacyPolicyUrl: "javascript:alert(1)" }, "privacyPolicyUrl: must be an http"],
      [{ iconUrl: "data:image/svg+xml;base64,aQ==" }, "iconUrl: must be"],
      [{ iconUrl: icon(5 * 2 ** 20 + 1) }, "iconUrl: must be"],
    ]) {
      const answer = await device.post("/declare", { ...declared, ...change });
      expect(answer).toMatchObject(invalid(expect.stringContaining(message)));
    }
  });

  test("each product's links and uploaded icon are on the pages that ask about it", async () => {
    const { kid, device, consented } = await start();
    const iconUrl = "data:image/png;base64,AAAA";
    const own = "https://game.example/privacy";
    const bundled = "https://bundle.example/privacy";
    await ok(device.post("/declare", { ...declared, iconUrl, privacyPolicyUrl: own }));
    const other = await deviceAt(kid.url, "kgp_test_bundle");
    await ok(
      other.post("/declare", {
        ...declared,
        iconUrl: "https://bundle.example/icon.png",
        privacyPolicyUrl: bundled,
      }),
    );
    const shownAt = async ({ url }) =>
      (await (await fetch(url)).text()).match(/(?<=<img [^>]*src=")[^"]+|https:[^"]+/g);
    const consentPage = async (key) =>
      (await ok(kid.as(key).post("/age-gate/check", TEN_YEAR_OLD))).challenge;

    const manage = { sessionId: await consented(), email: PARENT };
    for (const page of [
      await consentPage(GAME),
      await startWidget(kid, "direct-notices"),
      await ok(kid.as(GAME).post("/widget/generate-manage-session-permissions-url", manage)),
    ])
      expect(await shownAt(page)).toEqual([iconUrl, own]);
    expect(await shownAt(await consentPage("kgs_live_game"))).toBeNull();
    await kid.control.products.update(GAME, { bundledProductIds: [BUNDLE_GAME] });
    expect(await shownAt(await consentPage(GAME))).toEqual([iconUrl, iconUrl, own, bundled]);
  });

  test("its links reach the mail and the page of test mode, as text", async () => {
    const { kid, device } = await start();
    const privacyPolicyUrl = 'https://a.example/"><script>alert(1)</script>';
    await ok(device.post("/declare", { ...declared, privacyPolicyUrl }));
    for (const [key, isShown] of [
      [GAME, true],
      ["kgs_live_game", false],
    ]) {
      const { challengeId } = (await ok(kid.as(key).post("/age-gate/check", TEN_YEAR_OLD))).challenge;
      await ok(kid.as(key).post("/challenge/send-email", { challengeId, email: PARENT }));
      const [{ html, link }] = await kid.control.emails.list({ challengeId });
      for (const markup of [html, await (await fetch(link)).text()]) {
        expect([markup.includes(supportEmail), markup.includes("a.example/&quot;")]).toEqual([
          isShown,
          isShown,
        ]);
        expect(markup).not.toContain("<script>alert");
      }
    }
  });
});
