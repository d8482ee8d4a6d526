import { expect, test } from "vitest";
import { CREATES } from "../../src/compare/plan.js";
import { startMock } from "../support/mock.js";
import {
  compareWith,
  having,
  instantClock,
  probesNamed,
  seedWith,
  WITHOUT_JURISDICTIONS,
} from "./support.js";

const reasonsOf = (comparison) =>
  Object.fromEntries(having(comparison, "skipped").map(({ id, reason }) => [id, reason]));

test("a product with every feature is probed in full, within the rate limit and within what was announced", async () => {
  const product = {
    minimumAge: 9,
    automaticAgeAssurance: ["BR"],
    ageConflictDetection: true,
    permissions: [{ name: "login", essential: true }, "chat", { name: "shop", thresholdAge: 18 }],
  };
  const kid = await startMock({ seed: seedWith({ product }), rateLimits: true });
  const clock = instantClock((time) => kid.control.clock.set({ now: new Date(time).toISOString() }));
  const comparison = await compareWith(kid, { target: "8", clock });

  expect(comparison.error).toBeUndefined();
  expect(having(comparison, "differs")).toEqual([]);
  expect(Object.keys(reasonsOf(comparison))).toEqual(["header-from-ordinary-product"]);

  const calls = await kid.control.requests.list({ limit: 1000 });
  expect(calls.length).toBeGreaterThan(200);
  expect(calls.filter(({ status }) => status === 429)).toEqual([]);
  expect(JSON.stringify(calls.map(({ path, query, body }) => [path, query, body]))).not.toMatch(
    /email|@|subject/i,
  );
  expect(await kid.control.emails.list()).toEqual([]);

  const made = (pattern) => calls.filter(({ path, status }) => pattern.test(path) && status === 200).length;
  expect({
    sessions: (await kid.control.sessions.list()).length + made(/session\/delete/),
    challenges: (await kid.control.challenges.list()).length,
    verifications: made(/age-verification\/(?!get-status)/),
    widgets: made(/widget\/generate/),
    tokenPairs: made(/auth\//),
  }).toEqual(CREATES);
});

test.each([
  ["the built-in Account System Product", "kgs_test_account", "12346"],
  ["a game with an essential product, and a target that it may not use", "kgs_test_bundle", "12345"],
])("%s gives no difference", async (_name, key, target) => {
  const comparison = await compareWith(await startMock(), { key, target, probes: WITHOUT_JURISDICTIONS });
  expect(having(comparison, "differs")).toEqual([]);
  expect(having(comparison, "same").length).toBeGreaterThan(60);
  expect(reasonsOf(comparison)["malformed-target"]).toBe(
    key === "kgs_test_account" ? undefined : "The key does not belong to an Account System Product.",
  );
});

test("a product for teenagers, with thresholds, assurance at home and its own methods, gives no difference", async () => {
  const product = {
    minimumAge: 13,
    automaticAgeAssurance: ["US", "GB"],
    dataLite: true,
    bundledProductIds: [8],
    verificationMethods: { ageAssurance: ["credit-card"] },
    preferences: [{ name: "hours", type: "numerical" }],
    permissions: [
      { name: "loot", verifiedAgeThreshold: 18 },
      { name: "login", essential: true, thresholdAge: 17 },
      "chat",
    ],
  };
  const probes = [...WITHOUT_JURISDICTIONS, ...probesNamed("jurisdiction-BR")];
  const comparison = await compareWith(await startMock({ seed: seedWith({ product }) }), {
    target: "8",
    probes,
  });
  expect(having(comparison, "differs")).toEqual([]);
  expect(having(comparison, "same").map(({ id }) => id)).toEqual(
    expect.arrayContaining(["adult-check", "upgrade-by-guardian", "jurisdiction-BR"]),
  );
});

test("a product for adults, with closed markets and no permissions, skips what it cannot show, and says why", async () => {
  const product = {
    minimumAge: 21,
    permissions: [],
    essentialProductId: 8,
    jurisdictions: { FR: { minimumAge: 99 } },
  };
  const kid = await startMock({
    seed: seedWith({ product, target: { jurisdictions: { US: { minimumAge: 99 } } } }),
  });
  const comparison = await compareWith(kid, { target: "999", probes: WITHOUT_JURISDICTIONS });
  expect(having(comparison, "differs")).toEqual([]);
  expect(reasonsOf(comparison)).toMatchObject({
    "child-check": "The minimum age keeps out every child who would need consent, in the places tried.",
    move: "The minimum age in FR keeps adults out.",
    "permission-fields": "The product has no permissions.",
    "age-conflict": "The product has no age-conflict detection.",
    "malformed-target": "The server refused the target with 400. Check its id.",
  });
});
