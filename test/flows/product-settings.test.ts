import { describe, expect, test } from "vitest";
import { GAME, ok } from "../support/api.js";
import { startMock } from "../support/mock.js";
import { attempt, loadPage, startVerification, startWidget, verificationStatus } from "../support/player.js";
import { changingNothing } from "../support/stored-rows.js";

async function startWith(settings) {
  const kid = await startMock();
  await kid.control.products.update(GAME, settings);
  const check = (jurisdiction, age) => ok(kid.as(GAME).post("/age-gate/check", { jurisdiction, age }));
  const requirements = (jurisdiction) => ok(kid.as(GAME).get("/age-gate/get-requirements", { jurisdiction }));
  const upgrade = ({ sessionId }, name) =>
    ok(kid.as(GAME).post("/session/upgrade", { sessionId, requestedPermissions: [{ name }] }));
  return { kid, check, requirements, upgrade };
}

describe("permissions by jurisdiction", () => {
  test("a verified-age threshold holds anywhere, until an upgrade proves the age", async () => {
    const { kid, check, requirements, upgrade } = await startWith({
      permissions: [{ name: "chat", verifiedAgeThreshold: 16 }],
    });
    const chat = { name: "chat", verifiedAgeThreshold: 16 };
    expect(await requirements("GB")).toMatchObject({ ageAssuranceRequired: true, permissions: [chat] });
    expect((await check("GB", 15)).session.permissions).toEqual([
      { ...chat, enabled: false, managedBy: "PROHIBITED" },
    ]);
    const { session } = await check("GB", 16);
    expect(session.permissions).toEqual([{ ...chat, enabled: false, managedBy: "PLAYER" }]);
    await attempt((await upgrade(session, "chat")).challenge.url, "id-document", "age", { age: "16" });
    const after = await ok(kid.as(GAME).get("/session/get", { sessionId: session.sessionId }));
    expect(after.permissions).toEqual([{ ...chat, enabled: true, managedBy: "PLAYER" }]);
  });

  test("an essential permission's ages there set the minimum and the access age", async () => {
    const { check } = await startWith({
      minimumAge: 0,
      permissions: [{ name: "chat", essential: true }],
      jurisdictions: {
        US: { permissions: { chat: { minimumAge: 10, thresholdAge: 15 } } },
        "US-TX": { permissions: { chat: { thresholdAge: 17 } } },
      },
    });
    for (const [code, age, status] of [
      ["GB", 9, "CHALLENGE"],
      ["GB", 13, "PASS"],
      ["US-CA", 14, "CHALLENGE"],
      ["US-CA", 15, "PASS"],
      ["US-TX", 9, "PROHIBITED"],
      ["US-TX", 16, "CHALLENGE"],
      ["US-TX", 17, "PASS"],
    ]) {
      expect((await check(code, age)).status, `${age} in ${code}`).toBe(status);
    }
  });

  test("age collection methods are reported as set", async () => {
    const { requirements } = await startWith({
      jurisdictions: { US: { ageCollectionMethods: ["age-slider"] } },
    });
    expect((await requirements("US-CA")).approvedAgeCollectionMethods).toEqual(["age-slider"]);
    expect((await requirements("GB")).approvedAgeCollectionMethods).toHaveLength(3);
  });

  test("a patch merges an override, and null removes one whether or not it is there", async () => {
    const { kid } = await startWith({
      permissions: ["chat", "ads"],
      jurisdictions: { US: { permissions: { chat: { minimumAge: 10 }, ads: { minimumAge: 9 } } } },
    });
    const { jurisdictions } = await kid.control.products.update(GAME, {
      jurisdictions: {
        us: { permissions: { chat: { thresholdAge: 15 }, ads: null, gone: null } },
        GB: { permissions: { ads: null } },
      },
    });
    expect(jurisdictions).toEqual({
      US: { permissions: { chat: { minimumAge: 10, thresholdAge: 15 } } },
      GB: { permissions: {} },
    });
  });
});

test.each([
  [
    { jurisdictions: { US: { permissions: { chta: {} } } } },
    "jurisdictions.US.permissions.chta: the product has no such permission",
  ],
  [
    { jurisdictions: { US: { ageCollectionMethods: [] } } },
    "jurisdictions.US.ageCollectionMethods: must not be empty",
  ],
  [
    { jurisdictions: { US: { ageCollectionMethods: ["age-slider", "age-slider"] } } },
    "ageCollectionMethods[1]: duplicate method age-slider",
  ],
  [
    { jurisdictions: { US: { verificationMethods: { ageAssurance: ["cpf"] } } } },
    "ageAssurance[0]: cpf is not offered in US",
  ],
  [
    { verificationMethods: { ageAppeal: ["credit-card"] } },
    "ageAppeal[0]: must be one of id-document, age-attestation",
  ],
  [
    { jurisdictions: { BR: { verificationMethods: { ageAppeal: [{ name: "cpf" }] } } } },
    "ageAppeal[0].name: must be one of id-document, age-attestation",
  ],
  [
    { verificationMethods: { trustedAdult: ["age-attestation"] } },
    "trustedAdult[0]: must be one of id-document, ",
  ],
  [
    { verificationMethods: { ageAppeal: ["id"] } },
    "verificationMethods.ageAppeal[0]: must be one of id-document, ",
  ],
  [
    { verificationMethods: { ageAppeal: [{ name: "id" }] } },
    "verificationMethods.ageAppeal[0].name: must be one of id-document, ",
  ],
  [
    { verificationMethods: { ageAssurance: ["cpf", { name: "cpf" }] } },
    "ageAssurance[1]: duplicate method cpf",
  ],
  [
    { verificationMethods: { trustedAdult: [{ name: "cpf", fallback: true }] } },
    "trustedAdult: needs a method that is not a fallback",
  ],
])("%j is refused", async (settings, message) => {
  await expect(startWith(settings)).rejects.toThrow(message);
});

describe("verification methods", () => {
  const fallback = (name) => ({ name, fallback: true });
  const SETTINGS = {
    permissions: [{ name: "chat", verifiedAgeThreshold: 18 }],
    automaticAgeAssurance: ["GB"],
    verificationMethods: {
      ageAssurance: [fallback("id-document"), "credit-card", "age-key"],
      ageAppeal: ["age-attestation", fallback("id-document")],
      trustedAdult: ["korean-real-name", fallback("cpf")],
    },
    jurisdictions: {
      US: { verificationMethods: { trustedAdult: ["credit-card"], ageAppeal: ["id-document"] } },
      "US-TX": { verificationMethods: { trustedAdult: ["social-security-number"] } },
    },
  };

  test("each call and both challenges offer their own list", async () => {
    const { kid, check, upgrade } = await startWith(SETTINGS);
    const assurance = ["credit-card", "age-key"];
    for (const [name, jurisdiction, expected] of [
      ["perform-access-age-verification", "US-TX", assurance],
      ["perform-custom-age-verification", "GB", assurance],
      ["perform-age-appeal", "US-TX", "ID document"],
      ["jurisdiction-appeal", "BR", "Attestation by an adult"],
      ["perform-trusted-adult-verification", "KR", "Korean real-name check"],
      ["perform-trusted-adult-verification", "BR", "CPF"],
      ["perform-trusted-adult-verification", "US-CA", "Credit card"],
      ["perform-trusted-adult-verification", "US-TX", "Social Security number"],
      [
        "perform-trusted-adult-verification",
        "GB",
        ["age-estimation-scan", "id-document", "age-key", "credit-card", "email-estimation"],
      ],
      ["perform-facial-age-estimation", "GB", "Facial age estimation"],
    ]) {
      const scenarioId = name.includes("custom") ? "any" : undefined;
      const page = await loadPage((await startVerification(kid, { jurisdiction, scenarioId }, name)).url);
      // A lone method opens at once.
      expect(Array.isArray(expected) ? page.methods : page.heading, `${name} in ${jurisdiction}`).toEqual(
        expected,
      );
    }
    expect((await loadPage((await check("GB", 30)).challenge.url)).methods).toEqual(assurance);
    const { challenge } = await upgrade((await check("FR", 30)).session, "chat");
    expect((await loadPage(challenge.url)).methods).toEqual(assurance);
  });

  test("a fallback is offered and accepted only after an attempt that gave no age", async () => {
    const { kid } = await startWith(SETTINGS);
    const { id, url } = await startVerification(kid);
    await attempt(url, "age-key", "error");
    const early = await changingNothing(kid, () => attempt(url, "id-document", "adult"));
    expect([early.status, early.methods]).toEqual([400, ["credit-card", "age-key"]]);
    await attempt(url, "age-key", "inconclusive");
    expect((await loadPage(url)).methods).toEqual(["id-document", "credit-card", "age-key"]);
    await attempt(url, "id-document", "adult");
    expect(await verificationStatus(kid, id)).toMatchObject({ status: "PASS", method: "id-document" });
  });

  test("a fallback keeps a verification open once the first method is used up", async () => {
    const { kid } = await startWith(SETTINGS);
    const { id, url } = await startVerification(kid, { jurisdiction: "BR" }, "perform-age-appeal");
    expect((await attempt(url, "age-attestation", "fraudulent")).methods).toEqual(["id-document"]);
    expect(await verificationStatus(kid, id)).toEqual({ id, status: "IN_PROGRESS" });
  });

  test("a dictated result names a method on offer that can prove the criterion", async () => {
    const { kid } = await startWith(SETTINGS);
    const { id } = await startVerification(kid, { criteria: { age: 21 } });
    expect(await kid.control.verifications.complete(id)).toMatchObject({ status: "PASS", method: "age-key" });
  });
});

describe("CPF", () => {
  const adult = {
    status: "PASS",
    method: "cpf",
    age: { low: 30, high: 30 },
    ageCategory: "adult",
    dob: "2000-06-15",
  };
  const open = { status: "IN_PROGRESS" };

  test("k-ID's test numbers, with or without punctuation", async () => {
    const kid = await startMock();
    const minor = { age: { low: 12, high: 12 }, ageCategory: "digital-minor", dob: "2018-06-15" };
    for (const [cpf, age, result] of [
      ["40442820135", 18, adult],
      [" 076.918.523-12 ", 18, adult],
      ["123.456.789-09", 18, { ...adult, ...minor, status: "FAIL", failureReason: "age-criteria-not-met" }],
      ["12345678909", 17, open],
      ["12345678909", 12, open],
      ...["40532176871", "01648527949", "98302514705", "051.375.187-43"].map((each) => [each, 18, open]),
    ]) {
      const { id, url } = await startVerification(kid, { jurisdiction: "BR-SP", criteria: { age } });
      const page = await attempt(url, "cpf", "cpf", { cpf });
      expect(await verificationStatus(kid, id, { includeDob: true }), cpf).toEqual({ id, ...result });
      expect(page.text.includes("You have 2 attempts left"), cpf).toBe(result === open);
    }
  });

  test("another number, another method or another country uses no attempt", async () => {
    const kid = await startMock();
    const { url } = await startVerification(kid, { jurisdiction: "BR" });
    const elsewhere = await startVerification(kid);
    for (const [link, method, cpf, message] of [
      [url, "cpf", "111", `CPF number: "111" is not one of k-ID's test numbers.`],
      [url, "id-document", "40442820135", "does not offer that outcome"],
      [elsewhere.url, "cpf", "40442820135", "Choose one of the methods"],
    ]) {
      const page = await changingNothing(kid, () => attempt(link, method, "cpf", { cpf }));
      expect([page.status, page.text]).toEqual([400, expect.stringContaining(message)]);
    }
  });
});

test("dismissing age assurance fails its challenge, on its own page and in a widget", async () => {
  const { kid } = await startWith({ automaticAgeAssurance: ["GB"] });
  const options = { redirectUrl: "myapp://done" };
  const request = { jurisdiction: "GB", age: 25, options: { playerAgeAssurance: options } };
  const { challengeId, url } = (await ok(kid.as(GAME).post("/age-gate/check", request))).challenge;
  expect((await loadPage(url)).outcomes).toEqual(["dismiss"]);
  const page = await loadPage(url, { outcome: "dismiss" });
  expect(page.redirect).toBe(`myapp://done?challengeId=${challengeId}&productId=${GAME}&status=FAIL`);
  expect(page.text).toContain("The check was closed.");
  expect((await kid.events()).map(([, , data]) => data.status)).toEqual(["IN_PROGRESS", "FAIL"]);

  const widget = await startWidget(kid, "age-gate", { jurisdiction: "GB", options });
  await loadPage(widget.url, { step: "gate", age: "25" });
  expect((await loadPage(widget.url, { outcome: "dismiss" })).redirect).toBe("myapp://done?result=FAIL");

  const plain = await startVerification(kid);
  expect((await changingNothing(kid, () => loadPage(plain.url, { outcome: "dismiss" }))).status).toBe(400);
});
