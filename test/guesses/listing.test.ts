import { expect, test } from "vitest";
import { connectKidMock } from "../../src/index.js";
import { GUESSES } from "../../src/rules/guess-table.js";
import { ASP, apiAt, BUNDLE_GAME, GAME, KEYS, ok, TEN_YEAR_OLD } from "../support/api.js";
import { controlAt } from "../support/control.js";
import { mainOf, textOf } from "../support/html.js";
import { startMock } from "../support/mock.js";
import { startVerification, startWidget, verificationStatus } from "../support/player.js";
import { startReceiver } from "../support/receiver.js";
import { ADULT, challengeOf, check, child, guessIds, pairedChallenge, sessionOf, TEEN, US } from "./steps.js";

const used = (id, count, requestId) => ({ id, summary: GUESSES[id].summary, count, requestId });

test("the list has the riskiest first, each with its count and its latest API call", async () => {
  const kid = await startMock();
  await check(kid, { ...US, age: 30 });
  await check(kid, { ...US, age: 31 });
  await check(kid, { ...US, dateOfBirth: "1990" });
  await kid.control.challenges.approve((await challengeOf(kid)).challengeId);
  // A guess of that approval must not be laid on the next call.
  await check(kid, ADULT);
  expect(await ok(controlAt(kid.url)("GET /guesses"))).toEqual({
    guesses: [used("dob-on-pass", 1), used("partial-birth-date", 1, 3), used("age-as-birth-date", 2, 2)],
  });
});

test("plain documented calls rest on no guess", async () => {
  const kid = await startMock();
  const game = kid.as(GAME);
  const { sessionId } = await sessionOf(kid);
  await ok(game.get("/session/get", { sessionId }));
  await sessionOf(kid, { ...ADULT, jurisdiction: "DE" });
  await ok(game.post("/age-gate/check-age-category", { ...US, age: 15 }));
  await kid.control.clock.advance(1);
  const { challengeId } = await challengeOf(kid);
  await ok(game.get("/challenge/get-status", { challengeId }));
  await ok(game.post("/challenge/send-email", { challengeId, email: "parent@example.com" }));
  await kid.control.challenges.deny(challengeId, { open: true });
  await verificationStatus(kid, (await startVerification(kid)).id);
  await startWidget(kid, "age-gate");
  expect((await game.get("/session/get", { sessionId: "unknown" })).status).toBe(400);
  expect((await game.post("/age-gate/check", { jurisdiction: "XX", age: 9 })).status).toBe(400);
  expect((await kid.as("kgs_test_unknown").post("/age-gate/check", ADULT)).status).toBe(401);
  expect(await guessIds(kid)).toEqual([]);
});

test("a cross-product approval with its webhooks rests on four", async () => {
  const kid = await startMock({ webhookUrl: (await startReceiver()).url });
  const { challengeId } = await pairedChallenge(kid);
  const { sessionId } = await kid.control.challenges.approve(challengeId, { open: true });
  await kid.control.deliveries.settle();
  await ok(kid.as(GAME).get("/session/get", { sessionId }));
  expect(await kid.control.guesses.list()).toEqual(
    ["paired-secrets", "http-webhook-url", "dob-on-pass", "paired-event-fields"].map((id) => used(id, 1)),
  );
});

test("ages that the product sets, and an HTTPS URL, are no guesses", async () => {
  const kid = await startMock();
  const jurisdictions = { DE: { digitalConsentAge: 16, civilAge: 18 } };
  const url = (await startReceiver()).url.replace("http:", "https:");
  await kid.control.products.update(GAME, { jurisdictions, webhook: { url } });
  const { challengeId } = await challengeOf(kid, GAME, { ...TEEN, jurisdiction: "DE" });
  await kid.control.challenges.deny(challengeId);
  await kid.control.deliveries.settle();
  expect(await guessIds(kid)).toEqual([]);
});

test("only calls that really come too fast rest on the rate limits being off", async () => {
  const kid = await startMock();
  const tenCalls = () => Promise.all(Array.from({ length: 10 }, () => check(kid, ADULT)));
  await tenCalls();
  await kid.control.clock.advance(1);
  await tenCalls();
  await check(kid, ADULT, BUNDLE_GAME);
  await check(kid, ADULT, "kgs_live_game");
  expect(await guessIds(kid)).not.toContain("rate-limits-off");
});

test("a call that is refused for another reason leaves no guess behind, and one that --strict lets through does", async () => {
  const kid = await startMock({ strict: true });
  const body = { ...US, dateOfBirth: "1990" };
  expect((await kid.as(GAME).post("/age-gate/check", { ...body, colour: "red" })).status).toBe(400);
  expect(await guessIds(kid)).toEqual([]);
  const { status, headers } = await kid.as(GAME).post("/age-gate/check", body);
  expect([status, headers.get("kid-mock-warning")]).toEqual([200, null]);
  expect(await guessIds(kid)).toEqual(["partial-birth-date"]);
});

test("an answer that waits keeps its guesses", async () => {
  const kid = await startMock({ quirks: ["early-webhook"], webhookUrl: (await startReceiver()).url });
  const { challengeId } = await challengeOf(kid);
  await ok(kid.as(GAME).get("/challenge/await", { challengeId }));
  await ok(kid.as(GAME).post("/test/set-challenge-status", { challengeId, status: "FAIL", ...TEN_YEAR_OLD }));
  expect(await kid.control.guesses.list()).toEqual([
    used("http-webhook-url", 1, 3),
    used("await-timeout", 1, 2),
  ]);
});

test("a dob that the quirk sparse has left out is no guess", async () => {
  const kid = await startMock();
  await kid.control.settings.update({ quirks: ["sparse"] });
  const { challengeId } = await challengeOf(kid);
  await kid.control.challenges.approve(challengeId);
  expect(await ok(kid.as(GAME).get("/challenge/get-status", { challengeId }))).not.toHaveProperty("dob");
  expect(await guessIds(kid)).toEqual([]);
});

test("reads of the control API, its refusals and the console's views record nothing", async () => {
  const kid = await startMock();
  const player = { age: 14, jurisdiction: "DE" };
  const { sessionId } = await child(kid, [{ productId: BUNDLE_GAME }, { productId: ASP }], player);
  const { challengeId } = await challengeOf(kid);
  const { id } = await startVerification(kid);
  await expect(kid.control.challenges.approve(challengeId, { dateOfBirth: "2999-01-01" })).rejects.toThrow(
    "future",
  );
  await kid.control.clock.advance(3600);
  const records = [`sessions/${sessionId}`, `challenges/${challengeId}`, `verifications/${id}`];
  const paths = [...records, "sessions", "challenges", "verifications"].flatMap((path) => [
    `/_mock/${path}`,
    `/console/${path}`,
  ]);
  for (const path of [...paths, "/", "/console/guide"])
    expect((await fetch(kid.url + path)).status, path).toBe(200);
  expect(await guessIds(kid)).toEqual([]);
});

test("a sandbox has its own list, and a reset empties one", async () => {
  const kid = await startMock();
  const { url } = await kid.control.sandboxes.create();
  const sandbox = { control: connectKidMock(url) };
  await ok(apiAt(url, KEYS[GAME]).post("/age-gate/check", { ...US, dateOfBirth: "1990" }));
  await check(kid, { ...US, age: 30 });
  expect([await guessIds(kid), await guessIds(sandbox)]).toEqual([
    ["age-as-birth-date"],
    ["partial-birth-date"],
  ]);
  await kid.control.reset();
  expect([await guessIds(kid), await guessIds(sandbox)]).toEqual([[], ["partial-birth-date"]]);
});

test("the console shows them with their risk, and links to the call", async () => {
  const kid = await startMock();
  const shown = async () => mainOf(await (await fetch(`${kid.url}/?show=guesses`)).text());
  expect(textOf(await shown())).toContain("No guesses.");
  await check(kid, { ...US, age: 30 });
  const html = await shown();
  expect(textOf(html)).toMatch(
    /low\s*age-as-birth-date\s*An age means born that many years ago today\.\s*1\s*Call 1/,
  );
  expect(html).toContain('href="/console/calls/1"');
});
