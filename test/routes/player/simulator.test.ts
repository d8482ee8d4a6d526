import { describe, expect, test } from "vitest";
import { GAME, OTHER_GAME } from "../../support/api.js";
import { startMock } from "../../support/mock.js";
import { attempt, loadPage, startVerification, verificationStatus } from "../../support/player.js";

const PEOPLE = ["adult", "teen", "child"];
const SETBACKS = ["inconclusive", "fraudulent", "error"];
const subject = { email: "player@example.com" };

test.each([
  ["id-document", [...PEOPLE, ...SETBACKS, "age", "date"]],
  ["age-estimation-scan", [...PEOPLE, ...SETBACKS, "age"]],
  ["credit-card", ["adult", "inconclusive", "error"]],
  ["email-estimation", ["adult", "inconclusive", "error"]],
])("%s offers %j", async (method, outcomes) => {
  const { url } = await startVerification(await startMock());
  expect((await loadPage(`${url}&method=${method}`)).outcomes).toEqual(outcomes);
});

test("each method has three attempts, and the verification fails when all are used", async () => {
  const kid = await startMock();
  const { id, url } = await startVerification(kid, {}, "perform-age-appeal");
  const first = await attempt(url, "id-document", "inconclusive");
  expect(first.text).toContain("2 attempts left");
  expect((await loadPage(first.url)).text).toContain("2 attempts left");
  await attempt(url, "id-document", "inconclusive");
  expect((await attempt(url, "id-document", "inconclusive")).methods).toEqual(["age-attestation"]);
  expect(await attempt(url, "id-document", "adult")).toMatchObject({
    status: 400,
    text: expect.stringContaining("ID document is not available"),
  });

  await attempt(url, "age-attestation", "inconclusive");
  await attempt(url, "age-attestation", "inconclusive");
  expect(await verificationStatus(kid, id)).toEqual({ id, status: "IN_PROGRESS" });
  await attempt(url, "age-attestation", "inconclusive");
  expect(await verificationStatus(kid, id)).toEqual({
    id,
    status: "FAIL",
    failureReason: "max-attempts-exceeded",
  });
});

test("fraud disables one method, and another can still pass", async () => {
  const kid = await startMock();
  const { id, url } = await startVerification(kid, {}, "perform-age-appeal");
  expect((await attempt(url, "id-document", "fraudulent")).methods).toEqual(["age-attestation"]);
  expect((await attempt(url, "id-document", "adult")).status).toBe(400);
  await attempt(url, "age-attestation", "date", { dateOfBirth: "1999-12-31" });
  expect(await verificationStatus(kid, id, { includeDob: true })).toMatchObject({
    status: "PASS",
    dob: "1999-12-31",
  });
});

test("a provider error is posted to the browser and uses no attempt", async () => {
  const kid = await startMock();
  const { url } = await startVerification(kid);
  const page = await attempt(url, "email-estimation", "error");
  expect(page.events).toEqual([
    { eventType: "Verification.Error", method: "email-estimation", status: "ERROR" },
  ]);
  expect(page.text).toContain("3 attempts left");
  expect(await kid.events()).toEqual([]);
});

test("an estimate between the call's thresholds uses an attempt", async () => {
  const kid = await startMock();
  const options = { facialAgeEstimation: { passIfOver: 25, failIfUnder: 12 } };
  const { id, url } = await startVerification(kid, { options }, "perform-facial-age-estimation");
  const page = await attempt(url, "age-estimation-scan", "age", { age: "24" });
  expect(page.text).toMatch(/2 attempts left.*passes from 25 and fails under 12/);
  await attempt(url, "age-estimation-scan", "age", { age: "25" });
  expect(await verificationStatus(kid, id)).toMatchObject({ status: "PASS", age: { low: 25, high: 29 } });
});

test("a card proves an adult, whatever the criterion", async () => {
  const kid = await startMock();
  const { id, url } = await startVerification(kid, { criteria: { ageCategory: "DIGITAL_YOUTH_OR_ADULT" } });
  await attempt(url, "credit-card", "adult");
  expect(await verificationStatus(kid, id)).toMatchObject({
    age: { low: 13, high: 100 },
    ageCategory: "adult",
  });
});

test.each([
  ["id-document", { outcome: "age", age: "" }, "Age: fill this in"],
  ["id-document", { outcome: "age", age: "151" }, 'Age: "151" is not a whole number'],
  ["id-document", { outcome: "age", age: "1e1" }, 'Age: "1e1" is not a whole number'],
  ["id-document", { outcome: "date", dateOfBirth: "2031-01-01" }, "is in the future"],
  ["id-document", { outcome: "date", dateOfBirth: "2001-02-30" }, "is not a real date"],
  ["id-document", { outcome: "constructor" }, "Choose one of the outcomes"],
  ["credit-card", { outcome: "teen" }, "does not offer that outcome"],
  ["singpass", { outcome: "adult" }, "Choose one of the methods"],
  ["email-estimation", { outcome: "adult" }, "Email:"],
  ["email-estimation", { outcome: "adult", email: "nobody" }, 'Email: "nobody" is not an email address'],
  ["id-document", { outcome: "earlier" }, "no earlier result"],
])("%s with %j names the mistake and changes nothing", async (method, fields, cause) => {
  const kid = await startMock();
  const { id, url } = await startVerification(kid);
  expect(await loadPage(`${url}&method=${method}`, fields)).toMatchObject({
    status: 400,
    text: expect.stringContaining(cause),
  });
  expect(await verificationStatus(kid, id)).toEqual({ id, status: "PENDING" });
});

test("a second post shows the first result", async () => {
  const kid = await startMock();
  const { url } = await startVerification(kid);
  await attempt(url, "id-document", "child");
  expect((await attempt(url, "id-document", "adult")).heading).toBe("Your age could not be verified");
  expect(await kid.events()).toHaveLength(1);
});

test("inference asks for the email only when the call gave none, and remembers it", async () => {
  const kid = await startMock();
  const { url } = await startVerification(kid, {}, "perform-inference");
  expect((await loadPage(url)).html).toContain('name="email"');
  await attempt(url, "email-estimation", "adult", { email: " Player@Example.com " });
  const next = await loadPage((await startVerification(kid, { subject }, "perform-inference")).url);
  expect(next.html).not.toContain('name="email"');
  expect(next.outcomes).toContain("earlier");
});

describe("an earlier result for subject.email", () => {
  test.each([
    [18, { status: "PASS" }],
    [21, { status: "FAIL", failureReason: "age-criteria-not-met" }],
  ])("from any product is judged against a criterion of %i", async (age, verdict) => {
    const kid = await startMock();
    const earlier = await startVerification(kid, { subject }, "perform-id-verification", OTHER_GAME);
    await attempt(earlier.url, "id-document", "date", { dateOfBirth: "2011-01-02" });
    const { id, url } = await startVerification(kid, { subject, criteria: { age } });
    await loadPage(url, { outcome: "earlier" });
    const found = {
      method: "id-document",
      age: { low: 19, high: 19 },
      ageCategory: "adult",
      dob: "2011-01-02",
    };
    expect(await kid.events({ productId: GAME })).toEqual([
      [GAME, "Verification.Result", { id, ...verdict, ...found }],
    ]);
  });

  test("is not offered if it failed, was revoked, or belongs to another mode or address", async () => {
    const kid = await startMock();
    const { verifications } = kid.control;
    await verifications.complete((await startVerification(kid, { subject })).id, { age: 10 });
    await verifications.revoke(
      (await verifications.complete((await startVerification(kid, { subject })).id)).id,
    );
    await verifications.complete((await startVerification(kid, { subject }, undefined, "kgs_live_game")).id);
    await verifications.complete(
      (await startVerification(kid, { subject: { email: "other@example.com" } })).id,
    );
    const page = await loadPage((await startVerification(kid, { subject })).url);
    expect(page).toMatchObject({ heading: "Verify your age", outcomes: [] });
  });
});

test.each([
  ["myapp://done?from=game", "myapp://done?from=game&verificationId=ID&result=FAIL"],
  ["javascript:void 0", undefined],
  ["data:text/plain,hello", undefined],
  ["file:///nothing", undefined],
])("with redirectUrl %s the page goes to %s", async (redirectUrl, expected) => {
  const { id, url } = await startVerification(await startMock(), { options: { redirectUrl } });
  const page = await attempt(url, "id-document", "child");
  expect(page.redirect).toBe(expected?.replace("ID", id));
  expect(page.text.includes("its scheme is not safe")).toBe(expected === undefined);
});
