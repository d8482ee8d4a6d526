import { expect, test } from "vitest";
import { ASP, anyUuid, GAME, OTHER_GAME, ok } from "../../../support/api.js";
import { crossProductChallenge, startMock } from "../../../support/mock.js";
import { DAY_SECONDS, loadPage, startWidget, widgetStatus } from "../../../support/player.js";

const MANAGE = "/widget/generate-manage-session-permissions-url";

test("each method answers with its own fields, and takes what k-ID's explorer sends", async () => {
  const kid = await startMock();
  const url = expect.stringMatching(new RegExp(`^${kid.url}/widget\\?token=[\\w-]+\\.[\\w-]+\\.[\\w-]+$`));
  const extras = {
    subject: { id: "p1" },
    locale: "en",
    options: { skipSteps: false, redirectUrl: "myapp://done" },
  };
  const { sessionId } = await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);

  expect(await startWidget(kid, "age-gate", extras)).toEqual({ id: anyUuid, url });
  expect(await startWidget(kid, "direct-notices", { ...extras, sessionId })).toEqual({ id: anyUuid, url });
  const e2e = await startWidget(kid, "e2e", extras);
  expect(e2e).toEqual({ id: anyUuid, url, widgetId: e2e.id });
  expect(await ok(kid.as(GAME).post(MANAGE, { ...extras, sessionId, email: "parent@example.com" }))).toEqual({
    url,
  });
  expect(await kid.control.warnings.list()).toEqual([]);
});

test.each([
  ["age-gate", { jurisdiction: "XX" }, "INVALID_INPUT", "invalid jurisdiction"],
  ["age-gate", { kuid: "unknown" }, "NOT_FOUND", "kuid"],
  ["age-gate", { platformAgeSignal: { name: "pager" } }, "INVALID_INPUT", "Unknown platform name"],
  ["e2e", { age: 9, dateOfBirth: "2020" }, "INVALID_INPUT", "not both"],
  ["e2e", { dateOfBirth: "2031-01-01" }, "INVALID_INPUT", "future"],
  ["e2e", { flags: { skipPermissions: "yes" } }, "INVALID_INPUT", "flags.skipPermissions"],
  [
    "e2e",
    { age: 30, platformAgeSignal: { name: "xbox", category: "child" } },
    "AGE_CONFLICT",
    "platformAgeSignal",
  ],
  ["direct-notices", { sessionId: "unknown" }, "NOT_FOUND", "session"],
])("%s refuses %j", async (name, request, error, cause) => {
  const kid = await startMock();
  const { status, body } = await kid
    .as(OTHER_GAME)
    .post(`/widget/generate-${name}-url`, { jurisdiction: "US", ...request });
  expect([status, body]).toEqual([400, { error, errorMessage: expect.stringContaining(cause) }]);
});

test("the permissions widget needs an address and a guardian-managed session of the caller's", async () => {
  const kid = await startMock();
  const { sessionId } = await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);
  const adult = await ok(kid.as(GAME).post("/age-gate/check", { jurisdiction: "US", age: 30 }));
  const email = "parent@example.com";
  expect((await kid.as(GAME).post(MANAGE, { sessionId, email: "parent" })).body.error).toBe("INVALID_EMAIL");
  expect((await kid.as(ASP).post(MANAGE, { sessionId, email })).body.error).toBe("NOT_FOUND");
  expect((await kid.as(GAME).post(MANAGE, { sessionId: adult.session.sessionId, email })).body).toEqual({
    error: "INVALID_INPUT",
    errorMessage: expect.stringContaining("guardian-managed"),
  });
});

test("get-status knows only the caller's widgets", async () => {
  const kid = await startMock();
  const { id } = await startWidget(kid, "e2e");
  expect(await widgetStatus(kid, id)).toEqual({ status: "PENDING" });
  expect(await widgetStatus(kid, "unknown")).toEqual({ status: "NOT_FOUND" });
  for (const key of [ASP, "kgs_live_game"])
    expect(await widgetStatus(kid, id, key)).toEqual({ status: "NOT_FOUND" });
});

test("an unused widget expires after 14 days, and one in a challenge can still pass", async () => {
  const kid = await startMock();
  const unused = await startWidget(kid, "e2e");
  const waiting = await startWidget(kid, "e2e", { age: 9 });
  await loadPage(waiting.url);
  await kid.control.clock.advance(14 * DAY_SECONDS);
  expect(await widgetStatus(kid, unused.id)).toEqual({ status: "EXPIRED" });
  expect(await widgetStatus(kid, waiting.id)).toEqual({ status: "IN_CHALLENGE" });
  const [challenge] = await kid.control.challenges.list();
  const { sessionId } = await kid.control.challenges.approve(challenge.id);
  expect(await widgetStatus(kid, waiting.id)).toEqual({ status: "PASS", sessionId });
});
