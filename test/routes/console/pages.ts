import { expect } from "vitest";
import { routesBelow } from "../../../scripts/generate/routes.js";
import { elementsIn, matches, pairsOf, postedFields, textOf } from "../../support/html.js";

/** The home page, and the routes below /console other than those that sign in and out. */
export const CONSOLE_ROUTES = [
  { verb: "GET", path: "/" },
  ...routesBelow("/console").filter(({ path }) => !path.startsWith("/sign-")),
];

export function formsOf(html) {
  return elementsIn(html, "form")
    .filter(({ method }) => method === "post")
    .map(({ action, inner }) => ({
      action,
      fields: postedFields(inner),
      /** Unticked boxes, buttons and the rows that a script can add are among these. */
      names: matches(inner, / name="([^"]*)"/g),
    }));
}

async function answerOf(response) {
  const html = await response.text();
  const { status, headers } = response;
  return { status, headers, html, text: textOf(html), location: headers.get("location") };
}

/** A visitor of the console at a mock's or a sandbox's URL. Paths are below that URL. */
export function visitorAt(url, headers = {}) {
  const get = async (path) => answerOf(await fetch(url + path, { headers, redirect: "manual" }));
  const post = async (path, fields = {}) =>
    answerOf(
      await fetch(url + path, {
        method: "POST",
        headers,
        body: new URLSearchParams(fields),
        redirect: "manual",
      }),
    );
  return {
    get,
    post,
    /** Posts a page's form as it is shown, but for some fields. A field set to `null` is left out. */
    async submit(path, action, changes = {}) {
      const form = formsOf((await get(path)).html).findLast((each) => each.action.endsWith(action));
      expect(form, `${path} has a form for ${action}`).toBeDefined();
      const kept = form.fields.filter(([name]) => !(name in changes));
      return post(form.action.slice(form.action.indexOf("/console")), [...kept, ...pairsOf(changes)]);
    },
  };
}

/** The route that serves a path. */
export function routeOf(verb, url) {
  const path = url.replace(/\?.*/, "").replace(/^\/console/, "");
  const routes = CONSOLE_ROUTES.filter((route) => route.verb === verb);
  return (
    routes.find((route) => route.path === path) ??
    routes.find((route) => new RegExp(`^${route.path.replace(/:\w+/g, "[^/]+")}$`).test(path))
  );
}

/** Every page that links lead to from the home page, by its path below `basePath`. */
export async function crawl(url, basePath = "") {
  const pages = new Map();
  const paths = new Set(["/"]);
  for (const path of paths) {
    const page = await visitorAt(url).get(path);
    expect(page.status, path).toBeLessThan(400);
    if (!page.html.startsWith("<!doctype html>")) continue;
    pages.set(path, page.html);
    for (const href of matches(page.html, /<a [^>]*?href="([^"#]+)"/g)) {
      const below = href.slice(basePath.length);
      if (href.startsWith(basePath) && /^\/(\?|$|console)/.test(below)) paths.add(below);
    }
  }
  return pages;
}

/** One path for each route and filter, the first that a crawl met. */
export function oneOfEachKind(paths) {
  const kindOf = (path) => routeOf("GET", path).path + (path.includes("warnings") ? " warnings" : "");
  return [...new Map([...paths].reverse().map((path) => [kindOf(path), path])).values()].reverse();
}
