import { describe, expect, test } from "vitest";
import { ASP, anyUuid, BUNDLE_GAME, GAME, ok } from "../support/api.js";
import { answering, closedPort } from "../support/deliveries.js";
import { crossProductChallenge, startMock } from "../support/mock.js";
import { approve, BORN, getPage, PARENT } from "../support/parent-pages.js";
import { decide, newChallenge, startWithQuirks, statusesOf } from "../support/quirks.js";

const type = "CHALLENGE_PARENTAL_CONSENT";
const EXTRA = { kidMockExtraField: expect.any(String) };
const NULLS = { sessionId: null, dob: null, approverEmail: null, kuid: null };

const marksOf = async (kid, query = {}) =>
  (await kid.control.deliveries.list(query)).map(({ quirks }) => quirks);

/** For each quirk, the events of an approval that nobody opened. */
function expectedEvents(opened, passed) {
  const unseen = { id: anyUuid, productId: GAME, status: "PASS", type: "CHALLENGE_MATERIAL_CHANGE" };
  const { dob: _dob, approverEmail: _email, ...thin } = passed;
  const twice = (events) => events.flatMap((event) => [event, event]);
  const filled = (events) => events.map((event) => ({ ...NULLS, ...event, ...EXTRA }));
  return {
    "in-progress": [opened, passed],
    duplicates: twice([passed]),
    "out-of-order": [passed, opened],
    "early-webhook": [passed],
    nulls: [passed],
    sparse: [thin],
    "extra-fields": [{ ...passed, ...EXTRA }],
    "unknown-events": [passed, unseen],
    all: twice(filled([thin, opened, unseen, { ...unseen, status: "IN_PROGRESS" }])),
  };
}

const ALWAYS = ["duplicates", "out-of-order", "early-webhook", "nulls"];
test.each([
  ["in-progress", [["in-progress"], undefined]],
  ["duplicates", [["duplicates"]]],
  ["out-of-order", [["out-of-order"], ["out-of-order"]]],
  ["early-webhook", [["early-webhook"]]],
  ["nulls", [undefined]],
  ["sparse", [["sparse"]]],
  ["extra-fields", [["extra-fields"]]],
  ["unknown-events", [undefined, ["unknown-events"]]],
  [
    "all",
    [
      ["in-progress", ...ALWAYS, "extra-fields"],
      [...ALWAYS, "sparse", "extra-fields"],
      ["in-progress", ...ALWAYS, "extra-fields", "unknown-events"],
      [...ALWAYS, "extra-fields", "unknown-events"],
    ],
  ],
])("%s touches both halves of a pair alike, and each stays signed", async (name, marks) => {
  const { kid, game, account, taken } = await startWithQuirks([name]);
  const { challengeId: id } = await crossProductChallenge(kid);
  await decide(kid, id);

  const { sessionId, kuid } = await kid.control.challenges.get(id);
  const opened = { id, productId: GAME, status: "IN_PROGRESS", type };
  const passed = { ...opened, status: "PASS", sessionId, kuid, dob: BORN, approverEmail: PARENT };
  const events = expectedEvents(opened, passed)[name];
  expect(await taken(game)).toEqual(events.map((data) => ({ ...data, initiatedByProductId: ASP })));
  expect(await taken(account)).toEqual(events.map((data) => ({ ...data, onBehalfOfProductId: GAME })));
  for (const productId of [GAME, ASP]) expect(await marksOf(kid, { productId })).toEqual(marks);
});

test("in-progress adds nothing to a challenge that was opened, and covers a bundled product's own", async () => {
  const { kid, taken } = await startWithQuirks(["in-progress"]);
  await kid.control.products.update(GAME, { bundledProductIds: [BUNDLE_GAME] });
  await kid.control.challenges.approve(await newChallenge(kid), { open: true });
  expect(statusesOf(await taken())).toEqual(["IN_PROGRESS", "PASS"]);
  const bundled = (await kid.events({ productId: BUNDLE_GAME })).map(([, , { id, status }]) => [id, status]);
  expect(bundled).toEqual([
    [bundled[1][0], "IN_PROGRESS"],
    [bundled[1][0], "PASS"],
  ]);
});

test("unknown-events takes the three types in turn, and changes no other id", async () => {
  const runs = [];
  for (const quirks of [[], ["unknown-events"]]) {
    const kid = await startMock({ randomSeed: 1, quirks });
    for (let count = 0; count < 3; count += 1) await kid.control.challenges.deny(await newChallenge(kid));
    runs.push((await kid.events()).map(([, , data]) => data));
  }
  const [calm, quirky] = runs;
  const types = ["CHALLENGE_MATERIAL_CHANGE", "CHALLENGE_PARENT_INVITE", "CHALLENGE_AGE_ATTESTATION"];
  expect(quirky).toEqual(calm.flatMap((data, at) => [data, { ...data, id: anyUuid, type: types[at] }]));
  expect(new Set(quirky.map(({ id }) => id)).size).toBe(6);
});

test("a result is altered alike in its event and in get-status, but not in the control API", async () => {
  const { kid, taken } = await startWithQuirks(["unknown-events", "sparse", "nulls"]);
  const request = { jurisdiction: "US-CA", criteria: { ageCategory: "ADULT" } };
  const { id } = await ok(kid.as(GAME).post("/age-verification/perform-id-verification", request));
  const record = await kid.control.verifications.complete(id, { dateOfBirth: BORN });
  expect(record).toMatchObject({ failureReason: "age-criteria-not-met", dob: BORN });

  const { method, age, ageCategory } = record;
  const result = { id, status: "FAIL", failureReason: "unlisted-reason", method, age, ageCategory };
  expect(await taken()).toEqual([{ ...result, dob: null }]);
  expect(await ok(kid.as(GAME).get("/age-verification/get-status", { id, includeDob: true }))).toEqual(
    result,
  );
});

test("duplicates keeps k-ID's schedule, and repeats the retry that succeeds", async () => {
  const { kid, game } = await startWithQuirks(["duplicates"], answering(500));
  await kid.control.challenges.deny(await newChallenge(kid));
  expect((await kid.control.deliveries.settle()).failures).toHaveLength(1);
  game.respond = undefined;
  await kid.control.clock.advance(5);
  const [{ state, attempts }] = await kid.control.deliveries.list();
  expect([state, statusesOf(attempts)]).toEqual(["delivered", [500, 200, 200]]);
});

describe("under out-of-order", () => {
  test("IN_PROGRESS waits for a decision that comes in a later call", async () => {
    const { kid, taken } = await startWithQuirks(["out-of-order"]);
    const id = await newChallenge(kid);
    await kid.control.challenges.open(id);
    await kid.control.clock.advance(1);
    await kid.control.challenges.deny(id);
    expect(statusesOf(await taken())).toEqual(["FAIL", "IN_PROGRESS"]);
  });

  test.each([
    ["time passes", ({ clock }) => clock.advance(3)],
    ["settle waits", ({ deliveries }) => deliveries.settle({ timeoutMs: 2_500 })],
    [
      "waitFor waits",
      ({ deliveries }) => deliveries.list({ state: "delivered", waitFor: 1, timeoutMs: 2_500 }),
    ],
  ])("it leaves undecided when %s, and another follows the decision", async (_when, release) => {
    const { kid, game, taken } = await startWithQuirks(["out-of-order"]);
    const id = await newChallenge(kid);
    await kid.control.challenges.open(id);
    await release(kid.control);
    expect(game.requests).toHaveLength(1);
    await kid.control.challenges.deny(id);
    expect(statusesOf(await taken())).toEqual(["IN_PROGRESS", "FAIL", "IN_PROGRESS"]);
  });

  test("what is held outlives the quirk and a snapshot, but not a reset", async () => {
    const { kid, game, taken } = await startWithQuirks(["out-of-order"]);
    await kid.control.challenges.open(await newChallenge(kid));
    await kid.control.snapshot.restore(await kid.control.snapshot.save());
    await kid.control.settings.update({ quirks: [] });
    expect(statusesOf(await taken())).toEqual(["IN_PROGRESS"]);

    await kid.control.settings.update({ quirks: ["out-of-order"] });
    await kid.control.challenges.open(await newChallenge(kid));
    await kid.control.reset();
    await kid.control.clock.advance(60);
    expect(game.requests).toHaveLength(1);
  });
});

describe("under early-webhook", () => {
  test("the events of a call and of a page arrive before its answer, and the journal says so", async () => {
    const { kid, game } = await startWithQuirks(["early-webhook"]);
    await decide(kid, await newChallenge(kid), "FAIL");
    expect(game.requests).toHaveLength(1);
    expect((await kid.control.requests.list()).map(({ quirks }) => quirks)).toEqual([
      undefined,
      ["early-webhook"],
    ]);

    const page = await getPage((await crossProductChallenge(kid)).url);
    expect(game.requests).toHaveLength(2);
    await approve(page);
    expect(game.requests).toHaveLength(3);
  });

  test("the control API does not wait for a receiver, and a reset ends the wait of a call", async () => {
    const { kid, game } = await startWithQuirks(["early-webhook"], () => undefined);
    await kid.control.challenges.deny(await newChallenge(kid));
    const call = decide(kid, await newChallenge(kid));
    await game.received(2);
    expect(await marksOf(kid)).toEqual([undefined, ["early-webhook"]]);
    await kid.control.reset();
    expect(await call).toEqual({});
  });

  test("a receiver may call back, even for an event that must queue behind its own", async () => {
    const { kid, taken } = await startWithQuirks(["early-webhook"], async (response, { body: { data } }) => {
      if (data.status === "PASS")
        await ok(kid.as(GAME).post("/session/delete", { sessionId: data.sessionId }));
      response.end();
    });
    await decide(kid, await newChallenge(kid));
    expect(statusesOf(await taken())).toEqual(["PASS", undefined]);
  });
});

test("all together hang nothing and lose nothing with a receiver that is dead, or with none", async () => {
  const { kid } = await startWithQuirks(["all"]);
  await kid.control.products.update(ASP, { webhook: { url: null } });
  await kid.control.products.update(GAME, {
    webhook: { url: `http://127.0.0.1:${(await closedPort()).port}` },
  });
  await decide(kid, (await crossProductChallenge(kid)).challengeId);
  expect((await kid.control.deliveries.settle()).failures).toHaveLength(4);
  await kid.control.clock.advance(15);
  const outcomes = (await kid.control.deliveries.list()).map(
    ({ state, attempts }) => `${state} ${attempts.length}`,
  );
  expect(outcomes).toEqual(Array(4).fill(["captured 0", "failed 3"]).flat());
});

test("a replay and the test of a receiver are as ever", async () => {
  const { kid, game, taken } = await startWithQuirks([]);
  await kid.control.challenges.deny(await newChallenge(kid));
  const [first] = await taken();
  await kid.control.settings.update({ quirks: ["all"] });
  await kid.control.deliveries.replay(1);
  expect((await kid.control.products.testWebhook(GAME)).ok).toBe(true);
  expect(game.requests.map(({ body }) => body.data)).toEqual([first, first, { id: anyUuid }]);
});
