import { describe, expect, test } from "vitest";
import { BUNDLE_GAME, GAME, KEYS, OTHER_GAME, ok } from "../support/api.js";
import {
  ADULT,
  consentedChild,
  eventsOf,
  newChallenge,
  newSession,
  PARENT,
  upgrade,
} from "../support/consent-bodies.js";
import { held, refusal } from "../support/control.js";
import { startMock } from "../support/mock.js";
import { enabledIn, getPage, submit } from "../support/parent-pages.js";
import { attempt, loadPage, startVerification, startWidget, widgetStatus } from "../support/player.js";

async function passedVerification(kid, request = {}, age = 30, product = GAME) {
  const { id } = await startVerification(kid, request, undefined, product);
  await kid.control.verifications.complete(id, { age });
  return { name: "k-id", verificationId: id };
}

function permissionsWidget(api, sessionId) {
  return ok(api.post("/widget/generate-manage-session-permissions-url", { sessionId, email: PARENT }));
}

describe("a verification", () => {
  test.each([
    ["still stands", () => {}, 10],
    ["is revoked", (kid, id) => kid.control.verifications.revoke(id), undefined],
    ["goes with its product", (kid) => kid.control.products.delete(BUNDLE_GAME), undefined],
  ])("that opened a consent challenge and %s", async (_name, change, verifiedAge) => {
    const kid = await startMock();
    const platformAgeSignal = await passedVerification(
      kid,
      { criteria: { age: 8 } },
      { low: 10, high: 10 },
      BUNDLE_GAME,
    );
    const { challengeId } = await newChallenge(kid.as(GAME), { jurisdiction: "US-CA", platformAgeSignal });
    await change(kid, platformAgeSignal.verificationId);
    const { sessionId } = await kid.control.challenges.approve(challengeId);
    expect((await kid.control.sessions.get(sessionId)).ageVerification?.verifiedAge).toBe(verifiedAge);
  });

  const REFUSED = {
    error: "INVALID_INPUT",
    errorMessage: "platformAgeSignal.verificationId: it already backs another active session of this product",
  };

  test("that was started for a session backs no second one", async () => {
    const kid = await startMock();
    const { sessionId } = await newSession(kid.as(GAME));
    const platformAgeSignal = await passedVerification(kid, { sessionId });
    expect((await kid.as(GAME).post("/age-gate/check", { ...ADULT, platformAgeSignal })).body).toEqual(
      REFUSED,
    );
  });

  test("that passed age assurance backs no second session", async () => {
    const kid = await startMock();
    const check = { jurisdiction: "GB", age: 30 };
    const { url } = await newChallenge(kid.as(OTHER_GAME), check);
    const { verificationId } = (await attempt(url, "id-document", "adult")).events[0].data;
    const platformAgeSignal = { name: "k-id", verificationId };
    expect((await kid.as(OTHER_GAME).post("/age-gate/check", { ...check, platformAgeSignal })).body).toEqual(
      REFUSED,
    );
  });
});

describe("a widget", () => {
  const options = { redirectUrl: "myapp://done" };
  const FAILED = [{ eventType: "Widget.AgeGate.Result", data: { status: "FAIL" } }];

  async function expectEnding(kid, { id, url }, events) {
    expect(await loadPage(url)).toMatchObject({
      status: 200,
      heading: "You cannot go on",
      events,
      redirect: "myapp://done?result=FAIL",
    });
    if (id) expect(await widgetStatus(kid, id)).toEqual({ status: "FAILED" });
  }

  test("ends when its session is revoked at the notices", async () => {
    const kid = await startMock();
    const widget = await startWidget(kid, "e2e", { age: 30, options });
    expect((await loadPage(widget.url)).heading).toBe("About your data");
    await kid.control.sessions.revoke((await kid.control.sessions.list())[0].id);
    await expectEnding(kid, widget, FAILED);
  });

  test("of any kind ends when its session or its player is deleted", async () => {
    const kid = await startMock();
    const { sessionId, kuid } = await consentedChild(kid);
    const gate = await startWidget(kid, "age-gate", { kuid, options });
    const notices = await startWidget(kid, "direct-notices", { sessionId, options });
    const manage = await ok(
      kid
        .as(GAME)
        .post("/widget/generate-manage-session-permissions-url", { sessionId, email: PARENT, options }),
    );
    await kid.control.players.delete(kuid);
    await expectEnding(kid, gate, FAILED);
    await expectEnding(kid, notices, []);
    await expectEnding(kid, manage, []);
  });

  test("ends when another session has taken its verification", async () => {
    const kid = await startMock();
    const platformAgeSignal = await passedVerification(kid);
    const widget = await startWidget(kid, "age-gate", { platformAgeSignal, options });
    await newSession(kid.as(GAME), { ...ADULT, platformAgeSignal });
    await expectEnding(kid, widget, FAILED);
  });
});

describe("an open upgrade", () => {
  test("passes once a parent has turned on all that it asks for", async () => {
    const kid = await startMock();
    const { sessionId, kuid } = await consentedChild(kid);
    const granted = (await ok(upgrade(kid.as(GAME), sessionId, ["voice-chat"]))).challenge;
    const partly = (await ok(upgrade(kid.as(GAME), sessionId, ["voice-chat", "in-game-purchases"])))
      .challenge;
    const page = await getPage((await permissionsWidget(kid.as(GAME), sessionId)).url);

    const passed = { id: granted.challengeId, productId: GAME, status: "PASS", type: granted.type };
    expect(await eventsOf(kid, () => submit(page, { [`permission:${GAME}`]: "voice-chat" }))).toEqual([
      [
        GAME,
        "Challenge.StateChange",
        { ...passed, sessionId, kuid, dob: "2020-06-15", approverEmail: PARENT },
      ],
      [GAME, "Session.ChangePermissions", { id: sessionId, productId: GAME }],
    ]);
    expect((await kid.control.challenges.get(partly.challengeId)).status).toBe("PENDING");
    await kid.control.sessions.permissions(sessionId, { enabled: ["voice-chat", "in-game-purchases"] });
    expect((await kid.control.challenges.get(partly.challengeId)).status).toBe("PASS");
  });

  test("can be answered in the widget for a player who needs no consent, and is none", async () => {
    const kid = await startMock();
    const api = kid.as(BUNDLE_GAME);
    const { sessionId } = await newSession(api, { jurisdiction: "US-CA", age: 14 });
    const { challenge } = await ok(upgrade(api, sessionId, ["forums"]));
    await submit(await getPage((await permissionsWidget(api, sessionId)).url), {
      [`permission:${BUNDLE_GAME}`]: "forums",
    });
    expect(await kid.control.challenges.get(challenge.challengeId)).toMatchObject({
      status: "PASS",
      approverEmail: PARENT,
    });
    expect(enabledIn(await kid.control.sessions.get(sessionId))).toEqual([
      "leaderboard-and-rankings",
      "forums",
    ]);
    expect(
      (await ok(api.post("/session/update-jurisdiction", { sessionId, jurisdiction: "DE" }))).status,
    ).toBe("CHALLENGE");
  });
});

test("a call that awaits a challenge ends when the challenge goes with its product", async () => {
  const kid = await startMock();
  const { challengeId } = await newChallenge(kid.as(GAME));
  const path = `/api/v1/challenge/await?challengeId=${challengeId}&timeout=180`;
  const { answer } = await held(kid.url, path, { authorization: `Bearer ${KEYS[GAME]}` });
  await kid.control.products.delete(GAME);
  expect(await answer).toEqual(refusal(400, "NOT_FOUND", "The challenge was deleted with its product."));
});

test("a bulk request does not pass to a new product that takes a requested product's id", async () => {
  const kid = await startMock();
  const request = { jurisdiction: "US-CA", age: 10, requestedProductIds: [GAME, BUNDLE_GAME] };
  const { challenge } = await ok(kid.as(GAME).post("/challenge/create-bulk", request));
  await kid.control.products.delete(BUNDLE_GAME);
  await kid.control.products.create({ id: BUNDLE_GAME, organizationId: 1, name: "Stranger" });
  await kid.control.challenges.approve(challenge.challengeId);
  expect(await kid.control.sessions.list()).toMatchObject([{ productId: GAME }]);
});
