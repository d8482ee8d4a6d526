import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { startKidMock } from "../../../src/index.js";
import { effort, TIME_LIMIT_MS } from "../../fuzz/effort.js";
import { buildFixture } from "../../fuzz/fixture.js";
import { RECEIVER, startSubject } from "../../fuzz/subject.js";
import { oddText, plausibleValues } from "../../fuzz/values.js";
import { matches, textOf } from "../../support/html.js";
import { startMock } from "../../support/mock.js";
import { changingNothing } from "../../support/stored-rows.js";
import { makeHistory } from "./history.js";
import { CONSOLE_ROUTES, crawl, formsOf, routeOf, visitorAt } from "./pages.js";

const FORM_TYPE = "application/x-www-form-urlencoded";
const fixture = await buildFixture();
const plausibleFor = plausibleValues(fixture.ids);

/** The pages of the fixture, and the forms that they show now and once the codes have expired. */
async function survey() {
  const kid = await startKidMock();
  try {
    await kid.control.snapshot.restore(fixture.snapshot);
    const pages = await crawl(kid.url);
    await kid.control.clock.advance(3_600);
    await makeHistory(kid);
    const visitor = visitorAt(kid.url);
    const later = await Promise.all(["/console/challenges", "/console/faults"].map(visitor.get));
    const guide = formsOf((await visitor.get("/console/guide")).html);
    const replay = { action: "/console/webhooks/1/replay", fields: [], names: ["origin"] };
    const shown = [...pages.values()].flatMap(formsOf);
    const rest = later
      .flatMap(({ html }) => formsOf(html))
      .filter(({ action }) => /renew|faults/.test(action));
    return { paths: [...pages.keys()], forms: [...shown, ...rest, ...guide, replay] };
  } finally {
    await kid.close();
  }
}

const { paths, forms } = await survey();
const POSTS = CONSOLE_ROUTES.filter(({ verb }) => verb === "POST").map(({ path }) => path);
const formsFor = (path) => forms.filter(({ action }) => routeOf("POST", action).path === path);

/** A form as it was shown, with a few fields changed, repeated, added or left out. */
function bodiesOf({ fields, names }) {
  const known = names.map((name) => name.replace("[new]", "[9]"));
  const change = fc
    .constantFrom(...known, "origin", "__proto__", "permissions[", "notices[x].title")
    .chain((name) => {
      const plausible = plausibleFor(`form.${name.replace(/\[\d+\]/, "")}`) ?? ["true", "1", "60"];
      const value = fc.oneof(oddText, fc.constantFrom(...plausible).map(String), fc.constant(null));
      return fc.record({ name: fc.constant(name), value, isRepeat: fc.boolean() });
    });
  return fc.array(change, { maxLength: 3 }).map((changes) => {
    const body = new URLSearchParams(fields);
    if (body.has("name", "")) body.set("name", "New");
    for (const { name, value, isRepeat } of changes) {
      if (value === null) body.delete(name);
      else body[isRepeat && !body.has(name, "") ? "append" : "set"](name, value);
    }
    return body.toString().replaceAll(encodeURIComponent(RECEIVER), RECEIVER);
  });
}

const malformed = fc.constantFrom("%", "name=%ff%fe", "=&=&&", '{"name":1}', Buffer.from([0xff, 0, 0xfe]));

function postsTo(path) {
  return fc.constantFrom(...formsFor(path)).chain((form) =>
    fc.record({
      verb: fc.constant("POST"),
      path: fc.oneof(
        { weight: 9, arbitrary: fc.constant(form.action) },
        oddText.map((text) => `/console${path.replace(/:\w+/g, () => escaped(text))}`),
      ),
      headers: fc
        .oneof({ weight: 9, arbitrary: fc.constant(FORM_TYPE) }, fc.constantFrom("application/json", "x", ""))
        .map((type) => ({ "content-type": type })),
      body: fc.oneof({ weight: 9, arbitrary: bodiesOf(form) }, malformed),
    }),
  );
}

const escaped = (text) => encodeURIComponent(text.toWellFormed()).slice(0, 3_000);

function expectSafePage({ status, type, bytes }) {
  if (status === 303) return;
  expect(type).toBe("text/html; charset=utf-8");
  expect(bytes.toString()).not.toContain("<fuzz-tag");
}

describe("malformed and odd input", { timeout: TIME_LIMIT_MS }, () => {
  test.each(POSTS.filter((path) => !path.startsWith("/guide")))("POST %s", async (path) => {
    const subject = await startSubject();
    let accepted = 0;
    await fc.assert(
      fc.asyncProperty(postsTo(path), async (request) => {
        await subject.load(fixture.snapshot);
        const answer = await subject.exchange(request);
        expectSafePage(answer);
        if (answer.status < 400) accepted += 1;
        if (answer.status !== 303) return;
        const landing = await subject.exchange({ verb: "GET", path: answer.headers.location.split("#")[0] });
        expect(landing.status).toBe(200);
        expectSafePage(landing);
      }),
      effort(path, /new|edit/.test(path) ? 60 : 15),
    );
    // A fault lives only in memory, so no snapshot has one to delete.
    if (path !== "/faults/:id/delete") expect(accepted).toBeGreaterThan(0);
  });

  test.each(POSTS.filter((path) => path.startsWith("/guide")))("POST %s", async (path) => {
    const kid = await startMock();
    const { waiting } = await makeHistory(kid);
    const [{ fields, names }] = formsFor(path);
    const form = path.endsWith("check")
      ? { fields, names }
      : { fields: [["challenge", waiting.challengeId]], names };
    await fc.assert(
      fc.asyncProperty(bodiesOf({ ...form, names: [...names, "challenge"] }), async (body) => {
        const before = await kid.control.challenges.list();
        const { status, html } = await visitorAt(kid.url).post(`/console${path}`, body);
        expect([200, 303, 400]).toContain(status);
        expect(html).not.toContain("<fuzz-tag");
        if (status !== 303) expect(await kid.control.challenges.list()).toEqual(before);
      }),
      effort(path, 25),
    );
  });

  test("in the query of any page, which never changes anything", async () => {
    const kid = await startMock();
    await kid.control.snapshot.restore(fixture.snapshot);
    const names = [
      "show",
      "before",
      "after",
      "page",
      "done",
      "organization",
      "account",
      "game",
      "age",
      "challenge",
    ];
    const query = fc.array(fc.tuple(fc.constantFrom(...names), oddText), { maxLength: 3 });
    await changingNothing(kid, () =>
      fc.assert(
        fc.asyncProperty(fc.constantFrom(...paths), query, async (path, pairs) => {
          const search = pairs.map(([name, text]) => `${name}=${escaped(text)}`).join("&");
          const { status, html } = await visitorAt(kid.url).get(`${path.split("?")[0]}?${search}`);
          expect(status).toBe(200);
          expect(html).not.toContain("<fuzz-tag");
        }),
        effort("queries", 200),
      ),
    );
  });
});

test("typed text that looks like a second mistake stays in its own field's", async () => {
  const { url } = await startMock();
  const { html } = await visitorAt(url).post("/console/faults/api", { status: "x; times: y" });
  expect(matches(html, /id="[^":]*:([^"]*)" aria-invalid/g)).toEqual(["status"]);
  expect(textOf(html)).toContain('Must be a number, not the string "x; times: y"');
});
