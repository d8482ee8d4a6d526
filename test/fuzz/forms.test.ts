import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OPERATIONS } from "../support/openapi.js";
import { crawl, sendAndFollow } from "./crawl.js";
import { effort, TIME_LIMIT_MS } from "./effort.js";
import { buildFixture } from "./fixture.js";
import { requestsOfForm, requestsOfPage, soundRequestOf } from "./form-requests.js";
import { requestsTo } from "./route-requests.js";
import { startSubject } from "./subject.js";

/** What stands for a schema here: a whole page with typed text still text, a redirect, or a poll's answer. */
function expectPage({ status, headers, type, bytes }) {
  const html = bytes.toString();
  expect(headers["x-fuzz"]).toBeUndefined();
  if (status === 303)
    return expect(headers.location).toMatch(/^(\/[a-z]|http:\/\/localhost:\d+\/|myapp:\/\/done)/);
  if (html.startsWith('{"stage"')) return expect(JSON.parse(html)).toEqual({ stage: expect.any(String) });
  // Node's parser refuses this before it is known to be for a page.
  if (html.endsWith('its URL and headers are too large"}')) return expect(status).toBe(400);
  expect(type, `${status} ${html.slice(0, 300)}`).toBe("text/html; charset=utf-8");
  expect(headers["content-security-policy"]).toContain("default-src 'none'");
  expect(html).toMatch(/^<!doctype html>.*<h1.*<\/html>$/s);
  expect(html).not.toMatch(/<fuzz-tag|\[object Object\]/);
}

/** Forms that differ only in their method or their button share their cases. The crawl has sent each once. */
function familiesOf(found) {
  const families = new Map();
  for (const shape of found.keys()) {
    const family = shape.replace(/\b(method|outcome|decision)=[\w-]+/g, "$1");
    families.set(family, [...(families.get(family) ?? []), shape]);
  }
  return families;
}

const fixture = await buildFixture();
let crawled = null;

/** A new mock, and what the first test's crawl found. Snapshots and paths are good in any mock. */
async function setUp() {
  const subject = await startSubject();
  crawled ??= await crawl(subject, fixture, expectPage);
  return { subject, ...crawled };
}

describe("pages and forms", { timeout: TIME_LIMIT_MS }, () => {
  test("the crawl gets everywhere, so that the other tests have something to send", async () => {
    const { forms } = await setUp();
    const actions = [...forms.keys()].map((shape) => shape.split(/[?(]/)[0].trim());
    expect(actions).toEqual(
      expect.arrayContaining([
        "GET /authorize",
        "GET /family",
        "POST /age-gate/verify",
        "POST /authorize",
        "POST /family/children/{id}/delete",
        "POST /family/sessions/{id}",
        "POST /family/sessions/{id}/revoke",
        "POST /session/upgrade/age-assurance",
        "POST /verify",
        "POST /widget",
      ]),
    );
    expect([...forms.keys()]).toContainEqual(expect.stringMatching(/^POST \/widget.*decision=approve/));
  });

  test("malformed and odd requests", async () => {
    const { subject, pages, forms } = await setUp();
    const fuzz = (name, cases, requests) =>
      fc.assert(
        fc.asyncProperty(requests, async ([shape, request]) => {
          await subject.load((forms.get(shape) ?? pages.get(shape)).snapshot);
          await sendAndFollow(subject, request, expectPage);
        }),
        effort(name, cases),
      );
    for (const [family, shapes] of familiesOf(forms)) {
      const requests = shapes.map((shape) =>
        fc.tuple(fc.constant(shape), requestsOfForm(forms.get(shape).form, fixture.ids)),
      );
      await fuzz(family, 12, fc.oneof(...requests));
    }
    for (const [family, shapes] of familiesOf(pages)) {
      const requests = shapes.map((shape) =>
        fc.tuple(fc.constant(shape), requestsOfPage(pages.get(shape).path)),
      );
      await fuzz(family, 5, fc.oneof(...requests));
    }
  });

  test("a form that stayed open while its product was edited, its subject decided or the clock moved", async () => {
    const { subject, forms } = await setUp();
    const changes = OPERATIONS.filter(({ name }) =>
      /^(POST|PATCH|DELETE) \/_mock\/(products|clock|challenges|sessions|players|verifications)/.test(name),
    ).map((operation) => ({
      weight: /^PATCH .*products\/\{id\}$|clock/.test(operation.name) ? 10 : 1,
      arbitrary: requestsTo(operation, fixture, 30),
    }));
    const families = [...familiesOf(forms).values()].map((shapes) => fc.constantFrom(...shapes));
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(...families),
        fc.array(fc.oneof(...changes), { minLength: 1, maxLength: 5 }),
        async (shape, meanwhile) => {
          const { form, snapshot } = forms.get(shape);
          await subject.load(snapshot);
          for (const request of meanwhile) await subject.exchange(request);
          await sendAndFollow(subject, { verb: "GET", path: form.action }, expectPage);
          await sendAndFollow(subject, soundRequestOf(form, fixture.ids), expectPage);
        },
      ),
      effort("stale forms", 30),
    );
  });
});
