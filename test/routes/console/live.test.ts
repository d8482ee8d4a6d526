import { expect, test } from "vitest";
import { ASP, GAME, TEN_YEAR_OLD } from "../../support/api.js";
import { describeInBrowser, newPage } from "../../support/browser.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";

/** Resolves once a poll that began after now has been applied. */
async function afterNextPoll(page) {
  for (let polls = 0; polls < 2; polls += 1) await page.waitForRequest(page.url());
}

describeInBrowser("live pages", () => {
  test("a call appears without a reload, with who acted, its answer and its warnings", async () => {
    const kid = await startMock();
    const page = await newPage();
    await page.clock.install();
    await page.goto(kid.url);
    await page.evaluate("window.isFirstLoad = true");
    const { body } = await kid.as(ASP, GAME).post("/age-gate/check", { ...TEN_YEAR_OLD, colour: "red" });
    const row = page.getByRole("row").nth(1);
    expect((await row.innerText()).replace(/\s+/g, " ").trim()).toBe(
      `POST /age-gate/check Example Account for Star Racer 200 CHALLENGE UNKNOWN_FIELD Challenge ${body.challenge.challengeId.slice(0, 8)} 12:00:00`,
    );
    expect(await page.evaluate("window.isFirstLoad")).toBe(true);

    await page.getByRole("button", { name: "Live" }).click();
    await crossProductChallenge(kid);
    await page.evaluate(
      "window.polls = 0; const { fetch } = window; window.fetch = (url) => (polls += 1, fetch(url)); 0",
    );
    await page.clock.runFor(5_000);
    expect(await page.evaluate("polls")).toBe(0);
    await page.getByRole("button", { name: "Paused" }).click();
    await page.getByRole("row").nth(2).waitFor();
    await kid.close();
    await page.getByRole("button", { name: "Offline" }).waitFor();
  });

  test("focus stays on its own challenge's button when newer rows push it down", async () => {
    const kid = await startMock();
    const first = await crossProductChallenge(kid);
    const page = await newPage();
    await page.goto(`${kid.url}/console/challenges`);
    await page.getByRole("button", { name: "Deny" }).focus();
    await crossProductChallenge(kid);
    await page.getByRole("button", { name: "Deny" }).nth(1).waitFor();
    await page.keyboard.press("Enter");
    await page.waitForURL(`**/${first.challengeId}`);
    expect((await kid.control.challenges.list()).map(({ status }) => status)).toEqual(["FAIL", "PENDING"]);
  });

  test("a pair arrives on an open challenge page, and what was being typed stays", async () => {
    const kid = await startMock();
    const { challengeId } = await crossProductChallenge(kid);
    const page = await newPage();
    await page.goto(`${kid.url}/console/challenges/${challengeId}`);
    await page.getByLabel("Parent's email").fill("half-typ");
    await kid.control.challenges.open(challengeId);
    await page.locator(".half").nth(1).waitFor();
    await afterNextPoll(page);
    expect(await page.locator("input:focus").inputValue()).toBe("half-typ");

    await kid.control.challenges.deny(challengeId);
    await page.getByLabel("Parent's email").waitFor({ state: "detached" });
    expect(await page.locator(".half").count()).toBe(4);
  });
});
