import { expect, test } from "vitest";
import { connectKidMock } from "../../../src/index.js";
import { describeInBrowser, newPage, seriousViolations } from "../../support/browser.js";
import { selfSignedCertificate } from "../../support/certificate.js";
import { send } from "../../support/control.js";
import { matches } from "../../support/html.js";
import { startMock } from "../../support/mock.js";
import { changingNothing } from "../../support/stored-rows.js";
import { makeHistory } from "./history.js";
import { CONSOLE_ROUTES, crawl, formsOf, visitorAt } from "./pages.js";

const adminToken = "let-me-in";

async function expectEveryRouteRefused(kid, headers, status) {
  await makeHistory(kid);
  await changingNothing(kid, async () => {
    for (const { verb, path } of CONSOLE_ROUTES) {
      const url = `${kid.url}${path === "/" ? "" : "/console"}${path.replace(/:\w+/g, "12345")}`;
      const answer = await send(url, { method: verb, headers });
      expect(answer.status, `${verb} ${path}`).toBe(status);
      expect(answer.body).not.toMatch(/kgs_|Star Racer|2030/);
    }
  });
  expect(await kid.control.faults.list()).toHaveLength(2);
}

test.each([
  ["a foreign Host", { host: "rebound.example" }],
  ["a foreign Origin", { origin: "https://other.example" }],
  ["the Origin of another port", { origin: "http://localhost:1" }],
  ["the Origin of a sandboxed frame", { origin: "null" }],
])("every route refuses %s", async (_name, headers) => {
  await expectEveryRouteRefused(await startMock(), headers, 403);
});

test.each([
  ["no token", {}],
  ["a wrong token", { authorization: "Bearer wrong" }],
  ["an API key", { authorization: "Bearer kgs_test_game" }],
])("with an admin token, every route asks a visitor with %s to sign in", async (_name, headers) => {
  await expectEveryRouteRefused(await startMock({ adminToken }), headers, 401);
});

test("the token works as a header, but not from a foreign page", async () => {
  const kid = await startMock({ adminToken });
  const authorization = `Bearer ${adminToken}`;
  const foreign = visitorAt(kid.url, { authorization, origin: "https://other.example" });
  expect((await visitorAt(kid.url, { authorization }).get("/console/seed.yaml")).status).toBe(200);
  expect((await foreign.get("/console/seed.yaml")).status).toBe(403);
  expect((await foreign.post("/console/sign-in", { token: adminToken })).status).toBe(403);
});

test("the cookie holds a ticket, which signing out ends and another mock does not know", async () => {
  const [kid, other] = [await startMock({ adminToken }), await startMock({ adminToken })];
  const { headers } = await visitorAt(kid.url).post("/console/sign-in", { token: adminToken });
  expect(headers.get("set-cookie")).toMatch(
    new RegExp(`^kid-mock-${kid.port}=[\\w-]{32}; Path=/; HttpOnly; SameSite=Lax$`),
  );
  const [cookie] = headers.get("set-cookie").split(";");
  const signedIn = visitorAt(kid.url, { cookie: `theme=dark; ${cookie}` });
  expect((await signedIn.get("/")).status).toBe(200);
  expect((await signedIn.get("/_mock/products")).status).toBe(401);
  expect((await visitorAt(other.url, { cookie: cookie.replace(kid.port, other.port) }).get("/")).status).toBe(
    401,
  );
  await signedIn.post("/console/sign-out");
  expect((await signedIn.get("/")).status).toBe(401);
});

test.each([
  "//other.example",
  "https://other.example/console",
  "/\\other.example",
  "/console/../_mock",
  "/\r\nX: 1",
])("signing in never leads to %j", async (origin) => {
  const kid = await startMock({ adminToken });
  const { location } = await visitorAt(kid.url).post("/console/sign-in", { token: adminToken, origin });
  expect(location).toBe("/");
});

test("no page can be framed or load from elsewhere, and every link and form keeps both prefixes", async () => {
  const kid = await startMock({ publicUrl: "http://mock.example/kid" });
  const { id } = await kid.control.sandboxes.create();
  const basePath = `/kid/s/${id}`;
  const url = kid.url + basePath;
  await makeHistory({ url, control: connectKidMock(url) });
  const pages = await crawl(url, basePath);
  expect(pages.size).toBeGreaterThan(40);
  for (const [path, html] of pages) {
    const addresses = [
      ...matches(html, / (?:href|formaction)="([^"#]+)"/g),
      ...formsOf(html).map((form) => form.action),
    ];
    const strays = addresses.filter(
      (to) => !to.replace("http://mock.example", "").startsWith(`${basePath}/`),
    );
    expect(strays, path).toEqual([expect.stringMatching(/^data:image/)]);
  }
  const policy = (await visitorAt(url).get("/")).headers.get("content-security-policy");
  expect(policy).toMatch(/^default-src 'none';.*frame-ancestors 'none'$/);
});

describeInBrowser("in Chromium", () => {
  test("one sign-in over TLS leads to the page that was asked for, and serves sandboxes too", async () => {
    const kid = await startMock({ adminToken, ...selfSignedCertificate().files });
    const sandbox = await kid.control.sandboxes.create();
    const page = await newPage({ ignoreHTTPSErrors: true });
    const signIn = async (token) => {
      await page.getByLabel("Admin token").fill(token);
      await page.keyboard.press("Enter");
    };
    await page.goto(`${sandbox.url}/console/challenges?show=waiting`);
    await signIn("wrong");
    await page.getByText("That is not the admin token.").waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await signIn(adminToken);
    await page.waitForURL(`${sandbox.url}/console/challenges?show=waiting`);
    expect(await page.context().cookies()).toMatchObject([{ secure: true, httpOnly: true }]);

    await page.goto(kid.url);
    await page.getByRole("button", { name: "Sign out" }).click();
    await page.getByLabel("Admin token").waitFor();
    expect(await page.context().cookies()).toEqual([]);
  });
});
