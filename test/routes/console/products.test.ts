import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { seedProductSchema } from "../../../src/schemas/seed.js";
import { ASP, BUNDLE_GAME, GAME, KEYS, OTHER_GAME, SECOND_ASP, TEN_YEAR_OLD } from "../../support/api.js";
import { describeInBrowser, newPage } from "../../support/browser.js";
import { temporaryFolder } from "../../support/cli.js";
import { matches } from "../../support/html.js";
import { startMock } from "../../support/mock.js";
import { startReceiver } from "../../support/receiver.js";
import { changingNothing } from "../../support/stored-rows.js";
import { formsOf, visitorAt } from "./pages.js";

const EDIT = `/console/products/${GAME}/edit`;

/** A value other than the default in every seed field, with texts that YAML or a form could bend. */
const everyField = (url) => ({
  name: " 007: no # é😀 ",
  accountSystem: true,
  apiKeys: [{ key: "1e3", name: "null", mode: "live" }],
  publishableKeys: [{ key: "kgp_live_1", origins: ["https://a.example", "app://b"], appIds: ["com.a"] }],
  webhook: { url, secret: "true", legacyEvents: true },
  minimumAge: 3,
  permissions: [
    {
      name: "a, b",
      essential: true,
      minimumAge: 0,
      thresholdAge: 12,
      defaultOffUnder: 17,
      verifiedAgeThreshold: 5,
    },
  ],
  notices: [{ title: "~", text: "\nFirst\n\n\tindented \u2028\u00a0\n" }],
  branding: { color: "#123" },
  preferences: [
    { name: "hours", type: "numerical", question: "How\nmany?\n", min: -1.5, max: 0, default: 0 },
    { name: "mode", type: "selection", options: ["1", " calm, quiet"], default: "1" },
  ],
  essentialProductId: ASP,
  bundledProductIds: [SECOND_ASP, BUNDLE_GAME],
  dataLite: true,
  automaticAgeAssurance: ["NO", "US-CA"],
  ageConflictDetection: true,
  targetOrigins: ["*", "https://*.game.example"],
  verificationMethods: {
    ageAssurance: [{ name: "id-document", fallback: true }, "age-key"],
    trustedAdult: ["credit-card"],
  },
  jurisdictions: {
    NO: { minimumAge: 0, digitalConsentAge: 14, civilAge: 19, bannedPermissions: ["a, b", "c"] },
    AU: { shouldDisplay: false, ageAssuranceRequired: true, bannedPermissions: [] },
    BE: {},
    BR: {
      permissions: {
        "a, b": { minimumAge: 1, thresholdAge: 2, defaultOffUnder: 3, verifiedAgeThreshold: 4 },
      },
      ageCollectionMethods: ["platform-account", "age-slider"],
      verificationMethods: { ageAppeal: ["age-attestation"] },
    },
  },
});

async function startWithEveryField() {
  const kid = await startMock();
  const fields = everyField((await startReceiver()).url);
  expect(["id", ...Object.keys(fields)].sort()).toEqual(Object.keys(seedProductSchema.shape).sort());
  return { kid, visitor: visitorAt(kid.url), product: await kid.control.products.update(GAME, fields) };
}

test("the form holds every seed field: saved untouched it changes nothing, and it can make a copy", async () => {
  const { kid, visitor, product } = await startWithEveryField();
  expect((await visitor.submit(EDIT, "/edit")).location).toBe(`/console/products/${GAME}?done=saved`);
  expect(await kid.control.products.get(GAME)).toEqual(product);

  const [{ fields }] = formsOf((await visitor.get(EDIT)).html);
  await kid.control.products.update(GAME, { publishableKeys: null });
  expect((await visitor.post("/console/products/new", [...fields, ["id", "5"]])).status).toBe(303);
  // Ticked boxes have no order, and a blank field is no list.
  const bundledProductIds = [BUNDLE_GAME, SECOND_ASP];
  delete product.jurisdictions.AU.bannedPermissions;
  expect(await kid.control.products.get(5)).toEqual({ ...product, id: 5, apiKeys: [], bundledProductIds });
});

test("a value that its field cannot express survives a save", async () => {
  const kid = await startMock();
  const product = await kid.control.products.update(GAME, {
    name: "a\r\nb",
    preferences: [{ name: "size", type: "numerical", max: 1e21 }],
    jurisdictions: { BE: { bannedPermissions: ["two\nlines", " "] } },
  });
  await visitorAt(kid.url).submit(EDIT, "/edit", { minimumAge: "9" });
  expect(await kid.control.products.get(GAME)).toEqual({ ...product, minimumAge: 9 });
});

test("every field can be cleared, and the keys stay", async () => {
  const { kid, visitor, product } = await startWithEveryField();
  await visitor.post(EDIT, { name: "Bare", organizationId: "2" });
  const bare = await kid.control.products.create({ name: "Bare", organizationId: 2 });
  expect(await kid.control.products.get(GAME)).toEqual({ ...bare, id: GAME, apiKeys: product.apiKeys });
});

test("the downloaded seed loads again unchanged", async () => {
  const { kid, visitor } = await startWithEveryField();
  await visitor.submit("/console/products", "/settings", { wrapSessionGet: "true" });
  await visitor.submit("/console/organizations/new", "/new", { name: "No", targetHeaderOnReads: "true" });
  const seed = await kid.control.seed();
  expect([seed.wrapSessionGet, seed.organizations[2]]).toEqual([
    true,
    { id: 3, name: "No", targetHeaderOnReads: true, products: [] },
  ]);

  const { html: yaml, headers } = await visitor.get("/console/seed.yaml");
  expect(headers.get("content-disposition")).toBe('attachment; filename="kid-mock.yaml"');
  const file = join(temporaryFolder(), "kid-mock.yaml");
  writeFileSync(file, yaml);
  const again = await startMock({ seed: file });
  expect(await again.control.seed()).toEqual(seed);
  expect((await visitorAt(again.url).get("/console/seed.yaml")).html).toBe(yaml);
});

test.each([
  [{ name: "" }, "name", "Must be provided"],
  [{ minimumAge: "151" }, "minimumAge", "Must be at most 150"],
  [{ "webhook.url": "hooks" }, "webhook.url", "Must be an http:// or https:// URL"],
  [
    { "permissions[1].thresholdAge": "1.5" },
    "permissions[1].thresholdAge",
    "Must be a whole number, not 1.5",
  ],
  [{ "permissions[1].name": "multiplayer" }, "permissions[1].name", "Duplicate permission multiplayer"],
  [
    { automaticAgeAssurance: "GB, UK" },
    "automaticAgeAssurance",
    'Invalid jurisdiction "UK"; use an ISO 3166',
  ],
  [{ essentialProductId: String(OTHER_GAME) }, "essentialProductId", "of another organization"],
  [
    { "verificationMethods.ageAppeal": "id-document\r\ncpf" },
    "verificationMethods.ageAppeal",
    "Must be one of",
  ],
  [
    { "jurisdictions[0].code": "BE", "jurisdictions[0].permissions[0].name": "chta" },
    "jurisdictions[0].permissions[0].name",
    "no such permission",
  ],
  [{ "jurisdictions[0].code": "no such place" }, "jurisdictions[0].code", "Invalid jurisdiction"],
  [
    { "jurisdictions[0].code": "be", "jurisdictions[0].civilAge": "x" },
    "jurisdictions[0].civilAge",
    "a number",
  ],
  [{ "jurisdictions[0].code": "BE", "jurisdictions[1].code": "be" }, "jurisdictions[1].code", "listed twice"],
  [
    { "preferences[0].name": "x", "preferences[0].type": "selection" },
    "preferences[0].options",
    "Must not be empty",
  ],
])("%j changes nothing, keeps what was typed and marks the field", async (changes, field, cause) => {
  const kid = await startMock();
  const typed = { "notices[0].text": "Also new", ...changes };
  const { status, html } = await changingNothing(kid, () => visitorAt(kid.url).submit(EDIT, "/edit", typed));
  expect(status).toBe(400);
  expect(Object.fromEntries(formsOf(html)[0].fields)).toMatchObject(typed);
  expect(matches(html, /id="[^":]*:([^"]*)" aria-invalid/g)).toEqual([field]);
  expect(matches(html, /class="field-error"[^>]*>([^<]*)/g)).toEqual([expect.stringContaining(cause)]);
});

test("a mistake is marked in its own row when an earlier row was emptied", async () => {
  const kid = await startMock();
  const typed = { "permissions[1].name": "", "permissions[3].minimumAge": "x" };
  const { html } = await visitorAt(kid.url).submit(EDIT, "/edit", typed);
  expect(matches(html, /value="([^"]*)"[^>]* aria-invalid/g)).toEqual(["x"]);
});

test("a key works once created, can be renamed, and stops once revoked", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const path = `/console/products/${OTHER_GAME}`;
  const check = async (key) => (await kid.as(key).post("/age-gate/check", TEN_YEAR_OLD)).status;
  expect((await visitor.submit(path, "/keys", { key: KEYS[GAME] })).text).toContain("key: duplicate API key");
  await visitor.submit(path, "/keys", { name: "CI", mode: "live" });
  const [, created] = await kid.control.products.keys.list(OTHER_GAME);
  expect(created).toEqual({ key: expect.stringMatching(/^kgs_live_[\da-f]{32}$/), name: "CI", mode: "live" });
  expect(await check(created.key)).toBe(200);

  const keyPath = matches((await visitor.get(path)).html, /href="([^"]*\/keys\/\w+)"/g)[1];
  await visitor.submit(keyPath, keyPath, { name: "" });
  expect(await kid.control.products.keys.get(OTHER_GAME, created.key)).toEqual({
    key: created.key,
    mode: "live",
  });
  await visitor.submit(path, "/revoke");
  expect([await check(created.key), await check(KEYS[OTHER_GAME])]).toEqual([401, 200]);
});

test("the receiver test reports a receiver that takes a forgery, and saves nothing without a URL", async () => {
  const kid = await startMock();
  const tryWith = (changes) =>
    visitorAt(kid.url).submit(`/console/products/${GAME}`, "/webhook", { ...changes, test: "true" });
  const refused = await changingNothing(kid, () => tryWith({ "webhook.secret": "new" }));
  expect(refused.text).toContain("webhook.url: a test needs one");
  const { text } = await tryWith({ "webhook.url": (await startReceiver()).url });
  expect(text).toContain("The receiver failed the test The receiver answered 200 to a forged signature.");
});

test("a product that another needs is not deleted; others, and organizations, are", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const { text } = await changingNothing(kid, () => visitor.submit(`/console/products/${ASP}`, "/delete"));
  expect(text).toContain(`Product ${BUNDLE_GAME} has product ${ASP} as its essential`);
  await visitor.submit(`/console/products/${GAME}`, "/delete");
  await visitor.submit("/console/organizations/2", "/delete");
  expect((await kid.control.products.list()).map(({ id }) => id)).toEqual([BUNDLE_GAME, SECOND_ASP, ASP]);
});

describeInBrowser("in Chromium", () => {
  test("rows can be added within a new row", async () => {
    const kid = await startMock();
    const page = await newPage();
    await page.goto(kid.url + EDIT);
    await page.getByRole("button", { name: "Add a jurisdiction" }).click();
    await page.keyboard.type("be");
    for (const name of ["voice-chat", "multiplayer"]) {
      await page.getByRole("button", { name: "Add a permission override" }).click();
      await page.keyboard.type(name);
      await page.keyboard.press("Tab");
      await page.keyboard.type("12");
    }
    await page.getByRole("button", { name: "Save the product" }).click();
    await page.waitForURL(/done=saved/);
    expect((await kid.control.products.get(GAME)).jurisdictions).toEqual({
      BE: { permissions: { "voice-chat": { minimumAge: 12 }, multiplayer: { minimumAge: 12 } } },
    });
  });

  test("a key is revoked only once that is confirmed", async () => {
    const kid = await startMock();
    const page = await newPage();
    await page.goto(`${kid.url}/console/products/${GAME}`);
    page.once("dialog", (dialog) => dialog.dismiss());
    await page.getByRole("button", { name: "Revoke kgs_test_game" }).click();
    page.once("dialog", (dialog) => dialog.accept());
    await page.getByRole("button", { name: "Revoke kgs_live_game" }).click();
    await page.getByText("The key was revoked.").waitFor();
    expect(await kid.control.products.keys.list(GAME)).toEqual([{ key: "kgs_test_game", mode: "test" }]);
  });
});
