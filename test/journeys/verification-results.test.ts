import { expect, test } from "vitest";
import { GAME, SECRETS } from "../support/api.js";
import { startMock } from "../support/mock.js";
import { attempt, loadPage, startVerification, verificationStatus } from "../support/player.js";
import { startReceiver } from "../support/receiver.js";

const PASS = { status: "PASS", ageCategory: "adult" };
const TOO_YOUNG = { status: "FAIL", failureReason: "age-criteria-not-met", ageCategory: "digital-youth" };
const exactly = (age) => ({ age: { low: age, high: age }, dob: `${2030 - age}-06-15` });
const THRESHOLD = { age: { low: 18, high: 100 } };

/** Method, jurisdiction, outcome, and the fields of the result besides `id` and `method`. */
const FINDINGS = [
  ["id-document", "US", "adult", { ...PASS, ...exactly(30) }],
  ["age-attestation", "US", "adult", { ...PASS, ...exactly(30) }],
  ["social-security-number", "US", "adult", { ...PASS, ...exactly(30) }],
  [
    "singpass",
    "SG",
    "adult",
    { ...PASS, ...exactly(expect.any(Number)), dob: expect.stringMatching(/^\d{4}-06-15$/) },
  ],
  ["korean-real-name", "KR", "adult", { ...PASS, ...exactly(31) }],
  [
    "privy",
    "ID",
    "adult",
    { ...PASS, ...exactly(expect.any(Number)), dob: expect.stringMatching(/^\d{4}-06-15$/) },
  ],
  ["age-estimation-scan", "US", "adult", { ...PASS, age: { low: 30, high: 34 } }],
  ["credit-card", "US", "adult", { ...PASS, ...THRESHOLD }],
  ["email-estimation", "US", "adult", { ...PASS, ...THRESHOLD }],
  ["age-key", "US", "adult", { ...PASS, ...THRESHOLD }],
  ["connect-id", "AU", "adult", { ...PASS, ...THRESHOLD }],
  ["id-document", "US", "teen", { ...TOO_YOUNG, ...exactly(15) }],
  ["id-document", "US", "child", { ...TOO_YOUNG, ...exactly(10), ageCategory: "digital-minor" }],
  ["age-estimation-scan", "US", "teen", { ...TOO_YOUNG, age: { low: 15, high: 19 } }],
  ["age-key", "US", "teen", { ...TOO_YOUNG, age: { low: 0, high: 17 }, ageCategory: "digital-minor" }],
] as const;

async function watchedMock(legacyEvents = false) {
  const kid = await startMock();
  const receiver = await startReceiver({ secret: SECRETS[GAME] });
  await kid.control.products.update(GAME, { webhook: { url: receiver.url, legacyEvents } });
  return { kid, receiver };
}

async function expectEverywhere({ kid, receiver }, result) {
  const { dob: _onRequest, ...withoutDob } = result;
  expect(await receiver.received(1)).toStrictEqual([{ eventType: "Verification.Result", data: result }]);
  expect(await verificationStatus(kid, result.id, { includeDob: true })).toStrictEqual(result);
  expect(await verificationStatus(kid, result.id, { includeDob: false })).toStrictEqual(withoutDob);
  expect(await verificationStatus(kid, result.id)).toStrictEqual(withoutDob);
  expect(await kid.events()).toHaveLength(1);
}

test("PENDING and IN_PROGRESS have no other field and no webhook", async () => {
  const kid = await startMock();
  const { id, url } = await startVerification(kid);
  expect(await verificationStatus(kid, id, { includeDob: true })).toEqual({ id, status: "PENDING" });
  await loadPage(url);
  await attempt(url, "id-document", "inconclusive");
  expect(await verificationStatus(kid, id, { includeDob: true })).toEqual({ id, status: "IN_PROGRESS" });
  expect(await kid.events()).toEqual([]);
});

test.each(FINDINGS)("%s in %s, for the %s", async (method, jurisdiction, outcome, fields) => {
  const watched = await watchedMock();
  const { id, url } = await startVerification(watched.kid, { jurisdiction });
  const { events } = await attempt(url, method, outcome, { email: "player@example.com" });
  const result = { id, method, ...fields };
  await expectEverywhere(watched, result);
  expect(events).toStrictEqual([
    {
      eventType: "Verification.Result",
      data: { ...result, verificationId: id, provider: expect.any(String) },
    },
  ]);
});

test.each([
  ["max-attempts-exceeded", ["inconclusive", "inconclusive", "inconclusive"]],
  ["fraudulent-activity-detected", ["fraudulent"]],
])("%s from the page has nothing more", async (failureReason, outcomes) => {
  const watched = await watchedMock();
  const { id, url } = await startVerification(watched.kid, {}, "perform-id-verification");
  for (const outcome of outcomes) await attempt(url, "id-document", outcome);
  const result = { id, status: "FAIL", failureReason };
  await expectEverywhere(watched, result);
  expect((await loadPage(url)).events).toEqual([
    { eventType: "Verification.Result", data: { ...result, verificationId: id } },
  ]);
});

test.each(["max-attempts-exceeded", "fraudulent-activity-detected"] as const)(
  "a dictated %s drops the age and the method",
  async (failureReason) => {
    const watched = await watchedMock();
    const { id } = await startVerification(watched.kid);
    await watched.kid.control.verifications.complete(id, { failureReason, method: "id-document", age: 30 });
    await expectEverywhere(watched, { id, status: "FAIL", failureReason });
  },
);

test("an estimate gives no birth date, even when one is dictated", async () => {
  const watched = await watchedMock();
  const { id } = await startVerification(watched.kid);
  const method = "age-estimation-scan";
  await watched.kid.control.verifications.complete(id, { method, dateOfBirth: "1990-01-01" });
  await expectEverywhere(watched, { id, method, ...PASS, age: { low: 40, high: 44 } });
});

test("with legacyEvents, the deprecated twin carries the same result", async () => {
  const { kid, receiver } = await watchedMock(true);
  const { id } = await startVerification(kid);
  await kid.control.verifications.complete(id, { dateOfBirth: "2000-06-15" });
  const data = { id, method: "id-document", ...PASS, ...exactly(30) };
  expect(await receiver.received(2)).toEqual([
    { eventType: "Verification.Result", data },
    { eventType: "AgeAssurance.Result", data },
  ]);
});
