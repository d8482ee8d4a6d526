import { describe, expect, test } from "vitest";
import { ASP, BUNDLE_GAME, GAME, OTHER_GAME, ok, TEN_YEAR_OLD } from "../../../support/api.js";
import {
  ADULT,
  AS_YOUTH,
  adultSession,
  adultsChallenge,
  childSession,
  consentedChild,
  GAME_PERMISSIONS,
  LOOT_BOXES,
  newChallenge,
  newSession,
  permissions,
  playersChallenge,
  secondsOfLife,
  UNKNOWN_ID,
  VERIFIED_ADULT,
} from "../../../support/consent-bodies.js";
import { startMock } from "../../../support/mock.js";
import {
  changingNothing,
  expectInvalid,
  expectNotFound,
  expectRefusal,
} from "../../../support/stored-rows.js";

const VERIFIED_IN_QUERY = {
  platformName: "apple-ios",
  platformAgeLow: 18,
  platformAgeHigh: 25,
  platformDeclarationType: "confirmed",
};

describe("get-requirements", () => {
  const IN_US = {
    shouldDisplay: true,
    ageAssuranceRequired: false,
    digitalConsentAge: 13,
    civilAge: 18,
    minimumAge: 0,
    approvedAgeCollectionMethods: ["date-of-birth", "age-slider", "platform-account"],
  };
  const thresholds = { permissions: [{ name: LOOT_BOXES, verifiedAgeThreshold: 18 }] };

  test.each([
    [{ jurisdiction: "US-CA" }, {}],
    [{ jurisdiction: "KR" }, { digitalConsentAge: 14, civilAge: 19 }],
    [{ jurisdiction: "BR" }, { ...thresholds, ageAssuranceRequired: true }],
    [
      { jurisdiction: "BR", ...VERIFIED_IN_QUERY },
      { ...thresholds, shouldDisplay: false },
    ],
    [
      { jurisdiction: "BR", ...VERIFIED_IN_QUERY, platformAgeLow: 17 },
      { ...thresholds, ageAssuranceRequired: true },
    ],
    [{ jurisdiction: "US-MS", ...VERIFIED_IN_QUERY }, { civilAge: 21 }],
    [{ jurisdiction: "US", platformName: "xbox", platformCategory: "adult" }, {}],
    [{ jurisdiction: "US", platformName: "", platformAgeLow: "" }, {}],
  ])("%j", async (query, differences) => {
    const kid = await startMock();
    expect(await ok(kid.as(GAME).get("/age-gate/get-requirements", query))).toEqual({
      ...IN_US,
      ...differences,
    });
  });

  test("a product's overrides apply, and a banned permission has no threshold to meet", async () => {
    const kid = await startMock();
    const AU = { minimumAge: 16, digitalConsentAge: 17, shouldDisplay: false, ageAssuranceRequired: true };
    await kid.control.products.update(GAME, {
      jurisdictions: { AU, BR: { bannedPermissions: [LOOT_BOXES] } },
    });
    const ask = (jurisdiction) => ok(kid.as(GAME).get("/age-gate/get-requirements", { jurisdiction }));
    expect(await ask("AU-NSW")).toEqual({ ...IN_US, ...AU });
    expect(await ask("BR")).toEqual(IN_US);
  });

  test("a bad signal is refused", async () => {
    const kid = await startMock();
    const query = { jurisdiction: "US", platformAgeLow: 18, platformAgeHigh: 25 };
    await expectInvalid(
      kid,
      () => kid.as(GAME).get("/age-gate/get-requirements", query),
      "Platform name must be provided",
    );
  });
});

describe("check", () => {
  const check = (kid, product, body) => kid.as(product).post("/age-gate/check", body);

  test("a child gets a challenge, and no event goes out", async () => {
    const kid = await startMock();
    const body = await ok(check(kid, GAME, { jurisdiction: "US-CA", dateOfBirth: "2017-06-16" }));
    expect(body).toEqual({ status: "CHALLENGE", challenge: adultsChallenge(kid, body.challenge) });
    expect([await kid.events(), await kid.control.sessions.list()]).toEqual([[], []]);
  });

  test("a challenge reports the product's data-lite setting", async () => {
    const kid = await startMock();
    await kid.control.products.update(GAME, { dataLite: true });
    const challenge = await newChallenge(kid.as(GAME));
    expect(challenge).toEqual({ ...adultsChallenge(kid, challenge), childLiteAccessEnabled: true });
  });

  test.each([
    [{ age: 30 }, {}],
    [{ age: 30, dateOfBirth: null, kuid: "", platformAgeSignal: null, options: {} }, {}],
    [{ dateOfBirth: "2000" }, { dateOfBirth: "2000-12-31" }],
    [{ dateOfBirth: "2017-06-15" }, { ...AS_YOUTH, dateOfBirth: "2017-06-15" }],
    [{ platformAgeSignal: { name: "xbox", category: "adult" } }, { dateOfBirth: "2012-06-15" }],
    [
      { age: 30, platformAgeSignal: { name: "meta-horizon", category: "TN" } },
      { ...AS_YOUTH, dateOfBirth: "2017-06-15" },
    ],
    [
      { dateOfBirth: "2015-01-02", platformAgeSignal: { name: "xbox", category: "adult" } },
      { ...AS_YOUTH, dateOfBirth: "2015-01-02" },
    ],
  ])("%j passes with a new session, and no event goes out", async (claim, differences) => {
    const kid = await startMock();
    const body = await ok(check(kid, GAME, { jurisdiction: "US-CA", ...claim }));
    expect(body).toEqual({ status: "PASS", session: adultSession(differences) });
    expect(await kid.events()).toEqual([]);
  });

  test.each([
    ["the product", GAME, { minimumAge: 11 }],
    ["the product there", GAME, { jurisdictions: { US: { minimumAge: 11 } } }],
    ["an essential permission", GAME, { permissions: [{ name: "play", essential: true, minimumAge: 11 }] }],
    ["the essential product", ASP, { minimumAge: 11 }],
  ])("below the minimum age of %s, it is prohibited and stores nothing", async (_name, product, patch) => {
    const kid = await startMock();
    await kid.control.products.update(GAME, { essentialProductId: ASP });
    await kid.control.products.update(product, patch);
    const body = await changingNothing(kid, () => ok(check(kid, GAME, TEN_YEAR_OLD)));
    expect(body).toEqual({ status: "PROHIBITED" });
    expect((await ok(check(kid, GAME, { ...TEN_YEAR_OLD, age: 11 }))).status).toBe("CHALLENGE");
  });

  test("an essential permission that a guardian manages needs consent above the consent age", async () => {
    const kid = await startMock();
    await kid.control.products.update(GAME, {
      permissions: [{ name: "play", essential: true, thresholdAge: 16 }],
    });
    const challenge = await newChallenge(kid.as(GAME), { jurisdiction: "US", age: 15 });
    expect(challenge).toEqual(adultsChallenge(kid, challenge));
  });

  test.each([
    [{}, "One of dateOfBirth, age, kuid or platformAgeSignal must be provided"],
    [{ age: 0, dateOfBirth: "2020" }, "Provide either dateOfBirth or age, not both"],
    [{ dateOfBirth: "2030-06-16" }, 'dateOfBirth: "2030-06-16" is in the future'],
    [{ dateOfBirth: "2015-02-29" }, 'dateOfBirth: "2015-02-29" is not a real date'],
    [{ age: 10, platformAgeSignal: {} }, "Platform name must be provided"],
    [
      { platformAgeSignal: { name: "k-id", verificationId: UNKNOWN_ID } },
      "platformAgeSignal.verificationId: it names no passed verification of your organization, and no other age was given",
    ],
  ])("%j is refused: %s", async (claim, message) => {
    const kid = await startMock();
    await expectInvalid(kid, () => check(kid, GAME, { jurisdiction: "US-CA", ...claim }), message);
  });

  describe("with a kuid", () => {
    test("the player's session comes back, whatever age is claimed", async () => {
      const kid = await startMock();
      const { sessionId, kuid } = await consentedChild(kid);
      const body = await changingNothing(kid, () => ok(check(kid, GAME, { ...ADULT, kuid })));
      expect(body).toEqual({ status: "PASS", session: childSession([], { sessionId, kuid }) });
    });

    test("a verified signal updates that session", async () => {
      const kid = await startMock();
      const { sessionId, kuid } = await consentedChild(kid);
      const platformAgeSignal = {
        name: "google-play",
        ageLow: 10,
        ageHigh: 12,
        declarationType: "SUPERVISED",
      };
      const ageVerification = {
        verifiedAge: 10,
        verifiedAt: "2030-06-15T12:00:00Z",
        platformName: "google-play",
        declarationType: "SUPERVISED",
      };
      expect(await newSession(kid.as(GAME), { jurisdiction: "US-CA", kuid, platformAgeSignal })).toEqual(
        childSession([], { sessionId, kuid, ageVerification }),
      );
    });

    test("another product needs its own consent, which keeps the kuid and its birth date", async () => {
      const kid = await startMock();
      const { kuid } = await consentedChild(kid, { api: kid.as(ASP) });
      const { sessionId } = await consentedChild(kid, { check: { ...ADULT, kuid } });
      expect(await ok(kid.as(GAME).get("/session/get", { kuid }))).toEqual(
        childSession([], { sessionId, kuid }),
      );
    });

    test("a player who has outgrown consent passes into another product, unless a signal is younger", async () => {
      const kid = await startMock();
      const { kuid } = await consentedChild(kid, { api: kid.as(ASP) });
      await kid.control.clock.set({ now: "2034-01-01" });
      const player = { jurisdiction: "US-CA", kuid };
      const platformAgeSignal = { name: "meta-horizon", category: "CH" };
      const challenge = await newChallenge(kid.as(GAME), { ...player, platformAgeSignal });
      expect(challenge).toEqual(adultsChallenge(kid, challenge));
      expect(await newSession(kid.as(GAME), player)).toEqual(
        childSession([], { ...AS_YOUTH, kuid, permissions: permissions(GAME_PERMISSIONS, "PLAYER") }),
      );
    });

    test("an unknown one is not found", async () => {
      const kid = await startMock();
      await expectNotFound(
        kid,
        () => check(kid, GAME, { ...TEN_YEAR_OLD, kuid: UNKNOWN_ID }),
        "kuid: the player could not be found.",
      );
    });
  });

  describe("with conflict detection", () => {
    const platformAgeSignal = { name: "xbox", category: "teen" };

    test("a signal in a younger category than the claim is refused", async () => {
      const kid = await startMock();
      await expectRefusal(
        kid,
        () => check(kid, OTHER_GAME, { ...ADULT, platformAgeSignal }),
        400,
        "AGE_CONFLICT",
        "platformAgeSignal: it says digital-youth, but the claimed age is adult",
      );
    });

    test("an older signal is no conflict, and the claim counts", async () => {
      const kid = await startMock();
      const challenge = await newChallenge(kid.as(OTHER_GAME), { ...TEN_YEAR_OLD, platformAgeSignal });
      expect(challenge).toEqual(adultsChallenge(kid, challenge));
    });
  });

  describe("with automatic age assurance", () => {
    const TYPE = "CHALLENGE_AGE_GATE_AGE_ASSURANCE";

    test.each([
      ["kgs_test_game", 7 * 60],
      ["kgs_live_game", 14 * 24 * 3600],
    ])("%s gets a challenge with no code, whose link lasts %i s", async (key, seconds) => {
      const kid = await startMock();
      await kid.control.products.update(GAME, { automaticAgeAssurance: ["GB"] });
      const challenge = await newChallenge(kid.as(key), { jurisdiction: "GB-ENG", age: 13 });
      expect(challenge).toEqual(playersChallenge(kid, TYPE, "/age-gate/verify"));
      expect(secondsOfLife(challenge.url)).toBe(seconds);
    });

    test.each([
      [{ jurisdiction: "GB", age: 12 }, "CHALLENGE_PARENTAL_CONSENT"],
      [{ jurisdiction: "GB", platformAgeSignal: { name: "xbox", category: "adult" } }, TYPE],
      [{ jurisdiction: "GB", platformAgeSignal: { ...VERIFIED_ADULT, ageLow: 13 } }, "PASS"],
      [{ jurisdiction: "IE", age: 30 }, "PASS"],
    ])("%j gives %s", async (body, outcome) => {
      const kid = await startMock();
      const { status, challenge } = await ok(check(kid, OTHER_GAME, body));
      expect(challenge?.type ?? status).toBe(outcome);
    });
  });

  describe("with a k-id signal", () => {
    async function passedVerification(kid, key = GAME) {
      const request = { jurisdiction: "US-CA", criteria: { ageCategory: "ADULT" } };
      const { id } = await ok(kid.as(key).post("/age-verification/perform-id-verification", request));
      await kid.control.verifications.complete(id, { age: 30 });
      return { name: "k-id", verificationId: id, declarationType: "ignored" };
    }

    test("a verification backs one session of each product at a time", async () => {
      const kid = await startMock();
      const body = { jurisdiction: "US-CA", platformAgeSignal: await passedVerification(kid, BUNDLE_GAME) };
      const ageVerification = {
        verifiedAge: 30,
        verifiedAt: "2030-06-15T12:00:00Z",
        platformName: "k-id",
        declarationType: "KIDVerified",
      };
      const session = await newSession(kid.as(GAME), body);
      expect(session).toEqual(adultSession({ ageVerification }));
      await expectInvalid(
        kid,
        () => check(kid, GAME, body),
        "platformAgeSignal.verificationId: it already backs another active session of this product",
      );
      expect((await newSession(kid.as(BUNDLE_GAME), body)).ageVerification).toEqual(ageVerification);
      await kid.control.sessions.revoke(session.sessionId);
      expect(await newSession(kid.as(GAME), body)).toEqual(adultSession({ ageVerification }));
    });

    test.each([
      ["another organization's", OTHER_GAME, false],
      ["the other mode's", "kgs_live_game", false],
      ["a revoked", GAME, true],
    ])("%s verification proves nothing", async (_name, key, isRevoked) => {
      const kid = await startMock();
      const platformAgeSignal = await passedVerification(kid, key);
      if (isRevoked) await kid.control.verifications.revoke(platformAgeSignal.verificationId);
      expect(await newSession(kid.as(GAME), { ...ADULT, platformAgeSignal })).toEqual(adultSession());
    });
  });
});

describe("check-age-category", () => {
  test.each([
    [{ jurisdiction: "US", age: 12 }, "digital-minor"],
    [{ jurisdiction: "DE", age: 15 }, "digital-minor"],
    [{ jurisdiction: "US", dateOfBirth: "2012" }, "digital-youth"],
    [{ jurisdiction: "US", dateOfBirth: "2012-06-15" }, "adult"],
  ])("%j is %s", async (body, ageCategory) => {
    const kid = await startMock();
    expect(await ok(kid.as(GAME).post("/age-gate/check-age-category", body))).toEqual({ ageCategory });
  });

  test("it needs an age", async () => {
    const kid = await startMock();
    await expectInvalid(
      kid,
      () => kid.as(GAME).post("/age-gate/check-age-category", { jurisdiction: "US" }),
      "One of dateOfBirth or age must be provided",
    );
  });
});

describe("get-default-permissions", () => {
  const adult = {
    requiresParentConsentForDataProcessing: false,
    permissions: permissions(GAME_PERMISSIONS, "PLAYER"),
    ageStatus: "LEGAL_ADULT",
    ageCategory: "adult",
  };
  const child = {
    requiresParentConsentForDataProcessing: true,
    permissions: permissions(GAME_PERMISSIONS, "GUARDIAN", ["multiplayer"]),
    ageStatus: "DIGITAL_MINOR",
    ageCategory: "digital-minor",
  };
  const inBrazil = (enabled) => ({
    ...adult,
    permissions: adult.permissions.with(-1, {
      name: LOOT_BOXES,
      enabled,
      managedBy: "PLAYER",
      verifiedAgeThreshold: 18,
    }),
  });

  test.each([
    [{ jurisdiction: "US-MS" }, adult],
    [{ jurisdiction: "US", dateOfBirth: "1970" }, adult],
    [{ jurisdiction: "US", age: 10 }, child],
    [{ jurisdiction: "US", age: 30, platformName: "xbox", platformCategory: "child" }, child],
    [{ jurisdiction: "BR", age: 30 }, inBrazil(false)],
    [{ jurisdiction: "BR", ...VERIFIED_IN_QUERY }, inBrazil(true)],
  ])("%j, and nothing is stored", async (query, expected) => {
    const kid = await startMock();
    const call = () => ok(kid.as(GAME).get("/age-gate/get-default-permissions", query));
    expect(await changingNothing(kid, call)).toEqual(expected);
  });
});

describe("get-platform-age-range", () => {
  const ask = (kid, platform) =>
    kid.as(GAME).post("/age-gate/get-platform-age-range", { jurisdiction: "DE", platform });

  test("a category becomes the jurisdiction's range", async () => {
    const kid = await startMock();
    expect(await ok(ask(kid, { name: "meta-horizon", category: "CH" }))).toEqual({ ageLow: 10, ageHigh: 15 });
  });

  test.each([
    [undefined, "platform must be provided"],
    [{ category: "teen" }, "Platform name must be provided"],
    [{ name: "apple-ios", category: "teen" }, "Platform must have age range specified"],
    [{ name: "xbox" }, "category: xbox takes one of child, teen, adult"],
  ])("%j is refused: %s", async (platform, message) => {
    const kid = await startMock();
    await expectInvalid(kid, () => ask(kid, platform), message);
  });
});
