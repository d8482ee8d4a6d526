import { describe, expect, test } from "vitest";
import { ASP, BUNDLE_GAME, GAME, OTHER_GAME, ok } from "../support/api.js";
import { consentedChild, newChallenge, newSession, upgrade } from "../support/consent-bodies.js";
import { startMock } from "../support/mock.js";
import { approve, getPage } from "../support/parent-pages.js";
import { attempt, startVerification, verificationStatus } from "../support/player.js";

const BORN = "2014-09-03";
const TEEN = { name: "xbox", category: "teen" };
/** The birth date that the signal's lowest age, 13, stands for. */
const SIGNALLED = "2017-06-15";

async function knownChild(jurisdiction = "DE") {
  const kid = await startMock();
  const { kuid } = await consentedChild(kid, { check: { jurisdiction, dateOfBirth: BORN } });
  const birthDates = async () =>
    Object.fromEntries((await kid.control.sessions.list()).map((each) => [each.productId, each.dateOfBirth]));
  return { kid, kuid, birthDates };
}

describe("a signalled age", () => {
  test.each([
    ["the control API", (kid, { challengeId }) => kid.control.challenges.approve(challengeId)],
    ["the page", async (_kid, { url }) => approve(await getPage(url))],
    [
      "the test method",
      (kid, { challengeId }) =>
        ok(
          kid.as(OTHER_GAME).post("/test/set-challenge-status", {
            challengeId,
            status: "PASS",
            age: 13,
            jurisdiction: "US-CA",
          }),
        ),
    ],
  ])("stays with its product when an upgrade is approved through %s", async (_name, decide) => {
    const { kid, kuid, birthDates } = await knownChild();
    await kid.control.products.update(OTHER_GAME, { permissions: [{ name: "forums", thresholdAge: 16 }] });
    const api = kid.as(OTHER_GAME);
    const { sessionId } = await newSession(api, { jurisdiction: "US-CA", kuid, platformAgeSignal: TEEN });
    const { challenge } = await ok(upgrade(api, sessionId, ["forums"]));
    await decide(kid, challenge);
    expect((await kid.control.challenges.get(challenge.challengeId)).status).toBe("PASS");
    await newSession(kid.as(ASP), { jurisdiction: "US-CA", kuid });
    expect(await birthDates()).toEqual({ [GAME]: BORN, [OTHER_GAME]: SIGNALLED, [ASP]: BORN });
  });

  test("gets no kuid from a parent who only saves permissions, and so sees no birth date", async () => {
    const kid = await startMock();
    const api = kid.as(BUNDLE_GAME);
    const { sessionId } = await newSession(api, { jurisdiction: "US-CA", age: 17, platformAgeSignal: TEEN });
    const { challenge } = await ok(upgrade(api, sessionId, ["forums"]));
    await kid.control.sessions.permissions(sessionId, { enabled: ["forums"] });
    const { status, kuid } = await kid.control.challenges.get(challenge.challengeId);
    expect([status, kuid]).toEqual(["PASS", undefined]);
  });

  test.each([
    ["holds through consent, for its own product alone", undefined, "2020-06-15", BORN],
    ["gives way to the stored date, if the parent enters that", BORN, BORN, BORN],
    ["gives way to a correction, which holds everywhere", "2015-01-01", "2015-01-01", "2015-01-01"],
  ])("%s", async (_name, dateOfBirth, own, others) => {
    const { kid, kuid, birthDates } = await knownChild();
    const platformAgeSignal = { name: "meta-horizon", category: "CH" };
    const { challengeId } = await newChallenge(kid.as(BUNDLE_GAME), {
      jurisdiction: "US-CA",
      kuid,
      platformAgeSignal,
    });
    await kid.control.challenges.approve(challengeId, { dateOfBirth });
    expect(await birthDates()).toEqual({ [GAME]: others, [BUNDLE_GAME]: own, [ASP]: others });
  });

  test.each([
    ["age-estimation-scan", TEEN, SIGNALLED],
    ["id-document", TEEN, SIGNALLED],
    ["id-document", { name: "xbox", category: "adult" }, "2000-06-15"],
  ])(
    "is not lost through %s where it is the stricter: %o",
    async (method, platformAgeSignal, dateOfBirth) => {
      const kid = await startMock();
      const { url } = await newChallenge(kid.as(OTHER_GAME), { jurisdiction: "GB", platformAgeSignal });
      await attempt(url, method, "adult");
      expect(await kid.control.sessions.list()).toMatchObject([{ dateOfBirth }]);
    },
  );
});

describe("a proved age", () => {
  test.each([
    [18, "14", "2016-06-15", "DIGITAL_YOUTH"],
    [25, "22", "2005-06-15", "LEGAL_ADULT"],
    [40, "22", "2008-06-15", "LEGAL_ADULT"],
    [15, "30", "2015-06-15", "DIGITAL_YOUTH"],
  ])("a claim of %i and an estimate of %s give %s", async (claim, age, dateOfBirth, ageStatus) => {
    const kid = await startMock();
    const { url } = await newChallenge(kid.as(OTHER_GAME), { jurisdiction: "GB", age: claim });
    await attempt(url, "age-estimation-scan", "age", { age });
    expect(await kid.control.sessions.list()).toMatchObject([
      { dateOfBirth, ageStatus, ageVerification: { verifiedAge: Number(age) } },
    ]);
  });

  test.each(["id-document", "age-estimation-scan"])("from %s reaches no other product", async (method) => {
    const { kid, kuid, birthDates } = await knownChild();
    await kid.control.clock.advance(5 * 366 * 86_400);
    const { url } = await newChallenge(kid.as(OTHER_GAME), { jurisdiction: "GB", kuid });
    await attempt(url, method, "age", { age: "14" });
    expect(await birthDates()).toEqual({ [GAME]: BORN, [OTHER_GAME]: "2021-06-19" });
  });

  test("an estimate does not replace the date that a parent confirmed for a session", async () => {
    const { kid, kuid, birthDates } = await knownChild();
    await kid.control.products.update(ASP, { permissions: ["direct-marketing"] });
    const { sessionId } = await newSession(kid.as(ASP), { jurisdiction: "BR", kuid });
    const { challenge } = await ok(upgrade(kid.as(ASP), sessionId, ["direct-marketing"]));
    await attempt(challenge.url, "age-estimation-scan", "age", { age: "13" });
    expect((await kid.control.challenges.get(challenge.challengeId)).status).toBe("PASS");
    expect(await birthDates()).toEqual({ [GAME]: BORN, [ASP]: BORN });
  });
});

describe.each([
  ["credit-card", "perform-credit-card-verification"],
  ["email-estimation", "perform-inference"],
])("%s", (method, call) => {
  const subject = { email: "player@example.com" };

  test.each([
    ["US-CA", { age: 21 }, { status: "IN_PROGRESS" }],
    ["US-MS", { age: 21 }, { status: "IN_PROGRESS" }],
    [
      "US-MS",
      { ageCategory: "ADULT" },
      { status: "PASS", method, age: { low: 21, high: 100 }, ageCategory: "adult" },
    ],
    [
      "US-MS",
      { age: 18 },
      { status: "PASS", method, age: { low: 18, high: 100 }, ageCategory: "digital-youth" },
    ],
  ])("proves 18, or that someone is an adult: %s %o", async (jurisdiction, criteria, result) => {
    const kid = await startMock();
    const { id, url } = await startVerification(kid, { jurisdiction, criteria, subject }, call);
    await attempt(url, method, "adult");
    expect(await verificationStatus(kid, id)).toEqual({ id, ...result });
  });

  test("cannot be made to pass a higher criterion by the test method, or by an earlier result", async () => {
    const kid = await startMock();
    const earlier = await startVerification(kid, { jurisdiction: "US-MS", subject }, call);
    await attempt(earlier.url, method, "adult");
    const { id, url } = await startVerification(kid, { criteria: { age: 21 }, subject }, call);
    const { body } = await kid
      .as(GAME)
      .post("/test/set-age-verification-status", { verificationId: id, status: "PASS" });
    expect(body).toEqual({
      error: "INVALID_INPUT",
      errorMessage: `method: ${method} proves an age of 18, so it cannot pass a criterion of 21`,
    });
    expect((await attempt(url, method, "earlier")).status).toBe(400);
  });
});
