import { expect, test } from "vitest";
import { GAME } from "../../support/api.js";
import { describeInBrowser, newPage } from "../../support/browser.js";
import { textOf } from "../../support/html.js";
import { startMock } from "../../support/mock.js";
import { startReceiver } from "../../support/receiver.js";
import { makeHistory } from "./history.js";
import { CONSOLE_ROUTES, crawl, formsOf, oneOfEachKind, routeOf } from "./pages.js";

/** It has no space, so that it is also a valid key and part of a valid URL. */
const MARKUP = `"'></textarea></title></select><x-injected>&amp;`;
const TEXT_FIELDS = "input[type=text]:visible, textarea:visible";

async function press(page, name) {
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name, exact: true }).click()]);
}

async function expectNoInjection(page) {
  for (const frame of page.frames()) expect(await frame.locator("x-injected").count(), page.url()).toBe(0);
}

async function addRows(page) {
  for (const button of await page.locator("[data-add-row]").all()) await button.click();
}

describeInBrowser("markup in a text field", () => {
  test("is saved as typed, and shows as text on every page and in mail", async () => {
    const receiver = await startReceiver();
    const kid = await startMock();
    const page = await newPage();
    const fill = (label, text = MARKUP) => page.getByLabel(label, { exact: true }).last().fill(text);

    await page.goto(`${kid.url}/console/organizations/1`);
    await fill("Name");
    await press(page, "Save the organization");
    await page.goto(`${kid.url}/console/products/${GAME}/edit`);
    await addRows(page);
    await page.getByLabel("Type", { exact: true }).selectOption("selection");
    const labels = ["Name", "Permission", "Webhook secret", "Title", "Text", "Preference", "Question"];
    for (const label of [...labels, "Options, one a line", "Default", "Banned permissions, one a line"]) {
      await fill(label);
    }
    await fill("ISO code", "be");
    await fill("Webhook URL", `${receiver.url}?${MARKUP}`);
    await page.getByRole("button", { name: "Remove this notice" }).first().click();
    await press(page, "Save the product");
    await fill("Name of a new key");
    await fill("Key");
    await press(page, "Create a key");

    const product = await kid.control.products.get(GAME);
    expect(product).toMatchObject({
      name: MARKUP,
      webhook: { url: `${receiver.url}?${MARKUP}`, secret: MARKUP },
      notices: [{ title: "Chat safety" }, { title: MARKUP, text: MARKUP }],
      preferences: [
        { name: MARKUP, type: "selection", question: MARKUP, options: [MARKUP], default: MARKUP },
      ],
      jurisdictions: { BE: { bannedPermissions: [MARKUP] } },
    });
    expect([product.permissions.at(-1), product.apiKeys.at(-1)]).toEqual([
      { name: MARKUP, essential: false },
      { key: MARKUP, name: MARKUP, mode: "test" },
    ]);

    await makeHistory(kid, MARKUP);
    const pages = await crawl(kid.url);
    for (const [path, html] of pages) expect(html, path).not.toContain("<x-injected");
    const showing = [...pages].filter(([, html]) => textOf(html).includes(MARKUP)).map(([path]) => path);
    const shownOn = new Set(showing.map((path) => routeOf("GET", path)));
    const others = CONSOLE_ROUTES.filter((route) => route.verb === "GET" && !shownOn.has(route));
    // These are redirects, a file, and pages with no user's text.
    expect(others.map(({ path }) => path)).toEqual([
      "",
      "/challenges/:id/link",
      "/verifications/:id/link",
      "/seed.yaml",
      "/organizations/new",
      "/clock",
      "/quirks",
      "/reset",
    ]);
    for (const path of oneOfEachKind(showing)) {
      await page.goto(kid.url + path);
      await expectNoInjection(page);
      expect(await page.locator("main").textContent(), path).toContain(MARKUP);
    }

    await page.goto(`${kid.url}/console/inbox/1`);
    expect(await page.frameLocator("iframe").locator("body").textContent()).toContain(MARKUP);
    await expectNoInjection(page);
  });

  test("comes back as typed from every form that refuses it", async () => {
    const kid = await startMock();
    const { waiting } = await makeHistory(kid);
    const page = await newPage();
    const tooLong = MARKUP.repeat(5);
    const refused = [];
    const pages = await crawl(kid.url);
    for (const path of [...oneOfEachKind(pages.keys()), `/console/challenges/${waiting.challengeId}`]) {
      for (const { action } of formsOf(
        pages.get(path).replace(/<form(?:(?!type="text").)*?<\/form>/gs, ""),
      )) {
        await page.goto(kid.url + path);
        await addRows(page);
        const form = page.locator(`form[action="${action}"]`).last();
        const typeInto = form.locator(TEXT_FIELDS);
        const count = await typeInto.evaluateAll(
          (fields, text) => fields.map((field) => Object.assign(field, { value: text })).length,
          tooLong,
        );
        await typeInto.first().press("Enter");
        await page.getByRole("alert").waitFor();
        await expectNoInjection(page);
        expect(await typeInto.evaluateAll((fields) => fields.map(({ value }) => value)), action).toEqual(
          Array(count).fill(tooLong),
        );
        await form.locator("[aria-invalid]:focus").waitFor();
        refused.push(action.replace(/\/[\da-f-]*\d[\da-f-]*(?=\/|$)/g, "/:id").replace("/console", ""));
      }
    }
    expect([...new Set(refused)].sort()).toEqual([
      "/challenges/:id/approve",
      "/clock/advance",
      "/clock/set",
      "/faults/api",
      "/faults/webhook",
      "/organizations/:id",
      "/organizations/new",
      "/products/:id/edit",
      "/products/:id/keys",
      "/products/:id/keys/:id",
      "/products/:id/webhook",
      "/products/new",
      "/settings",
    ]);

    await page.goto(`${kid.url}/console/guide`);
    await page.getByText("Other products, or another child").click();
    for (const label of ["Jurisdiction", "Age"]) await page.getByLabel(label, { exact: true }).fill(MARKUP);
    await press(page, "Use these");
    await press(page, "Check the age");
    await expectNoInjection(page);
    expect(await page.getByLabel("Age", { exact: true }).inputValue()).toBe(MARKUP);
  });
});
