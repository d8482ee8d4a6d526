import { expect, test } from "vitest";
import { connectKidMock } from "../../../src/index.js";
import { ASP, anyUuid, GAME, KEYS } from "../../support/api.js";
import { describeInBrowser, newPage } from "../../support/browser.js";
import { startMock } from "../../support/mock.js";
import { DOCUMENT, OPERATIONS } from "../../support/openapi.js";

/** `problems` collects script errors, what the page's policy refused, and requests to any other origin. */
async function openDocs(baseUrl, document = undefined) {
  const page = await newPage();
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (/Content Security Policy/i.test(message.text())) problems.push(message.text());
  });
  await page.route(
    (url) => url.origin !== new URL(baseUrl).origin,
    (route) => {
      problems.push(route.request().url());
      return route.abort();
    },
  );
  if (document) await page.route("**/openapi.json", (route) => route.fulfill({ json: document }));
  await page.goto(`${baseUrl}/docs`);
  await page.locator(".opblock").first().waitFor();
  return { page, problems };
}

async function authorize(page, scheme, value) {
  await page.locator(".auth-wrapper .authorize").click();
  const form = page.locator(".auth-container", { hasText: `${scheme} (http` });
  await form.locator("input").fill(value);
  await form.locator("button.authorize").click();
  await form.locator("button.btn-done").click();
}

/** Opens an operation for Try it out. The returned function executes it and gives the answer. */
async function tryOut(page, operationId, parameters = {}) {
  const block = page.locator(`.opblock[id$="-${operationId}"]`);
  await block.locator(".opblock-summary-control").click();
  await block.locator(".try-out__btn").click();
  for (const [name, value] of Object.entries(parameters)) await block.getByPlaceholder(name).fill(value);
  return async () => {
    const [response] = await Promise.all([
      page.waitForResponse(/\/(f?api\/|_mock\/(?!browser-headers))/),
      block.locator(".execute").click(),
    ]);
    const shownStatus = block.locator(".live-responses-table tbody .response-col_status");
    await shownStatus.getByText(String(response.status())).waitFor();
    return [response.status(), await response.json()];
  };
}

describeInBrowser("Swagger UI", () => {
  test("an Account System Product authorizes, acts for a game, and approves with the admin token", async () => {
    const kid = await startMock({ adminToken: "admin-secret" });
    const { page, problems } = await openDocs(kid.url);

    const check = await tryOut(page, "ageGateCheck", { "Kid-Target-Product-Id": String(GAME) });
    expect(await check()).toEqual([401, { error: "UNAUTHORIZED", errorMessage: "Unauthorized" }]);
    await authorize(page, "apiKey", KEYS[ASP]);
    const [status, { challenge }] = await check();
    expect([status, challenge.challengeId]).toEqual([200, anyUuid]);

    const approve = await tryOut(page, "mockPostChallengesByIdApprove", { id: challenge.challengeId });
    expect((await approve())[0]).toBe(401);
    await authorize(page, "adminToken", "admin-secret");
    expect((await approve())[0]).toBe(200);

    expect((await kid.events()).map(([recipient, , data]) => [recipient, data.status])).toEqual([
      [ASP, "IN_PROGRESS"],
      [GAME, "IN_PROGRESS"],
      [ASP, "PASS"],
      [GAME, "PASS"],
    ]);
    expect(await kid.control.warnings.list()).toEqual([]);
    expect(await page.locator(".errors-wrapper").count()).toBe(0);
    expect(problems).toEqual([]);
  });

  test("in a sandbox under a public URL's path, the examples go to that sandbox as they are", async () => {
    const kid = await startMock({ publicUrl: "https://mock.example/kid" });
    const sandboxUrl = `${kid.url}/kid/s/${(await kid.control.sandboxes.create()).id}`;
    const { page, problems } = await openDocs(sandboxUrl);

    await authorize(page, "apiKey", KEYS[GAME]);
    for (const operationId of ["ageGateGetDefaultPermissions", "ageGateCheck", "mockGetDeliveries"]) {
      expect((await (await tryOut(page, operationId))())[0], operationId).toBe(200);
    }

    const requests = await connectKidMock(sandboxUrl).requests.list();
    expect(requests.map(({ query, body, warnings }) => [query || body, warnings])).toEqual([
      ["jurisdiction=US-CA&age=10", []],
      [{ jurisdiction: "US-CA", age: 10 }, []],
    ]);
    expect(await kid.control.requests.list()).toEqual([]);
    expect(problems).toEqual([]);
  });

  test("the browser API takes the publishable key alone, also in a sandbox under a public URL's path", async () => {
    const kid = await startMock({ publicUrl: "https://mock.example/kid", adminToken: "admin-secret" });
    const { page, problems } = await openDocs(
      `${kid.url}/kid/s/${(await kid.control.sandboxes.create()).id}`,
    );
    await authorize(page, "publishableKey", "kgp_test_game");
    const check = await tryOut(page, "browserAgeGateCheck");
    expect(await check()).toMatchObject([401, { error: "CLIENT_TOKEN_INVALID" }]);
    await authorize(page, "adminToken", "admin-secret");
    for (const execute of [check, check])
      expect(await execute()).toMatchObject([200, { status: "CHALLENGE" }]);
    for (const operationId of ["browserAgeGateGetRequirements", "browserClientAttest"])
      expect((await (await tryOut(page, operationId))())[0], operationId).toBe(200);
    expect(problems).toEqual([]);
  });

  test("each method and event shows its grade without being opened, also past 150 operations", async () => {
    const more = Array.from({ length: 50 }, (_, index) => [`/more/${index}`, { get: { tags: ["More"] } }]);
    const paths = { ...DOCUMENT.paths, ...Object.fromEntries(more) };
    const { page } = await openDocs((await startMock()).url, { ...DOCUMENT, paths });
    expect(await page.locator('.opblock[id^="operations-More-"]').count()).toBe(more.length);
    const gradeOf = (id) => page.locator(`.opblock[id$="-${id}"] .evidence span`).allTextContents();
    expect(await gradeOf("ageGateCheck")).toEqual(["documented"]);
    expect(await gradeOf("sessionDelete")).toEqual(["request: client", "response: assumed"]);
    const methods = OPERATIONS.filter(({ path }) => /^\/f?api\//.test(path));
    expect(await page.locator(".evidence").count()).toBe(
      methods.length + Object.keys(DOCUMENT.webhooks).length,
    );
  });
});
