import { expect, test } from "vitest";
import { ASP, GAME } from "../../support/api.js";
import { matches, textOf } from "../../support/html.js";
import { crossProductChallenge, NOW, startMock } from "../../support/mock.js";
import { startReceiver } from "../../support/receiver.js";
import { visitorAt } from "./pages.js";

async function storyOf(kid, id) {
  const { html } = await visitorAt(kid.url).get(`/console/challenges/${id}`);
  return [...html.matchAll(/<div class="step-line[^>]*>(.*?)<\/div>/g)].map(([, line]) =>
    textOf(line).replace(/ (\d{4}-\d\d-\d\d )?\d\d:\d\d:\d\d$/, ""),
  );
}

const PAIR = "a webhook pair; the halves differ in the marked field";

test.each([
  ["frozen", NOW],
  ["running", undefined],
])("a challenge's story is in order while the clock is %s", async (_name, now) => {
  const kid = await startMock({ now });
  const { challengeId } = await crossProductChallenge(kid);
  await crossProductChallenge(kid);
  const poll = () => kid.as(GAME).get("/challenge/get-status", { challengeId });
  const mail = (email) => kid.as(ASP, GAME).post("/challenge/send-email", { challengeId, email });
  await mail("first@example.com");
  for (let times = 0; times < 3; times += 1) await poll();
  await mail("second@example.com");
  await kid.control.challenges.open(challengeId);
  await poll();
  const decision = { challengeId, status: "PASS", age: 10, jurisdiction: "US-CA" };
  await kid.as(ASP).post("/test/set-challenge-status", decision);
  await poll();
  await mail("late@example.com");

  expect(await storyOf(kid, challengeId)).toEqual([
    "POST /age-gate/check Example Account for Star Racer 200 CHALLENGE",
    "POST /challenge/send-email Example Account for Star Racer 200",
    expect.stringMatching(/^Mail to first@example.com: .*Star Racer$/),
    "GET /challenge/get-status Star Racer 200 PENDING 3 times",
    "POST /challenge/send-email Example Account for Star Racer 200",
    expect.stringMatching(/^Mail to second@example.com/),
    `Challenge.StateChange IN_PROGRESS ${PAIR}`,
    "GET /challenge/get-status Star Racer 200 IN_PROGRESS",
    "POST /test/set-challenge-status Example Account 200",
    `Challenge.StateChange PASS ${PAIR}`,
    "GET /challenge/get-status Star Racer 200 PASS",
    "POST /challenge/send-email Example Account for Star Racer 400 INVALID_INPUT",
  ]);
});

test("a wait follows its event, and a restored story goes on in order while the clock stands still", async () => {
  const kid = await startMock();
  const { challengeId } = await crossProductChallenge(kid);
  await kid.control.challenges.open(challengeId);
  await kid.as(GAME).post("/challenge/send-email", { challengeId, email: "first@example.com" });
  const snapshot = await kid.control.snapshot.save();
  const other = await startMock();
  await crossProductChallenge(other);
  await other.control.snapshot.restore(snapshot);
  const waiting = other.as(GAME).get("/challenge/await", { challengeId, timeout: 60 });
  await storyOf(other, challengeId);
  await other.control.challenges.deny(challengeId);
  await waiting;
  expect(await storyOf(other, challengeId)).toEqual([
    "The challenge was created.",
    `Challenge.StateChange IN_PROGRESS ${PAIR}`,
    expect.stringMatching(/^Mail to first@example.com/),
    `Challenge.StateChange FAIL ${PAIR}`,
    "GET /challenge/await Star Racer 200 FAIL",
  ]);
});

test("a game's own challenge has single webhooks with nothing marked, and outlives the journal", async () => {
  const kid = await startMock();
  const { body } = await kid.as(GAME).post("/age-gate/check", { jurisdiction: "US-CA", age: 10 });
  const { challengeId } = body.challenge;
  await kid.control.challenges.deny(challengeId);
  await kid.control.snapshot.restore(await kid.control.snapshot.save());
  expect(await storyOf(kid, challengeId)).toEqual([
    "The challenge was created.",
    "Challenge.StateChange FAIL a webhook",
  ]);
  expect((await visitorAt(kid.url).get(`/console/challenges/${challengeId}`)).html).not.toContain("<mark>");
});

test("a long story says how many calls it leaves out", async () => {
  const kid = await startMock();
  const { challengeId } = await crossProductChallenge(kid);
  for (let times = 0; times < 60; times += 1)
    await kid.as(GAME).post("/challenge/generate-otp", { challengeId });
  const story = await storyOf(kid, challengeId);
  expect([story.length, story[1], story.at(-1)]).toEqual([
    53,
    "10 more calls are only in the activity .",
    "Waiting for the parent.",
  ]);
});

test("each attempt shows with its cause, and a captured half can be replayed once there is a URL", async () => {
  const failing = await startReceiver({ respond: (response) => response.writeHead(500).end() });
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  await kid.control.products.update(ASP, { webhook: { url: failing.url } });
  const { challengeId } = await crossProductChallenge(kid);
  const path = `/console/challenges/${challengeId}`;
  await kid.control.challenges.deny(challengeId);
  await kid.control.clock.advance(15);

  const { html, text } = await visitor.get(path);
  expect(text.match(/Attempt \d 500 at [\d:]+/g)).toEqual([
    "Attempt 1 500 at 12:00:00",
    "Attempt 2 500 at 12:00:05",
    "Attempt 3 500 at 12:00:15",
  ]);
  expect(text.match(/The receiver answered 500\./g)).toHaveLength(3);
  expect(matches(html, /aria-label="(Replay[^"]*)"/g)).toEqual(["Replay delivery 1"]);
  expect(text).toContain("with no headers or attempts. To get them, set a URL, then replay it.");
  expect((await visitor.post("/console/webhooks/2/replay")).text).toContain("has no webhook URL");

  const game = await startReceiver();
  await kid.control.products.update(GAME, { webhook: { url: game.url } });
  expect((await visitor.get(path)).text).toContain("To get them, replay it to the present URL.");
  expect((await visitor.submit(path, "/webhooks/2/replay")).location).toBe(`${path}#delivery-2`);
  expect(game.requests.map(({ body }) => body.data.initiatedByProductId)).toEqual([ASP]);
});
