import { expect, test } from "vitest";
import { describeInBrowser, newPage, seriousViolations } from "../../support/browser.js";
import { startMock } from "../../support/mock.js";
import { startReceiver } from "../../support/receiver.js";
import { makeHistory } from "./history.js";
import { crawl, oneOfEachKind } from "./pages.js";

async function expectAccessible(page, schemes = ["light", "dark"]) {
  for (const colorScheme of schemes) {
    await page.emulateMedia({ colorScheme });
    expect(await seriousViolations(page), `${page.url()} in ${colorScheme}`).toEqual([]);
  }
}

describeInBrowser("the console's pages", () => {
  test("have no serious violation, and fit a phone", { timeout: 300_000 }, async () => {
    const receiver = await startReceiver({ respond: (response) => response.writeHead(204).end() });
    const kid = await startMock({ webhookUrl: receiver.url });
    const page = await newPage();
    await page.goto(kid.url);
    await expectAccessible(page);

    const { approved, waiting, open } = await makeHistory(kid);
    const withEveryTone = ["/", `/console/challenges/${approved.challengeId}`, "/console/products"];
    const paths = new Set([
      ...oneOfEachKind((await crawl(kid.url)).keys()),
      ...withEveryTone,
      `/console/challenges/${waiting.challengeId}`,
      `/console/verifications/${open.id}`,
      "/console/nowhere",
    ]);
    for (const path of paths) {
      await page.setViewportSize({ width: 1280, height: 720 });
      await page.goto(kid.url + path);
      await expectAccessible(page, withEveryTone.includes(path) ? ["dark", "light"] : ["light"]);
      await page.setViewportSize({ width: 360, height: 720 });
      expect(await page.evaluate("document.documentElement.scrollWidth"), path).toBe(360);
    }

    await page.goto(`${kid.url}/console/products/new`);
    for (const button of await page.locator("[data-add-row]").all()) await button.click();
    await expectAccessible(page, ["light"]);
    await page.getByRole("button", { name: "Create the product" }).click();
    await page.getByRole("alert").waitFor();
    await expectAccessible(page);
  });

  test("show mail in a frame without scripts or an origin, whose link opens the consent page", async () => {
    const kid = await startMock();
    const page = await newPage();
    await page.goto(kid.url);
    for (const name of ["Check the age", "Send the mail"]) await page.getByRole("button", { name }).click();
    await page.getByRole("link", { name: "Read it in the inbox" }).click();
    await page
      .getByRole("link", { name: /Star Racer$/ })
      .first()
      .click();
    expect(await page.locator("iframe").getAttribute("sandbox")).toBe(
      "allow-popups allow-popups-to-escape-sandbox",
    );

    const opening = page.context().waitForEvent("page");
    await page.frameLocator("iframe").getByRole("link").first().click();
    await (await opening).getByRole("button", { name: "Approve" }).waitFor();
    expect((await kid.control.challenges.list())[0].status).toBe("IN_PROGRESS");
  });
});
