import { describe, expect, test } from "vitest";
import {
  ASP,
  anyUuid,
  BUNDLE_GAME,
  GAME,
  OTHER_GAME,
  ok,
  SECOND_ASP,
  TEN_YEAR_OLD,
} from "../../support/api.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { approve, BORN, enabledIn, getPage, PARENT, stateOf, submit } from "../../support/parent-pages.js";

const HOURS = `preference:${BUNDLE_GAME}:daily-hours`;

const sessionOf = (kid, productId, kuid) => ok(kid.as(productId).get("/session/get", { kuid }));

async function decided(kid, { challengeId }) {
  return kid.control.challenges.get(challengeId);
}

async function consentedChild(kid) {
  const { challengeId } = await crossProductChallenge(kid);
  return kid.control.challenges.approve(challengeId, {
    approverEmail: PARENT,
    permissions: ["in-game-purchases"],
  });
}

describe("parental consent", () => {
  test("shows the target alone, and grants what is left ticked along with what is essential", async () => {
    const kid = await startMock();
    const challenge = await crossProductChallenge(kid);
    const page = await getPage(challenge.url);
    expect(page.text).toContain("Race data We keep your nickname, lap times and unlocked ships.");
    expect(page.text).not.toMatch(/Example Account|One account/);

    const done = await approve(page, { [`permission:${GAME}`]: "voice-chat", email: ` ${PARENT} ` });
    expect(done.text).toContain("Multiplayer On Private text chat Off Voice chat On");
    const { kuid, approverEmail } = await decided(kid, challenge);
    expect(approverEmail).toBe(PARENT);
    expect(enabledIn(await sessionOf(kid, GAME, kuid))).toEqual(["multiplayer", "voice-chat"]);
  });

  test("Deny needs no other field", async () => {
    const kid = await startMock();
    const challenge = await crossProductChallenge(kid);
    const done = await submit(await getPage(challenge.url), { decision: "deny", dateOfBirth: "nonsense" });
    expect([done.heading, (await decided(kid, challenge)).status]).toEqual(["Denied", "FAIL"]);
    expect(await kid.control.sessions.list()).toEqual([]);
  });

  test.each([
    [{ email: "" }, "Your email: enter an address."],
    [{ email: '"><b>' }, "is not an email address."],
    [{ dateOfBirth: "" }, "Date of birth: enter a full date."],
    [{ dateOfBirth: "2021-02-30" }, 'Date of birth: "2021-02-30" is not a real date.'],
    [{ dateOfBirth: "2030-06-16" }, 'Date of birth: "2030-06-16" is in the future.'],
    [{ [HOURS]: "9" }, "Hours of play a day: must be at most 8."],
    [{ [HOURS]: "" }, "Hours of play a day: must be a number."],
    [{ [HOURS]: "0x2" }, "Hours of play a day: must be a number."],
  ])("the mistake %j is named, and all that was typed is kept", async (mistake, message) => {
    const kid = await startMock();
    const page = await getPage((await crossProductChallenge(kid, BUNDLE_GAME)).url);
    const before = await stateOf(kid);
    const typed = {
      [`permission:${BUNDLE_GAME}`]: "forums",
      [HOURS]: "5",
      dateOfBirth: "2019-01-02",
      email: PARENT,
      ...mistake,
    };

    const again = await approve(page, typed);
    expect(again.status).toBe(400);
    expect(again.text).toContain(message);
    expect(again.links).toEqual([`#${Object.keys(mistake)[0]}`]);
    const kept = Object.entries(typed).map(([name, value]) => [name, [value]]);
    expect(again.fields).toEqual({ ...page.fields, ...Object.fromEntries(kept) });
    expect(await stateOf(kid)).toEqual(before);
  });

  test.each([
    [{ decision: "maybe" }, "Decision: choose Approve or Deny."],
    [{ [`permission:${GAME}`]: "flying" }, 'Star Racer has no "flying".'],
    [{ product: "7" }, 'This request has no product "7".'],
    [{ product: String(OTHER_GAME) }, `This request has no product "${OTHER_GAME}".`],
  ])("%j is not on the form, and is refused", async (fields, message) => {
    const kid = await startMock();
    const page = await getPage((await crossProductChallenge(kid)).url);
    const before = await stateOf(kid);
    const again = await approve(page, fields);
    expect([again.status, again.text]).toEqual([400, expect.stringContaining(message)]);
    expect(await stateOf(kid)).toEqual(before);
  });
});

test.each([
  ["deleted", (products) => products.delete(GAME)],
  ["moved to another organization", (products) => products.update(GAME, { organizationId: 2 })],
])("a bulk request whose only product was %s fails, and says so", async (_how, remove) => {
  const kid = await startMock();
  const request = { ...TEN_YEAR_OLD, requestedProductIds: [GAME] };
  const { challenge } = await ok(kid.as(ASP).post("/challenge/create-bulk", request));
  await remove(kid.control.products);
  const done = await approve(await getPage(challenge.url));
  expect([done.heading, (await decided(kid, challenge)).status, await kid.control.sessions.list()]).toEqual([
    "There is nothing left to approve",
    "FAIL",
    [],
  ]);
});

describe("a corrected birth date", () => {
  test("replaces the claimed one", async () => {
    const kid = await startMock();
    const challenge = await crossProductChallenge(kid);
    await approve(await getPage(challenge.url), { dateOfBirth: "2015-03-04" });
    const session = await sessionOf(kid, GAME, (await decided(kid, challenge)).kuid);
    expect([session.dateOfBirth, session.ageStatus]).toEqual(["2015-03-04", "DIGITAL_YOUTH"]);
  });

  test("below the minimum age fails the challenge, and says why", async () => {
    const kid = await startMock();
    const { challenge } = await ok(kid.as(OTHER_GAME).post("/age-gate/check", TEN_YEAR_OLD));
    const done = await approve(await getPage(challenge.url), { dateOfBirth: "2025-01-01" });
    expect([done.heading, (await decided(kid, challenge)).status]).toEqual([
      "Your child is too young",
      "FAIL",
    ]);
  });

  test("that adds a permission shows the form again, with the new one unticked", async () => {
    const kid = await startMock();
    const challenge = await crossProductChallenge(kid, BUNDLE_GAME, { jurisdiction: "US-CA", age: 9 });
    const page = await getPage(challenge.url);
    expect(page.text).not.toContain("Forums");

    const again = await approve(page, { dateOfBirth: BORN });
    expect(again.text).toMatch(/more than you were shown.*Forums/);
    expect((await decided(kid, challenge)).status).toBe("IN_PROGRESS");
    await approve(again);
    const session = await sessionOf(kid, BUNDLE_GAME, (await decided(kid, challenge)).kuid);
    expect([session.dateOfBirth, enabledIn(session)]).toEqual([BORN, ["leaderboard-and-rankings"]]);
  });
});

describe("several products", () => {
  test("an essential product that was added after the page was shown is not approved unseen", async () => {
    const kid = await startMock();
    const page = await getPage((await crossProductChallenge(kid)).url);
    await kid.control.products.update(GAME, { essentialProductId: ASP });
    expect((await approve(page)).text).toMatch(/more than you were shown.*Example Account Required/);
    expect(await kid.control.sessions.list()).toEqual([]);
  });

  test("a dropped product takes its essential product with it, and its mistakes do not count", async () => {
    const kid = await startMock();
    await kid.control.products.update(GAME, { bundledProductIds: [BUNDLE_GAME] });
    const page = await getPage((await crossProductChallenge(kid)).url);
    expect(page.text).toContain("Example Account Required Comes with Puzzle Planet.");
    await approve(page, { product: [], [HOURS]: "99" });
    expect((await kid.control.sessions.list()).map(({ productId }) => productId)).toEqual([GAME]);
  });

  test("a permission that a kept product needs says so, and is on everywhere", async () => {
    const kid = await startMock();
    await kid.control.products.update(SECOND_ASP, { permissions: [{ name: "voice-chat", essential: true }] });
    await kid.control.products.update(GAME, { bundledProductIds: [SECOND_ASP] });
    const challenge = await crossProductChallenge(kid);
    const page = await getPage(challenge.url);
    expect(page.text).toContain("voice-chat Always on if you include Example Launcher.");
    await approve(page, { [`permission:${GAME}`]: [] });
    const session = await sessionOf(kid, GAME, (await decided(kid, challenge)).kuid);
    expect(enabledIn(session)).toEqual(["multiplayer", "voice-chat"]);
  });
});

describe("the other challenges that an adult settles", () => {
  test("an upgrade asks about the requested permissions alone", async () => {
    const kid = await startMock();
    const { sessionId, kuid } = await consentedChild(kid);
    const requestedPermissions = [{ name: "voice-chat" }, { name: "text-chat-private" }];
    const { challenge } = await ok(
      kid.as(GAME).post("/session/upgrade", { sessionId, requestedPermissions }),
    );
    const page = await getPage(challenge.url);
    expect(page.heading).toBe("Your child is asking for more in Star Racer");
    expect(page.fields).toEqual({
      offer: [expect.any(String)],
      [`permission:${GAME}`]: ["text-chat-private", "voice-chat"],
      dateOfBirth: [BORN],
      email: [PARENT],
    });

    await approve(page, { [`permission:${GAME}`]: "voice-chat" });
    const session = await sessionOf(kid, GAME, kuid);
    expect(session.sessionId).toBe(sessionId);
    expect(enabledIn(session)).toEqual(["multiplayer", "voice-chat", "in-game-purchases"]);
  });

  test("a bulk request leaves the asker's own consent as it is", async () => {
    const kid = await startMock();
    const { kuid } = await consentedChild(kid);
    const before = await sessionOf(kid, GAME, kuid);
    const request = { jurisdiction: "US-CA", kuid, requestedProductIds: [BUNDLE_GAME, SECOND_ASP] };
    const { challenge } = await ok(kid.as(GAME).post("/challenge/create-bulk", request));
    const page = await getPage(challenge.url);
    expect(page.text).toContain("Star Racer Already approved Puzzle Planet Optional");

    await approve(page, { product: String(BUNDLE_GAME), [HOURS]: "1.5" });
    expect((await kid.control.sessions.list()).map(({ productId }) => productId)).toEqual([
      GAME,
      BUNDLE_GAME,
      ASP,
    ]);
    expect(await sessionOf(kid, GAME, kuid)).toEqual(before);
    expect((await sessionOf(kid, BUNDLE_GAME, kuid)).allowances).toEqual([
      { name: "daily-hours", type: "numerical", numericalValue: 1.5 },
    ]);
  });

  test("a move asks about what a guardian manages in the new place", async () => {
    const kid = await startMock();
    const { session } = await ok(kid.as(GAME).post("/age-gate/check", { jurisdiction: "US-CA", age: 14 }));
    const { sessionId } = session;
    const { challenge } = await ok(
      kid.as(GAME).post("/session/update-jurisdiction", { sessionId, jurisdiction: "DE" }),
    );
    const page = await getPage(challenge.url);
    expect(page.text).toContain("Your child has moved to DE");

    await approve(page, { [`permission:${GAME}`]: "voice-chat" });
    const moved = await ok(kid.as(GAME).get("/session/get", { sessionId }));
    expect([moved.jurisdiction, moved.kuid, enabledIn(moved)]).toEqual([
      "DE",
      anyUuid,
      ["multiplayer", "voice-chat"],
    ]);
  });

  test("a custom challenge names its scenario, and has no child", async () => {
    const kid = await startMock();
    const request = { scenarioId: "tournament", jurisdiction: "US-CA" };
    const { challengeId, longUrl } = await ok(
      kid.as(GAME).post("/parental-consent/create-challenge", request),
    );
    const page = await getPage(longUrl);
    expect(page.text).toContain("Request tournament");
    expect(page.fields).toEqual({ offer: [""], email: [""] });
    expect((await approve(page, { email: "" })).status).toBe(400);

    expect((await approve(page)).heading).toBe("Approved");
    expect((await kid.events()).slice(1)).toEqual([
      [
        GAME,
        "Challenge.StateChange",
        { id: challengeId, productId: GAME, status: "PASS", type: "CHALLENGE_CUSTOM", approverEmail: PARENT },
      ],
      [GAME, "ParentalConsent.Granted", { challengeId, scenarioId: "tournament" }],
    ]);
  });
});
