import { expect, test } from "vitest";
import { GAME } from "../../support/api.js";
import { describeInBrowser, newPage, seriousViolations } from "../../support/browser.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { attempt, loadPage, startVerification, startWidget } from "../../support/player.js";

const MARKUP = `"><i class="injected">x</i>`;

/** The URL of every screen, for a product whose texts are markup. */
async function everyScreen(kid) {
  await kid.control.products.update(GAME, {
    name: MARKUP,
    notices: [{ title: MARKUP, text: MARKUP }],
    permissions: [{ name: MARKUP, essential: true }, "voice-chat"],
  });
  const request = {
    subject: { email: "player@example.com" },
    options: { redirectUrl: `javascript:${MARKUP}` },
  };
  const passed = await attempt((await startVerification(kid, request)).url, "id-document", "adult");
  const { url: open } = await startVerification(kid, request);
  const child = async () => (await startWidget(kid, "e2e", { age: 10 })).url;
  const [atNotices, asking, consenting] = [await child(), await child(), await child()];
  for (const url of [asking, consenting]) {
    await loadPage(url);
    await loadPage(url, { step: "notices" });
  }
  const { sessionId } = await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);
  const manage = { jurisdiction: undefined, sessionId, email: "parent@example.com" };
  return [
    passed.url,
    (await attempt(open, "age-key", "fraudulent")).url,
    (await attempt(open, "id-document", "inconclusive")).url,
    (await startVerification(kid, {}, "perform-inference")).url,
    `${(await startVerification(kid, { jurisdiction: "BR" })).url}&method=cpf`,
    (await startWidget(kid, "age-gate")).url,
    atNotices,
    (await loadPage(asking, { step: "mail", email: "parent@example.com" })).url,
    `${asking}&view=device`,
    (await loadPage(consenting, { step: "adult-check", outcome: "adult" })).url,
    (await startWidget(kid, "manage-session-permissions", manage)).url,
  ];
}

describeInBrowser("every player's page", () => {
  test.each(["light", "dark"])(
    "passes axe, fits a frame 250 pixels wide and shows markup as text, in %s",
    async (colorScheme) => {
      const page = await newPage({ colorScheme, viewport: { width: 250, height: 600 } });
      for (const url of await everyScreen(await startMock())) {
        expect((await page.goto(url)).status()).toBe(200);
        const title = await page.title();
        expect(await seriousViolations(page), title).toEqual([]);
        const overflow =
          "[document.documentElement, document.querySelector('.card')].map((box) => box.scrollWidth - box.clientWidth)";
        expect(await page.evaluate(overflow), title).toEqual([0, 0]);
        for (const field of await page.locator("[type=date]").all())
          expect((await field.boundingBox()).width, title).toBeGreaterThan(160);
        expect(await page.locator(".injected").count(), title).toBe(0);
        expect(await page.locator("header").first().textContent(), title).toContain(MARKUP);
      }
    },
  );
});

test("markup that is typed into a field comes back as text", async () => {
  const kid = await startMock();
  const { url } = await startVerification(kid);
  const gate = await startWidget(kid, "age-gate");
  const pages = [
    await attempt(url, "id-document", "age", { age: MARKUP }),
    await attempt(url, "id-document", "date", { dateOfBirth: MARKUP }),
    await attempt(url, "email-estimation", "adult", { email: MARKUP }),
    await loadPage(gate.url, { step: "gate", dateOfBirth: MARKUP }),
  ];
  await loadPage(gate.url, { step: "gate", age: "9" });
  pages.push(await loadPage(gate.url, { step: "mail", email: MARKUP }));
  for (const { status, html } of pages) {
    expect(status).toBe(400);
    expect(html).toContain('value="&quot;>&lt;i class=');
    expect(html).not.toContain("<i ");
  }
});
