import { linksIn } from "../support/html.js";
import { soundRequestOf } from "./form-requests.js";
import { formsIn } from "./html-forms.js";

const PORTAL_PATH = /^\/(authorize|family|verify|v|widget|age-gate|session)\b/;

/** The path of a URL that leads to one of the mock's own pages. No other is ever followed. */
function ownPath(subject, url = "") {
  const path = url.startsWith(`${subject.kid.url}/`) ? url.slice(subject.kid.url.length) : url;
  return PORTAL_PATH.test(path) ? path.split("#")[0] : undefined;
}

/** Sends a request and follows its redirects, as a browser would. `check` sees every answer. */
export async function sendAndFollow(subject, request, check) {
  const answer = await subject.exchange(request);
  check(answer);
  const next = ownPath(subject, answer.headers.location);
  if (next) return sendAndFollow(subject, { verb: "GET", path: next }, check);
  return { status: answer.status, path: request.path, html: answer.bytes.toString() };
}

/** A path without its ids, tokens and addresses. */
function shapeOfPath(path) {
  return path.replace(/[\da-f-]{36}/g, "{id}").replace(/\b(token|otp|email)=[^&]*/g, "$1");
}

function shapeOfForm({ verb, action, fields }) {
  const names = fields.map(({ name, type, value }) => (type === "submit" ? `${name}=${value}` : name));
  return `${verb} ${shapeOfPath(action)} (${[...new Set(names)].join(", ")})`;
}

/**
 * Follows every link and sends every form that can be reached from the fixture's pages. It gives each distinct
 * page and form once, with a snapshot of the state in which it was met.
 */
export async function crawl(subject, fixture, check) {
  const pages = new Map();
  const forms = new Map();
  const queue = Object.values(fixture.paths).map((path) => [fixture.snapshot, { verb: "GET", path }]);
  for (const path of Object.values(fixture.paths))
    pages.set(shapeOfPath(path), { path, snapshot: fixture.snapshot });

  for (const [before, request] of queue) {
    await subject.load(before);
    const { path, html } = await sendAndFollow(subject, request, check);
    const snapshot = await subject.kid.control.snapshot.save();
    for (const link of linksIn(html).flatMap((href) => ownPath(subject, href) ?? [])) {
      if (pages.has(shapeOfPath(link))) continue;
      pages.set(shapeOfPath(link), { path: link, snapshot });
      queue.push([snapshot, { verb: "GET", path: link }]);
    }
    for (const form of formsIn(html, path)) {
      if (forms.has(shapeOfForm(form))) continue;
      forms.set(shapeOfForm(form), { form, snapshot });
      queue.push([snapshot, soundRequestOf(form, fixture.ids)]);
    }
  }
  return { pages, forms };
}
