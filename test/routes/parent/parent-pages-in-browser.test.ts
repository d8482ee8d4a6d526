import { expect, test } from "vitest";
import { BUNDLE_GAME, GAME, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { describeInBrowser, newPage, seriousViolations } from "../../support/browser.js";
import { embed, startHostSite } from "../../support/host-page.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { enabledIn, PARENT } from "../../support/parent-pages.js";

const PHONE = { width: 320, height: 640 };

/** Walks through every kind of page that a parent meets, and calls `check` on each. */
async function tour(kid, page, { url }, check) {
  async function arrive(going) {
    await Promise.all([page.waitForEvent("load"), going()]);
    await check(await page.title());
  }
  const open = (target) => arrive(() => page.goto(target));
  const click = (role, name) => arrive(() => page.getByRole(role, { name }).first().click());

  await open(`${kid.url}/authorize?otp=${encodeURIComponent('"><img src=x>')}`);
  await open(url);
  await page.getByRole("spinbutton").first().fill("-1");
  await click("button", "Approve");
  await page.getByRole("spinbutton").first().fill("2");
  await page.getByLabel("Your email").fill(PARENT);
  await click("button", "Approve");
  await open(url);
  await open(`${kid.url}/family`);
  await click("link", PARENT);
  await click("link", /^Manage/);
  await click("button", "Save");
  await click("link", /^Manage/);
  await click("link", "Revoke access");
  await open(`${kid.url}/family?email=${PARENT}`);
  await click("link", "Delete account");
}

const overflowOf = (page) => page.evaluate("document.documentElement.scrollWidth - innerWidth");

describeInBrowser("the parents' pages", () => {
  test.each([
    ["light", "#ffee00"],
    ["dark", "#000033"],
  ])(
    "have no serious violation and fit a phone, in the %s theme with the colour %s",
    async (colorScheme, color) => {
      const kid = await startMock();
      await kid.control.products.update(BUNDLE_GAME, { bundledProductIds: [GAME], branding: { color } });
      const page = await newPage({ colorScheme, viewport: PHONE });
      const seen = new Set();
      await tour(kid, page, await crossProductChallenge(kid, BUNDLE_GAME), async (title) => {
        const content = await page.locator("main").innerText();
        if (seen.has(content)) return;
        seen.add(content);
        expect([title, await seriousViolations(page), await overflowOf(page)]).toEqual([title, [], 0]);
      });
      expect(seen.size).toBe(11);
    },
  );

  test("show markup in every text of a product as text, as does the mail", async () => {
    const markup = (field) => `"'></title><img src=x onerror=alert(1)>&amp;${field}${"w".repeat(60)}`;
    const product = (id, more) => ({
      id,
      name: markup(`name${id}`),
      apiKeys: [`key${id}`],
      permissions: [`${markup("permission")}\nline`],
      notices: [{ title: markup("title"), text: markup("text") }],
      preferences: [
        { name: markup("number"), type: "numerical", min: 0 },
        {
          name: `${markup("choice")}\n`,
          type: "selection",
          question: markup("question"),
          options: [`${markup("option")}\n1`, "b"],
        },
      ],
      ...more,
    });
    const products = [product(1, { essentialProductId: 2, bundledProductIds: [3] }), product(2), product(3)];
    const kid = await startMock({ seed: { organizations: [{ id: 1, name: markup("studio"), products }] } });
    const api = kid.as("key1");
    const page = await newPage({ viewport: PHONE });
    let shown = "";
    async function check(title) {
      expect([title, await page.locator("img").count(), await overflowOf(page)]).toEqual([title, 0, 0]);
      shown += await page.locator("body").textContent();
    }

    const { challenge } = await ok(api.post("/age-gate/check", TEN_YEAR_OLD));
    await tour(kid, page, challenge, check);
    const scenario = { scenarioId: markup("scenario"), jurisdiction: "US" };
    const { challengeId, longUrl } = await ok(api.post("/parental-consent/create-challenge", scenario));
    await page.goto(longUrl);
    await check("custom");
    const fields = [
      "name1",
      "name2",
      "name3",
      "permission",
      "title",
      "text",
      "number",
      "question",
      "option",
      "scenario",
    ];
    expect(fields.filter((field) => !shown.includes(markup(field)))).toEqual([]);

    // Such names also survive the round trip through two forms.
    const { sessionId } = await kid.control.challenges.get(challenge.challengeId);
    const session = await ok(api.get("/session/get", { sessionId }));
    expect(enabledIn(session)).toEqual(products[0].permissions);
    expect(session.allowances).toEqual([
      { name: markup("number"), type: "numerical", numericalValue: 2 },
      { name: `${markup("choice")}\n`, type: "selection", selectionValue: `${markup("option")}\n1` },
    ]);

    await ok(api.post("/challenge/send-email", { challengeId, email: PARENT }));
    const [mail] = await kid.control.emails.list();
    const reader = await newPage();
    await reader.setContent(mail.html);
    expect([await reader.locator("img").count(), await reader.locator("h1").textContent()]).toEqual([
      0,
      markup("name1"),
    ]);
    expect(await reader.getByRole("link").getAttribute("href")).toBe(mail.link);
  });

  test("work in a frame of an allowed origin, and stay out of any other", async () => {
    const kid = await startMock();
    const [allowed, other] = [await startHostSite(), await startHostSite()];
    await kid.control.products.update(GAME, { targetOrigins: [allowed] });
    const { url, challengeId } = await crossProductChallenge(kid);
    const page = await newPage();

    for (const [site, frame] of [
      [other, url],
      [allowed, `${kid.url}/family`],
    ]) {
      const refusal = page.waitForEvent("requestfailed");
      await page.goto(`${site}/?${new URLSearchParams({ frame })}`);
      expect((await refusal).failure().errorText).toBe("net::ERR_BLOCKED_BY_RESPONSE");
    }

    const { frame } = await embed(url, allowed);
    await frame.getByLabel("Your email").fill(PARENT);
    await frame.getByRole("button", { name: "Approve" }).click();
    await frame.getByRole("heading", { name: "Approved" }).waitFor();
    expect((await kid.control.challenges.get(challengeId)).status).toBe("PASS");
  });
});
