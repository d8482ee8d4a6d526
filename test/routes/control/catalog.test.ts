import { expect, test } from "vitest";
import { ASP, BUNDLE_GAME, GAME, OTHER_GAME, ok, SECOND_ASP, TEN_YEAR_OLD } from "../../support/api.js";
import { controlAt, invalid, unknown } from "../../support/control.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";

const DEFAULTS = {
  accountSystem: false,
  apiKeys: [],
  webhook: { legacyEvents: false },
  minimumAge: 0,
  permissions: [],
  notices: [],
  branding: {},
  preferences: [],
  bundledProductIds: [],
  dataLite: false,
  automaticAgeAssurance: [],
  ageConflictDetection: false,
  targetOrigins: [],
  jurisdictions: {},
};

const check = (client) => client.post("/age-gate/check", TEN_YEAR_OLD);
const ids = (items) => items.map(({ id }) => id);

test("an organization, a product and a key are created, serve the next request, and are deleted", async () => {
  const kid = await startMock();
  const mock = controlAt(kid.url);
  const organization = { id: 3, name: "Third", targetHeaderOnReads: false, products: [] };
  expect(await mock("POST /organizations", { name: "Third" })).toEqual({ status: 201, body: organization });
  const product = {
    ...DEFAULTS,
    id: 100_000,
    name: "Moon",
    permissions: [{ name: "chat", essential: false }],
  };
  expect(await mock("POST /products", { organizationId: 3, name: "Moon", permissions: ["chat"] })).toEqual({
    status: 201,
    body: { organizationId: 3, ...product },
  });
  const key = await kid.control.products.keys.create(product.id, { name: "CI" });
  expect(key).toEqual({ key: expect.stringMatching(/^kgs_test_[\da-f]{32}$/), name: "CI", mode: "test" });
  expect(await kid.control.organizations.get(3)).toEqual({
    ...organization,
    products: [{ ...product, apiKeys: [key] }],
  });
  const { challenge } = await ok(check(kid.as(key.key)));

  expect(await mock("DELETE /organizations/3")).toEqual({ status: 204 });
  expect((await check(kid.as(key.key))).status).toBe(401);
  expect(await mock(`GET /products/${product.id}`)).toEqual(unknown("There is no product 100000"));
  expect((await mock(`GET /challenges/${challenge.challengeId}`)).status).toBe(404);
});

test("a copy of a product leaves the publishable keys with the original", async () => {
  const { products } = (await startMock()).control;
  const original = await products.get(GAME);
  const copy = { ...original, id: 7, apiKeys: [] };
  expect(await products.create(copy)).toEqual({ ...copy, publishableKeys: undefined });
  expect(await products.get(GAME)).toEqual(original);
  await expect(products.create({ ...copy, id: 8, publishableKeys: ["kgp_test_game"] })).rejects.toThrow(
    "publishableKeys[0]: duplicate API key",
  );
});

test("a toggled flag, a setting and a revoked key each apply to the next request", async () => {
  const kid = await startMock();
  const { products, organizations } = kid.control;
  const { challengeId } = await crossProductChallenge(kid);
  const read = async () => (await kid.as(ASP, GAME).get("/challenge/get", { challengeId })).status;
  expect(await read()).toBe(400);
  await organizations.update(1, { targetHeaderOnReads: true });
  expect(await read()).toBe(200);
  await products.update(ASP, { accountSystem: false });
  expect(await read()).toBe(403);
  await products.update(ASP, { accountSystem: true });
  await products.update(GAME, { minimumAge: 11 });
  expect(await ok(check(kid.as(ASP, GAME)))).toEqual({ status: "PROHIBITED" });
  await products.keys.delete(ASP, "kgs_test_account");
  expect(await read()).toBe(401);
});

test("PATCH merges objects, replaces lists, and restores a default for null", async () => {
  const { control, url } = await startMock();
  await control.products.update(OTHER_GAME, {
    jurisdictions: { BE: { minimumAge: 13 }, FR: { minimumAge: 9 } },
  });
  const before = await control.products.get(OTHER_GAME);
  const patch = {
    webhook: { legacyEvents: true },
    permissions: ["forums"],
    minimumAge: null,
    jurisdictions: { be: { civilAge: 19 }, FR: null, DE: null },
  };
  const headers = { "content-type": "application/merge-patch+json" };
  const { body } = await controlAt(url)(`PATCH /products/${OTHER_GAME}`, patch, headers);

  expect(body).toEqual({
    ...before,
    webhook: { secret: "other-secret", legacyEvents: true },
    permissions: [{ name: "forums", essential: false }],
    minimumAge: 0,
    jurisdictions: { BE: { minimumAge: 13, civilAge: 19 } },
  });
  expect(await control.products.get(OTHER_GAME)).toEqual(body);
});

test("a key may hold any printable character, and its name and mode can change", async () => {
  const kid = await startMock();
  const { keys } = kid.control.products;
  const key = "a/b?c#d%e";
  expect(await keys.create(GAME, { key, name: "Odd" })).toEqual({ key, name: "Odd", mode: "test" });
  expect(await keys.update(GAME, key, { name: null, mode: "live" })).toEqual({ key, mode: "live" });
  expect(await keys.get(GAME, key)).toEqual({ key, mode: "live" });
  await ok(check(kid.as(key)));
  expect(await kid.control.challenges.list()).toMatchObject([{ mode: "live" }]);
  expect(await keys.list(GAME, { after: "kgs_test_game", limit: 1 })).toEqual([
    { key: "kgs_live_game", mode: "live" },
  ]);
});

test("products and organizations are listed and paged by id", async () => {
  const { control } = await startMock();
  expect(ids(await control.products.list())).toEqual([GAME, BUNDLE_GAME, OTHER_GAME, SECOND_ASP, ASP]);
  expect(ids(await control.products.list({ after: GAME, limit: 2 }))).toEqual([BUNDLE_GAME, OTHER_GAME]);
  expect(await control.organizations.list({ after: 1 })).toEqual([await control.organizations.get(2)]);
});

test("the set-up comes out as a seed that starts an equal mock", async () => {
  const { control } = await startMock();
  await control.products.create({ organizationId: 2, name: "Añadido", apiKeys: ["extra"] });
  const seed = await control.seed();
  expect(await (await startMock({ seed })).control.products.list()).toEqual(await control.products.list());
});

test("a refused edit names its cause and changes nothing", async () => {
  const kid = await startMock();
  const mock = controlAt(kid.url);
  const before = await kid.control.seed();
  for (const [route, body, answer] of [
    ["POST /organizations", { id: 1, name: "Twin" }, invalid("id: duplicate organization id 1")],
    ["POST /organizations", {}, invalid("name must be provided")],
    [
      "PATCH /organizations/1",
      { products: [] },
      invalid("products: change products one at a time, under /products"),
    ],
    ["PATCH /organizations/1", { id: 7 }, invalid("id: it cannot be changed")],
    ["DELETE /organizations/7", undefined, unknown("There is no organization 7")],
    [
      "POST /products",
      { organizationId: 7, name: "Lost" },
      invalid("organizationId: there is no organization 7"),
    ],
    [
      "POST /products",
      { organizationId: 2, id: GAME, name: "Twin" },
      invalid("id: duplicate product id 12345"),
    ],
    [
      "PATCH /products/12345",
      { minimunAge: null },
      invalid('minimunAge: unknown key; the nearest valid key is "minimumAge"'),
    ],
    ["PATCH /products/12345", { name: null }, invalid("name must be provided")],
    [
      "PATCH /products/12345",
      { webhook: { url: "hooks" } },
      invalid("webhook.url: must be an http:// or https:// URL"),
    ],
    [
      "PATCH /products/12345",
      { essentialProductId: OTHER_GAME },
      invalid("essentialProductId: product 12345 refers to product 54321 of another organization"),
    ],
    [
      "DELETE /products/99999",
      undefined,
      invalid("Product 12346 has product 99999 as its essential or a bundled product; change that first"),
    ],
    ["GET /products/012345", undefined, unknown('id: "012345" is no id')],
    ["POST /products/12345/keys", { key: "kgs_test_other" }, invalid("key: duplicate API key")],
    [
      "PATCH /products/12345/keys/kgs_test_game",
      { key: "new" },
      invalid("key: it cannot be changed; create another, and revoke this one"),
    ],
    ["DELETE /products/12345/keys/kgs_test_other", undefined, unknown("Product 12345 has no such key")],
  ]) {
    expect(await mock(route, body), route).toEqual(answer);
  }
  expect(await kid.control.seed()).toEqual(before);
});

test("open challenges stay decidable when a product that they involve is deleted", async () => {
  const kid = await startMock();
  const begun = await ok(check(kid.as(SECOND_ASP, GAME)));
  const bulk = await ok(
    kid
      .as(GAME)
      .post("/challenge/create-bulk", { ...TEN_YEAR_OLD, requestedProductIds: [GAME, BUNDLE_GAME] }),
  );
  await kid.control.products.delete(SECOND_ASP);
  await kid.control.products.delete(BUNDLE_GAME);
  for (const { challenge } of [begun, bulk]) await kid.control.challenges.approve(challenge.challengeId);

  expect((await kid.events()).map(([recipient, , { status }]) => [recipient, status])).toEqual([
    [GAME, "PASS"],
    [GAME, "PASS"],
  ]);
});

test("a setting is patched like a product, and applies to the next request", async () => {
  const kid = await startMock();
  const { settings } = kid.control;
  const others = { autoJurisdiction: "US-CA" };
  const { session } = await ok(kid.as(GAME).post("/age-gate/check", { jurisdiction: "US", age: 30 }));
  const read = () => ok(kid.as(GAME).get("/session/get", { sessionId: session.sessionId }));

  expect(await settings.update({ wrapSessionGet: true })).toEqual({ ...others, wrapSessionGet: true });
  expect(await settings.update({})).toEqual({ ...others, wrapSessionGet: true });
  expect(await controlAt(kid.url)("PATCH /settings", { wrapSessionGet: false, organizations: [] })).toEqual(
    invalid(expect.stringMatching(/^organizations: unknown key/)),
  );
  expect(await settings.get()).toEqual({ ...others, wrapSessionGet: true });
  expect(await read()).toEqual({ session, status: "PASS" });
  expect(await settings.update({ wrapSessionGet: null })).toEqual({ ...others, wrapSessionGet: false });
  expect(await read()).toEqual(session);
});

test.each([
  [
    "its initiator is deleted and the id is used again",
    async ({ products }) => {
      const initiator = await products.get(SECOND_ASP);
      await products.delete(SECOND_ASP);
      await products.create(initiator);
    },
  ],
  [
    "its initiator changes organization",
    ({ products }) => products.update(SECOND_ASP, { organizationId: 2 }),
  ],
  ["its target changes organization", ({ products }) => products.update(GAME, { organizationId: 2 })],
])("a pair ends when %s, and no other does", async (_case, edit) => {
  const kid = await startMock();
  const { challenge } = await ok(check(kid.as(SECOND_ASP, GAME)));
  const adult = { jurisdiction: "US", age: 30 };
  const { session } = await ok(kid.as(SECOND_ASP, GAME).post("/age-gate/check", adult));
  const { session: kept } = await ok(kid.as(ASP, BUNDLE_GAME).post("/age-gate/check", adult));
  await edit(kid.control);

  const { challengeId, type } = challenge;
  const decision = { ...TEN_YEAR_OLD, challengeId, status: "PASS" };
  expect((await kid.as(SECOND_ASP).post("/test/set-challenge-status", decision)).body.error).toBe(
    "NOT_FOUND",
  );
  await kid.control.challenges.deny(challengeId);
  for (const { sessionId } of [session, kept]) await kid.control.sessions.revoke(sessionId);
  expect(await kid.events()).toEqual([
    [GAME, "Challenge.StateChange", { id: challengeId, productId: GAME, status: "FAIL", type }],
    [GAME, "Session.Delete", { id: session.sessionId, productId: GAME }],
    [ASP, "Session.Delete", { id: kept.sessionId, productId: BUNDLE_GAME, onBehalfOfProductId: BUNDLE_GAME }],
    [
      BUNDLE_GAME,
      "Session.Delete",
      { id: kept.sessionId, productId: BUNDLE_GAME, initiatedByProductId: ASP },
    ],
  ]);
});
