import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { describe, onTestFinished, test } from "vitest";

/** The headless shell comes first: it opens a page with half the work. */
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];
const FOLDERS = (process.env.PATH ?? "").split(delimiter);
const executablePath =
  process.env.CHROMIUM_PATH ||
  NAMES.flatMap((name) => FOLDERS.map((folder) => join(folder, name))).find(existsSync);

if (!executablePath && process.env.REQUIRE_BROWSER)
  throw new Error("REQUIRE_BROWSER is set, but there is no Chromium");

/**
 * No page can tell that these are off. With them, each context draws Chromium's address bar as web pages and keeps a
 * spare process, and each navigation builds its frame anew.
 */
const UNUSED_FEATURES = [
  "InitialWebUI",
  "PreloadTopChromeWebUI",
  "RenderDocument",
  "SpareRendererForSitePerProcess",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxPopup",
];
/** Chromium reads only the last `--disable-features`, so this repeats those of Playwright's that matter here. */
const PLAYWRIGHT_FEATURES = [
  "AimEnabled",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "ThirdPartyStoragePartitioning",
];
const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--disable-gpu",
  "--disable-software-rasterizer",
  `--disable-features=${[...UNUSED_FEATURES, ...PLAYWRIGHT_FEATURES]}`,
];

// biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's dependencies from this pattern.
const withBrowser = test.extend("browser", { scope: "worker" }, async ({}, { onCleanup }) => {
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  onCleanup(() => browser.close());
  return browser;
});

let workerBrowser = null;

/** A suite that may call `newPage`. It is reported as skipped where there is no Chromium. */
export function describeInBrowser(name, defineTests) {
  describe.skipIf(!executablePath)(name, () => {
    withBrowser.beforeAll(({ browser }) => {
      workerBrowser = browser;
    });
    return defineTests();
  });
}

/** A page in a browser context of its own. Options are Playwright's, such as `viewport`. */
export async function newPage(options = {}) {
  const context = await workerBrowser.newContext(options);
  onTestFinished(() => context.close());
  return context.newPage();
}

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
/** Every rule runs, but axe describes only the elements that fail one. */
const RUN_AXE = `axe.run({ iframes: false, resultTypes: ["violations"] }).then((result) => result.violations)`;

/** What axe rates serious or critical, on a page or a frame. */
export async function seriousViolations(page) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(AXE);
  return (await page.evaluate(RUN_AXE))
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" | ")}`);
}
