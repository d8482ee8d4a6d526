import { expect, test } from "vitest";
import { ASP, GAME, ok } from "../../support/api.js";
import { controlAt, held, invalid, refusal } from "../../support/control.js";
import { denyOne, startWithReceivers } from "../../support/deliveries.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";

const ids = async (list) => (await list).map(({ id }) => id);
const mail = (kid, challengeId, email) =>
  ok(kid.as(ASP, GAME).post("/challenge/send-email", { challengeId, email }));

test("deliveries are filtered and paged", async () => {
  const kid = await startMock();
  const { list } = kid.control.deliveries;
  const { challengeId } = await crossProductChallenge(kid);
  const { sessionId } = await kid.control.challenges.approve(challengeId);
  await kid.control.sessions.revoke(sessionId);
  await denyOne(kid);

  expect(await ids(list())).toEqual([1, 2, 3, 4, 5]);
  expect(await ids(list({ after: 1, limit: 2 }))).toEqual([2, 3]);
  expect(await ids(list({ productId: ASP }))).toEqual([1, 3]);
  expect(await ids(list({ eventType: "Session.Delete" }))).toEqual([3, 4]);
  expect(await ids(list({ subjectId: challengeId, productId: GAME, state: "captured" }))).toEqual([2]);
  expect(await controlAt(kid.url)("GET /deliveries?state=pending")).toEqual({
    status: 200,
    body: { deliveries: [] },
  });
});

test("mail is listed whole, filtered and paged", async () => {
  const kid = await startMock();
  const { list } = kid.control.emails;
  const [first, second] = [await crossProductChallenge(kid), await crossProductChallenge(kid)];
  await mail(kid, first.challengeId, "one+tag@example.com");
  await mail(kid, first.challengeId, "two@example.com");
  await mail(kid, second.challengeId, "two@example.com");

  const [email] = await list({ to: "one+tag@example.com" });
  expect(email).toEqual({
    id: 1,
    to: "one+tag@example.com",
    subject: expect.stringContaining("Star Racer"),
    text: expect.stringContaining(email.link),
    html: expect.stringContaining(email.link),
    link: expect.stringMatching(`^${kid.url}/authorize\\?token=eyJ`),
    productId: GAME,
    challengeId: first.challengeId,
  });
  expect(await ids(list({ to: "two@example.com" }))).toEqual([2, 3]);
  expect(await ids(list({ to: "Two@Example.COM", waitFor: 2 }))).toEqual([2, 3]);
  expect(await ids(list({ challengeId: first.challengeId }))).toEqual([1, 2]);
  expect(await ids(list({ after: 1, limit: 1 }))).toEqual([2]);
});

test("waitFor holds the answer until enough match, counting only those past `after`", async () => {
  const kid = await startMock();
  const { challengeId } = await crossProductChallenge(kid);
  await denyOne(kid);
  const deliveries = await held(
    kid.url,
    "/_mock/deliveries?productId=12345&after=1&waitFor=2&timeoutMs=60000",
  );
  const emails = await held(kid.url, "/_mock/emails?to=two@example.com&waitFor=1&timeoutMs=60000");
  await mail(kid, challengeId, "one@example.com");
  await mail(kid, challengeId, "two@example.com");
  await kid.control.challenges.open(challengeId);
  await kid.control.challenges.deny(challengeId);

  expect(await ids((await deliveries.answer).body.deliveries)).toEqual([3, 5]);
  expect(await ids((await emails.answer).body.emails)).toEqual([2]);
});

test("waitFor wakes when an attempt changes a state", async () => {
  const responses = [];
  const { kid, game } = await startWithReceivers((response) => responses.push(response));
  await denyOne(kid);
  await game.received(1);
  const { answer } = await held(kid.url, "/_mock/deliveries?state=delivered&waitFor=1&timeoutMs=300000");
  responses[0].end();
  expect(await ids((await answer).body.deliveries)).toEqual([1]);
});

test("waitFor gives 408 with the count that it reached", async () => {
  const kid = await startMock();
  const mock = controlAt(kid.url);
  await denyOne(kid);
  expect(await mock("GET /deliveries?waitFor=2&timeoutMs=20")).toEqual(
    refusal(408, "TIMEOUT", "waitFor: 1 of 2 deliveries matched after 20 ms"),
  );
  expect(await mock("GET /emails?waitFor=1&timeoutMs=0")).toEqual(
    refusal(408, "TIMEOUT", "waitFor: 0 of 1 emails matched after 0 ms"),
  );
});

test.each([
  ["a reset", (kid) => kid.control.reset()],
  ["a restore", async (kid) => kid.control.snapshot.restore(await kid.control.snapshot.save())],
  ["closing", (kid) => kid.close()],
])("%s ends a waiting call with an answer", async (_name, end) => {
  const kid = await startMock();
  const { answer } = await held(kid.url, "/_mock/emails?waitFor=1&timeoutMs=300000");
  await end(kid);
  expect(await answer).toEqual(
    refusal(408, "TIMEOUT", "waitFor: 0 of 1 emails matched when the mock was reset or stopped"),
  );
});

test.each([
  ["limit=0", "limit: must be at least 1"],
  ["limit=100001", "limit: must be at most 100000"],
  ["after=x", 'after: must be a number, not the string "x"'],
  ["timeoutMs=300001", "timeoutMs: must be at most 300000"],
  ["productId=1&productId=2", "productId: must be a number, not a list"],
  ["state=sent", 'state: must be one of pending, delivered, failed, captured, not the string "sent"'],
  ["waitfor=1", 'waitfor: unknown key; the nearest valid key is "waitFor"'],
])("?%s is refused", async (query, message) => {
  expect(await controlAt((await startMock()).url)(`GET /deliveries?${query}`)).toEqual(invalid(message));
});
