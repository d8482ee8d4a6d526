import { describe, expect, test } from "vitest";
import { ASP, anyUuid, GAME, OTHER_GAME, ok } from "../../../support/api.js";
import { NOW, startMock } from "../../../support/mock.js";
import {
  ADULT_IN_CALIFORNIA,
  attempt,
  DAY_SECONDS,
  loadPage,
  startVerification,
  verificationStatus,
} from "../../../support/player.js";

const EVERYWHERE = ["age-estimation-scan", "id-document", "age-key", "credit-card", "email-estimation"];
const IN_THE_US = [...EVERYWHERE, "age-attestation", "social-security-number"];
const NOT_FOUND = { error: "INVALID_INPUT", errorMessage: "The age verification could not be found." };

test.each([
  ["perform-access-age-verification", {}, IN_THE_US],
  ["perform-trusted-adult-verification", { criteria: undefined }, [...EVERYWHERE, "social-security-number"]],
  ["perform-age-appeal", {}, ["id-document", "age-attestation"]],
  ["perform-custom-age-verification", { scenarioId: "mature-content" }, IN_THE_US],
  ["jurisdiction-appeal", { criteria: undefined }, ["id-document", "age-attestation"]],
  ["perform-facial-age-estimation", {}, ["age-estimation-scan"]],
  ["perform-id-verification", {}, ["id-document"]],
  ["perform-age-key-verification", {}, ["age-key"]],
  ["perform-connect-id-verification", { jurisdiction: "AU" }, ["connect-id"]],
  ["perform-credit-card-verification", {}, ["credit-card"]],
  ["perform-inference", { subject: { email: "player@example.com" } }, ["email-estimation"]],
])("%s hands out links that lead to its methods and to a pass", async (name, request, methods) => {
  const kid = await startMock();
  const started = await startVerification(kid, request, name);
  const { id, url, shortUrl } = started;
  expect(started).toEqual({
    id: anyUuid,
    url: expect.stringMatching(new RegExp(`^${kid.url}/verify\\?token=[\\w-]+\\.[\\w-]+\\.[\\w-]+$`)),
    shortUrl: `${kid.url}/v/${id}?pid=${GAME}&s=qr`,
  });
  expect(await verificationStatus(kid, id)).toEqual({ id, status: "PENDING" });

  const page = await loadPage(shortUrl);
  expect(page.url).toBe(url);
  expect(page.methods).toEqual(methods.length > 1 ? methods : []);
  expect(page.text).toContain("18 or older");
  expect(await verificationStatus(kid, id)).toEqual({ id, status: "IN_PROGRESS" });

  await attempt(url, methods[0], "adult");
  expect(await verificationStatus(kid, id)).toEqual({
    id,
    status: "PASS",
    method: methods[0],
    age: { low: expect.any(Number), high: expect.any(Number) },
    ageCategory: "adult",
  });
  expect(await kid.control.warnings.list()).toEqual([]);
});

test.each([
  ["GB", []],
  ["US", ["social-security-number"]],
  ["AU-NSW", ["connect-id"]],
  ["SG", ["singpass"]],
  ["KR", ["korean-real-name"]],
  ["ID", ["privy"]],
])("%s adds the regional methods %j", async (jurisdiction, regional) => {
  const { url } = await startVerification(await startMock(), { jurisdiction });
  expect((await loadPage(url)).methods).toEqual([...EVERYWHERE, "age-attestation", ...regional]);
});

test.each([
  ["US-MS", { ageCategory: "ADULT" }, 21],
  ["DE", { ageCategory: "DIGITAL_YOUTH_OR_ADULT" }, 16],
  ["GB", { age: 25 }, 25],
  ["GB", { age: 0 }, 0],
])("in %s, %j asks for %i", async (jurisdiction, criteria, requiredAge) => {
  const kid = await startMock();
  const { id } = await startVerification(kid, { jurisdiction, criteria });
  expect(await kid.control.verifications.get(id)).toEqual({
    id,
    status: "PENDING",
    productId: GAME,
    mode: "test",
    jurisdiction,
    requiredAge,
  });
});

test.each([
  ["perform-id-verification", { criteria: { minimumAge: 18 } }, "FIELD_ALIAS"],
  ["perform-connect-id-verification", {}, "CONNECT_ID_OUTSIDE_AUSTRALIA"],
])("%s with %j is served with the warning %s", async (name, request, code) => {
  const kid = await startMock();
  await startVerification(kid, request, name);
  expect(await kid.control.warnings.list()).toMatchObject([{ code }]);
});

test.each([
  [{ criteria: undefined }, "INVALID_INPUT", "criteria"],
  [{ criteria: {} }, "INVALID_INPUT", "either age or ageCategory"],
  [{ criteria: { age: 18, ageCategory: "ADULT" } }, "INVALID_INPUT", "either age or ageCategory"],
  [{ criteria: { ageCategory: "adult" } }, "INVALID_INPUT", "criteria.ageCategory"],
  [{ jurisdiction: "UK" }, "INVALID_INPUT", "invalid jurisdiction"],
  [{ subject: { email: "nobody" } }, "INVALID_EMAIL", "subject.email"],
  [{ subject: { claimedDateOfBirth: "2031" } }, "INVALID_INPUT", "subject.claimedDateOfBirth"],
  [{ sessionId: "unknown" }, "NOT_FOUND", "session"],
  [{ options: { redirectUrl: "/done" } }, "INVALID_INPUT", "options.redirectUrl"],
  [{ options: { facialAgeEstimation: { passIfOver: 18, failIfUnder: 19 } } }, "INVALID_INPUT", "failIfUnder"],
  [{ scenarioId: undefined }, "INVALID_INPUT", "scenario"],
])("%j is refused and stores nothing", async (request, error, cause) => {
  const kid = await startMock();
  const { status, body } = await kid.as(GAME).post("/age-verification/perform-custom-age-verification", {
    ...ADULT_IN_CALIFORNIA,
    scenarioId: "chat",
    ...request,
  });
  expect([status, body]).toEqual([400, { error, errorMessage: expect.stringContaining(cause) }]);
  expect(await kid.control.verifications.list()).toEqual([]);
});

test("another product or mode can neither read nor decide a verification", async () => {
  const kid = await startMock();
  const { id } = await startVerification(kid);
  for (const key of [ASP, OTHER_GAME, "kgs_live_game"]) {
    expect((await kid.as(key).get("/age-verification/get-status", { id })).body).toEqual(NOT_FOUND);
  }
  const decision = { verificationId: id, status: "PASS" };
  expect((await kid.as(ASP).post("/test/set-age-verification-status", decision)).body).toEqual(NOT_FOUND);
  expect(await verificationStatus(kid, id)).toEqual({ id, status: "PENDING" });
});

test("after 14 days an open verification is unknown, and a finished one is not", async () => {
  const kid = await startMock();
  const open = await startVerification(kid);
  const finished = await startVerification(kid);
  await kid.control.verifications.complete(finished.id);
  const claims = JSON.parse(Buffer.from(open.url.split(".").at(-2), "base64url").toString());
  expect(claims.exp).toBe(Date.parse(NOW) / 1000 + 14 * DAY_SECONDS);

  await kid.control.clock.advance(14 * DAY_SECONDS - 1);
  expect((await loadPage(open.shortUrl)).status).toBe(200);
  await kid.control.clock.advance(1);
  expect((await kid.as(GAME).get("/age-verification/get-status", { id: open.id })).body).toEqual(NOT_FOUND);
  await expect(kid.control.verifications.complete(open.id)).rejects.toThrow("expired");
  expect(await kid.control.verifications.list({ limit: 1 })).toMatchObject([{ id: finished.id }]);
  expect((await verificationStatus(kid, finished.id)).status).toBe("PASS");
  for (const link of [open.url, open.shortUrl, finished.url, finished.shortUrl]) {
    expect(await loadPage(link)).toMatchObject({ status: 410, heading: "This link has expired" });
  }
});

describe("/test/set-age-verification-status", () => {
  const scan = { method: "age-estimation-scan" };
  const tooYoung = { status: "FAIL", failureReason: "age-criteria-not-met" };

  test.each([
    [{ status: "PASS" }, { ...scan, age: { low: 18, high: 22 }, ageCategory: "adult" }],
    [{ status: "FAIL" }, { ...tooYoung, ...scan, age: { low: 17, high: 17 }, ageCategory: "digital-youth" }],
    [
      { status: "FAIL", ageCategory: "digital-minor" },
      { ...tooYoung, ...scan, age: { low: 12, high: 12 } },
    ],
    [{ status: "PASS", method: "age-estimation", age: { low: 40, high: 45 } }, { ageCategory: "adult" }],
    [
      { status: "PASS", method: "credit-card" },
      { age: { low: 18, high: 100 }, ageCategory: "adult" },
    ],
    [
      { status: "FAIL", method: "age-key" },
      { ...tooYoung, age: { low: 0, high: 17 }, ageCategory: "digital-minor" },
    ],
    [
      { status: "FAIL", method: "age-key", ageCategory: "digital-youth" },
      { ...tooYoung, age: { low: 13, high: 17 } },
    ],
    [
      { status: "PASS", method: "id-document" },
      { age: { low: 18, high: 18 }, ageCategory: "adult", dob: "2012-06-15" },
    ],
  ])("completes %j", async (given, added) => {
    const kid = await startMock();
    const { id } = await startVerification(kid);
    expect(
      await ok(kid.as(GAME).post("/test/set-age-verification-status", { verificationId: id, ...given })),
    ).toEqual({});
    expect(await verificationStatus(kid, id, { includeDob: true })).toEqual({ id, ...given, ...added });
  });

  test.each([
    [{ status: "PASS", age: { low: 30, high: 20 } }, "low must not be above high"],
    [{ status: "PASS", age: { low: 30, high: 151 } }, "age.high"],
    [{ status: "PASS", failureReason: "max-attempts-exceeded" }, "failureReason"],
    [{ status: "PASS", method: "palm-reading" }, "method"],
  ])("refuses %j", async (given, cause) => {
    const kid = await startMock();
    const { id } = await startVerification(kid);
    const { body } = await kid
      .as(GAME)
      .post("/test/set-age-verification-status", { verificationId: id, ...given });
    expect(body).toEqual({ error: "INVALID_INPUT", errorMessage: expect.stringContaining(cause) });
    expect(await verificationStatus(kid, id)).toEqual({ id, status: "PENDING" });
  });

  test("cannot change a final state", async () => {
    const kid = await startMock();
    const { id } = await startVerification(kid);
    await kid.control.verifications.complete(id, { age: 12 });
    const { body } = await kid
      .as(GAME)
      .post("/test/set-age-verification-status", { verificationId: id, status: "PASS" });
    expect(body.errorMessage).toContain("already complete");
    expect(await kid.events()).toMatchObject([[GAME, "Verification.Result", { status: "FAIL" }]]);
  });
});

test("a pass is recorded in the given session, and a failure is not", async () => {
  const kid = await startMock();
  const { session } = await ok(kid.as(GAME).post("/age-gate/check", { jurisdiction: "US-CA", age: 30 }));
  const { sessionId } = session;
  const read = () => ok(kid.as(GAME).get("/session/get", { sessionId }));
  await attempt((await startVerification(kid, { sessionId })).url, "id-document", "teen");
  expect(await read()).toEqual(session);
  await attempt((await startVerification(kid, { sessionId })).url, "id-document", "adult");
  expect((await read()).ageVerification).toEqual({
    verifiedAge: 30,
    verifiedAt: expect.stringContaining("2030-06-15T12:00:00"),
    platformName: "k-id",
    declarationType: "KIDVerified",
  });
});

test("a pass works as a k-id signal until it is revoked", async () => {
  const kid = await startMock();
  const { id, url } = await startVerification(kid);
  await expect(kid.control.verifications.revoke(id)).rejects.toThrow("Only a passed verification");
  await attempt(url, "id-document", "adult");
  const check = { jurisdiction: "BR", platformAgeSignal: { name: "k-id", verificationId: id } };
  const { session } = await ok(kid.as(GAME).post("/age-gate/check", check));
  expect(session.ageVerification).toMatchObject({ verifiedAge: 30, declarationType: "KIDVerified" });

  const reason = "provider-reported-error";
  await kid.control.verifications.revoke(id, { reason });
  await expect(kid.control.verifications.revoke(id)).rejects.toThrow("already revoked");
  expect(await kid.events({ eventType: "Verification.Revoke" })).toEqual([
    [GAME, "Verification.Revoke", { verifications: [{ id, reason }] }],
  ]);
  expect((await kid.as(ASP).post("/age-gate/check", check)).status).toBe(400);
});
