import { exec, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { connectKidMock } from "../../../src/index.js";
import { ASP, GAME, OTHER_GAME, SECRETS } from "../../support/api.js";
import { describeInBrowser, newPage } from "../../support/browser.js";
import { selfSignedCertificate } from "../../support/certificate.js";
import { matches } from "../../support/html.js";
import { startMock } from "../../support/mock.js";
import { startReceiver } from "../../support/receiver.js";
import { visitorAt } from "./pages.js";

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const markedLines = async (page) =>
  (await page.locator(".half mark").allTextContents()).map((line) => line.trim());

async function expectThreeClicksToAPair(page, url, control) {
  await page.goto(`${url}/`);
  for (const name of ["Check the age", "Send the mail", "Approve"]) await press(page, name);
  await page.locator(".half").first().waitFor();
  expect(await markedLines(page)).toEqual([
    `"onBehalfOfProductId": ${GAME}`,
    `"initiatedByProductId": ${ASP}`,
  ]);
  const [{ id }] = await control.challenges.list();
  expect(page.url()).toBe(`${url}/console/challenges/${id}`);
  expect((await control.requests.list()).map((call) => [call.path, call.status, call.warnings])).toEqual([
    ["/api/v1/age-gate/check", 200, []],
    ["/api/v1/challenge/send-email", 200, []],
    ["/api/v1/test/set-challenge-status", 200, []],
  ]);
}

describeInBrowser("in Chromium", () => {
  test("a product becomes an Account System Product, gets a key, acts for a game, and the pair appears", async () => {
    const products = [
      { id: 7, name: "Hub", webhook: { secret: "hub-secret" } },
      { id: GAME, name: "Racer", webhook: { secret: SECRETS[GAME] } },
    ];
    const [hub, game] = await Promise.all(products.map(({ webhook }) => startReceiver(webhook)));
    const kid = await startMock({
      seed: { organizations: [{ id: 1, name: "Studio", products }] },
      webhookUrl: game.url,
    });
    const page = await newPage({ permissions: ["clipboard-read", "clipboard-write"] });
    const requested = [];
    page.on("request", (request) => requested.push(new URL(request.url()).origin));

    await page.goto(kid.url);
    await page.getByText("A pair needs two products").waitFor();
    await page.getByRole("main").getByRole("link", { name: "Products" }).click();
    await page.getByRole("switch", { name: "Hub", checked: false }).click();
    await page.getByRole("switch", { name: "Hub", checked: true }).waitFor();
    await page.getByRole("link", { name: "Hub" }).click();
    await page.getByLabel("Webhook URL").fill(hub.url);
    await press(page, "Save and test the receiver");
    await page.getByText("The receiver took the good event and refused the forged one.").waitFor();
    await press(page, "Create a key");
    await page.getByRole("button", { name: /^Copy kgs_test_/ }).click();
    await page.getByRole("button", { name: /^Copy/ }).getByText("Copied").waitFor();
    const [{ key }] = await kid.control.products.keys.list(7);
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(key);

    await page.getByRole("link", { name: "Act for a game" }).click();
    await press(page, "Check the age");
    await page.getByRole("link", { name: /^[\da-f]{8}$/ }).click();
    await page.getByLabel("Parent's email").fill("mother@example.com");
    await press(page, "Approve");
    await page.getByText("delivered").nth(1).waitFor();

    const [, ownHalf] = await hub.received(2);
    const [gameHalf] = await game.received(1);
    expect(ownHalf.data).toMatchObject({ status: "PASS", approverEmail: "mother@example.com" });
    const halves = await page.locator(".half").all();
    const shown = await Promise.all(halves.map((half) => half.locator("pre").allTextContents()));
    expect(shown.map(([body]) => JSON.parse(body))).toEqual([ownHalf, gameHalf]);
    expect(shown[1][1]).toContain(
      `X-Signature-Hmac-Sha256: ${game.requests[0].headers["x-signature-hmac-sha256"]}`,
    );
    expect(await markedLines(page)).toEqual([`"onBehalfOfProductId": ${GAME}`, '"initiatedByProductId": 7']);
    const [left, right] = await Promise.all(halves.map((half) => half.boundingBox()));
    expect([right.y, right.x > left.x + left.width]).toEqual([left.y, true]);

    await halves[1].getByRole("button", { name: "Replay" }).click();
    await page.getByText("Attempt 2").waitFor();
    expect(await game.received(2)).toEqual([gameHalf, gameHalf]);
    expect(page.url()).toContain("/console/challenges/");
    expect(new Set(requested)).toEqual(new Set([kid.url]));
  });

  test("three clicks make a pair in a sandbox, and leave the server's own data alone", async () => {
    const kid = await startMock();
    const { url } = await kid.control.sandboxes.create();
    await expectThreeClicksToAPair(await newPage(), url, connectKidMock(url));
    expect([await kid.control.challenges.list(), await kid.control.requests.list()]).toEqual([[], []]);
  });

  test("three clicks make a pair over TLS, under a public URL with a path", async () => {
    const { files } = selfSignedCertificate();
    const kid = await startMock({ ...files, publicUrl: "https://mock.example/tools/kid", strict: true });
    await expectThreeClicksToAPair(
      await newPage({ ignoreHTTPSErrors: true }),
      `${kid.url}/tools/kid`,
      kid.control,
    );
    expect((await kid.control.emails.list())[0].link).toMatch(
      /^https:\/\/mock\.example\/tools\/kid\/authorize/,
    );
  });

  test("the keyboard alone reaches a pair", async () => {
    const kid = await startMock();
    const page = await newPage();
    const focused = (name) => page.locator("button:focus").getByText(name, { exact: true });
    await page.goto(kid.url);
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    for (let tabs = 0; tabs < 5 && (await focused("Check the age").count()) === 0; tabs += 1) {
      await page.keyboard.press("Tab");
    }
    for (const name of ["Check the age", "Send the mail", "Approve"]) {
      await focused(name).waitFor();
      await page.keyboard.press("Enter");
    }
    await page.locator(".half").first().waitFor();
    expect(await markedLines(page)).toHaveLength(2);
  });
});

const hasCurl = spawnSync("sh", ["-c", "command -v curl"]).status === 0;

test.skipIf(!hasCurl)("the curl lines work as pasted, whatever the key holds", async () => {
  const kid = await startMock();
  await kid.control.products.update(ASP, { apiKeys: ["it's-$HOME-`a`-key"] });
  const visitor = visitorAt(kid.url);
  const paste = async (path, step) => {
    const line = matches((await visitor.get(path)).html, /data-copy="([^"]*)"/g)[step];
    return JSON.parse((await promisify(exec)(line, { env: { PATH: process.env.PATH } })).stdout);
  };
  const { challenge } = await paste("/", 0);
  const [onward] = matches((await visitor.get("/")).html, /href="([^"]*)">Go on to/g);
  expect([await paste(onward, 1), await paste(onward, 2)]).toEqual([{}, {}]);
  expect((await kid.events()).map(([to, , { id, status }]) => [to, id, status])).toEqual([
    [ASP, challenge.challengeId, "PASS"],
    [GAME, challenge.challengeId, "PASS"],
  ]);
});

test.each([
  ["an adult", { age: "30" }, "This age gets no challenge here"],
  ["an age that is no number", { age: "ten" }, 'age: must be a number, not the string \\"ten\\"'],
  ["a game of another organization", { game: OTHER_GAME }, "your organization has no such product"],
])("the guide shows the API's own answer for %s", async (_name, changes, words) => {
  const kid = await startMock();
  const { text } = await visitorAt(kid.url).submit("/", "/guide/check", changes);
  expect(text).toContain(words);
  expect(await kid.control.challenges.list()).toEqual([]);
});

test("a fault meets the guide's call as it would any other", async () => {
  const kid = await startMock();
  await kid.control.faults.create({ path: "/api/v1/age-gate/check", drop: true });
  expect((await visitorAt(kid.url).submit("/", "/guide/check")).text).toContain("No answer: socket hang up");
});

test("the guide says what to put for the challenge's id, until it has one", async () => {
  const visitor = visitorAt((await startMock()).url);
  const hint = /Replace CHALLENGE_ID with the challengeId of the first answer/g;
  expect((await visitor.get("/")).text.match(hint)).toHaveLength(2);
  const { location } = await visitor.submit("/", "/guide/check");
  const { status, text } = await visitor.get(location);
  expect([status, text.includes("CHALLENGE_ID")]).toEqual([200, false]);
});
