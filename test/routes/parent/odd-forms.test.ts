import fc from "fast-check";
import { expect, test } from "vitest";
import { ASP, BUNDLE_GAME, GAME } from "../../support/api.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";
import { APPROVAL, getPage, PARENT, postForm, stateOf } from "../../support/parent-pages.js";

const oddText = fc.oneof(
  fc.string({ unit: "binary", maxLength: 12 }),
  fc.constantFrom(
    "",
    "0",
    "-1",
    "3",
    "1e999",
    "NaN",
    "__proto__",
    "a\r\nb",
    "%",
    "0000",
    "2020-13",
    "1800-01-01",
  ),
  fc.constantFrom("forums", "none", "saved", String(GAME), String(ASP), PARENT),
);
const oddFields = (names) =>
  fc.dictionary(fc.constantFrom(...names), fc.array(oddText, { maxLength: 2 }), { maxKeys: 2 });
const PRODUCT_FIELDS = [`permission:${BUNDLE_GAME}`, `preference:${BUNDLE_GAME}:daily-hours`];
const RUNS = { seed: 2030, numRuns: 50 };

async function expectAcceptedOrUntouched(kid, post, accepted) {
  const before = await stateOf(kid);
  const { status } = await post();
  expect([accepted, 400]).toContain(status);
  if (status === 400) expect(await stateOf(kid)).toEqual(before);
}

test("an odd consent form is accepted, or refused with nothing changed", async () => {
  const kid = await startMock();
  const names = [...Object.keys(APPROVAL), "offer", "product", ...PRODUCT_FIELDS];
  await fc.assert(
    fc.asyncProperty(oddFields(names), async (fields) => {
      await kid.control.reset();
      const { url } = await crossProductChallenge(kid, BUNDLE_GAME);
      await expectAcceptedOrUntouched(kid, () => postForm(url, { ...APPROVAL, ...fields }), 200);
    }),
    RUNS,
  );
});

test("so is an odd family form, and an odd query gets a page", async () => {
  const kid = await startMock();
  const { challengeId } = await crossProductChallenge(kid, BUNDLE_GAME);
  const { sessionId } = await kid.control.challenges.approve(challengeId, { approverEmail: PARENT });
  await fc.assert(
    fc.asyncProperty(oddFields(PRODUCT_FIELDS), oddText, async (fields, text) => {
      const url = `${kid.url}/family/sessions/${sessionId}?${new URLSearchParams({ email: text })}`;
      await expectAcceptedOrUntouched(kid, () => postForm(url, fields), 303);
      const query = new URLSearchParams({ email: PARENT, before: text, done: text });
      expect((await getPage(`${kid.url}/family?${query}`)).heading).toBe("Your children");
    }),
    RUNS,
  );
});
