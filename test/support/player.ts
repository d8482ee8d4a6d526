import { GAME, ok } from "./api.js";
import { headingOf, mainOf, matches, textOf } from "./html.js";

export const DAY_SECONDS = 24 * 60 * 60;
export const ADULT_IN_CALIFORNIA = { jurisdiction: "US-CA", criteria: { ageCategory: "ADULT" } };

export function startVerification(
  kid,
  request = {},
  name = "perform-access-age-verification",
  product = GAME,
) {
  return ok(kid.as(product).post(`/age-verification/${name}`, { ...ADULT_IN_CALIFORNIA, ...request }));
}

export function verificationStatus(kid, id, query = {}, product = GAME) {
  return ok(kid.as(product).get("/age-verification/get-status", { id, ...query }));
}

export function startWidget(kid, name, request = {}, product = GAME) {
  return ok(kid.as(product).post(`/widget/generate-${name}-url`, { jurisdiction: "US-CA", ...request }));
}

export function widgetStatus(kid, widgetId, product = GAME) {
  return ok(kid.as(product).get("/widget/get-status", { widgetId }));
}

/** A player's page without a browser. With `fields` it posts them first; redirects are followed. */
export async function loadPage(url, fields = undefined) {
  const response = await fetch(url, fields && { method: "POST", body: new URLSearchParams(fields) });
  const main = mainOf(await response.text());
  return {
    status: response.status,
    headers: response.headers,
    url: response.url,
    html: main,
    text: textOf(main),
    heading: headingOf(main),
    events: JSON.parse(matches(main, /data-bridge="(.*?)"/g)[0] ?? "{}").events,
    redirect: matches(main, /id="onward" href="(.*?)"/g)[0],
    methods: matches(main, /<a href="[^"]*method=([\w-]+)"/g),
    outcomes: matches(main, /name="outcome" value="(\w+)"/g),
  };
}

/** One attempt on the simulator. */
export function attempt(url, method, outcome, fields = {}) {
  return loadPage(`${url}&method=${method}`, { outcome, ...fields });
}
