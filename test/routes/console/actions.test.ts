import { expect, test } from "vitest";
import { ASP, GAME, OTHER_GAME, ok } from "../../support/api.js";
import { matches } from "../../support/html.js";
import { crossProductChallenge, NOW, startMock } from "../../support/mock.js";
import { changingNothing } from "../../support/stored-rows.js";
import { makeHistory } from "./history.js";
import { visitorAt } from "./pages.js";

const linkNamed = ({ html }, words) => matches(html, new RegExp(`href="([^"]*)"[^>]*>${words}<`, "g"))[0];

test("a challenge is approved or denied from its list, once", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const [first, second] = [await crossProductChallenge(kid), await crossProductChallenge(kid)];
  await visitor.submit("/console/challenges", `${first.challengeId}/approve`);
  await visitor.submit("/console/challenges", `${second.challengeId}/deny`);
  expect((await kid.events()).map(([to, , data]) => [to, data.status, data.approverEmail])).toEqual([
    [ASP, "PASS", "parent@example.com"],
    [GAME, "PASS", "parent@example.com"],
    [ASP, "FAIL", undefined],
    [GAME, "FAIL", undefined],
  ]);
  const again = await changingNothing(kid, () =>
    visitor.post(`/console/challenges/${first.challengeId}/deny`),
  );
  expect([again.status, again.text]).toEqual([
    400,
    expect.stringContaining("cannot decide a completed challenge"),
  ]);
});

test("looking changes nothing: an expired parent's link is renewed only on request", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const { challengeId, url } = await crossProductChallenge(kid);
  const path = `/console/challenges/${challengeId}`;
  expect(linkNamed(await visitor.get("/console/challenges"), "Parent's link")).toBe(url);
  await kid.control.clock.advance(3_600);
  await changingNothing(kid, async () => {
    for (const each of ["/console/challenges", path, `${path}/link`]) {
      expect(linkNamed(await visitor.get(each), "Parent's link")).toBeUndefined();
    }
  });
  await visitor.submit(path, "/renew");
  const renewed = await ok(kid.as(GAME).get("/challenge/get", { challengeId }));
  expect(renewed.url).not.toBe(url);
  expect(linkNamed(await visitor.get(path), "Parent's link")).toBe(renewed.url);
});

test("the player's links open a verification and an age-assurance challenge", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const { open } = await makeHistory(kid);
  const { challenge } = await ok(kid.as(OTHER_GAME).post("/age-gate/check", { jurisdiction: "GB", age: 30 }));
  for (const path of [`/verifications/${open.id}`, `/challenges/${challenge.challengeId}`]) {
    const link = linkNamed(await visitor.get(`/console${path}`), "Player's link");
    expect((await fetch(kid.url + link)).status).toBe(200);
    expect((await visitor.get(`/console${path}`)).text).toContain("Status IN_PROGRESS");
  }
});

test("a verification is approved, denied or revoked, and its page shows the events", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const start = async () =>
    (
      await ok(
        kid
          .as(GAME)
          .post("/age-verification/perform-id-verification", { jurisdiction: "GB", criteria: { age: 18 } }),
      )
    ).id;
  const [good, bad, stale] = [await start(), await start(), await start()];
  await visitor.submit("/console/verifications", `${good}/approve`);
  await visitor.submit("/console/verifications", `${bad}/deny`);
  await visitor.submit(`/console/verifications/${good}`, "/revoke", { reason: "provider-reported-error" });
  expect((await kid.events()).map(([, type, data]) => [type, data.status ?? data.verifications])).toEqual([
    ["Verification.Result", "PASS"],
    ["Verification.Result", "FAIL"],
    ["Verification.Revoke", [{ id: good, reason: "provider-reported-error" }]],
  ]);
  const { html } = await visitor.get(`/console/verifications/${good}`);
  expect(matches(html, /<strong>(Verification\.\w+)/g)).toEqual([
    "Verification.Result",
    "Verification.Revoke",
  ]);

  await kid.control.clock.advance(15 * 24 * 3_600);
  expect((await visitor.get(`/console/verifications/${stale}`)).text).toContain("Status expired");
  expect((await visitor.post(`/console/verifications/${stale}/approve`)).status).toBe(404);
});

test.each([
  ["/revoke", ["Session.Delete", "Session.Delete"]],
  ["/delete-player", ["Session.Delete", "Session.Delete", "Account.Delete", "Account.Delete"]],
])("a session's permissions are shown and changed, and then %s ends it", async (ending, endEvents) => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const { sessionId } = await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);
  const path = `/console/sessions/${sessionId}`;
  await visitor.submit(path, "/permissions", { enabled: ["voice-chat"] });
  expect((await visitor.get("/console/sessions")).text).toContain(
    "digital-minor, US-CA multiplayer, voice-chat 12",
  );
  expect((await visitor.get(path)).text).toContain("text-chat-private off GUARDIAN voice-chat on GUARDIAN");

  await visitor.submit(path, ending);
  expect((await kid.events()).slice(2).map(([, type]) => type)).toEqual([
    "Session.ChangePermissions",
    "Session.ChangePermissions",
    ...endEvents,
  ]);
  expect((await visitor.get(path)).status).toBe(404);
});

test("the clock is advanced, set and released", async () => {
  const kid = await startMock();
  const change = (action, fields) => visitorAt(kid.url).submit("/console/clock", action, fields);
  expect((await change("/advance")).text).toContain("Seconds Advance seconds must be provided");
  await change("/advance", { advanceSeconds: "90" });
  expect(await kid.control.clock.get()).toEqual({ now: "2030-06-15T12:01:30.000Z", frozen: true });
  await change("/set", { now: "2040-01-01" });
  expect(await kid.control.clock.get()).toEqual({ now: "2040-01-01T00:00:00.000Z", frozen: true });
  await change("/freeze");
  expect((await kid.control.clock.get()).frozen).toBe(false);
});

test("faults are added, listed and deleted", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const submit = (action, fields) => visitor.submit("/console/faults", action, fields);
  await submit("/api", { delayMs: "5", productId: String(GAME) });
  await submit("/api", { status: "", drop: "true", times: "" });
  await submit("/webhook", { webhook: "delay", delayMs: "20" });
  expect(await kid.control.faults.list()).toEqual([
    { id: 1, path: "/api/v1/age-gate/check", status: 500, delayMs: 5, productId: GAME, times: 1 },
    { id: 2, path: "/api/v1/age-gate/check", drop: true },
    { id: 3, webhook: "delay", delayMs: 20, times: 1 },
  ]);
  expect((await visitor.get("/console/faults")).text).toContain("wait 5 ms, then answer 500 Star Racer 1");
  await submit("/2/delete");
  expect((await kid.control.faults.list()).map(({ id }) => id)).toEqual([1, 3]);
  await submit("/clear");
  expect(await kid.control.faults.list()).toEqual([]);
});

test("a reset brings back the empty state", async () => {
  const kid = await startMock();
  const visitor = visitorAt(kid.url);
  const empty = (await visitor.get("/")).text;
  await makeHistory(kid);
  await kid.control.clock.advance(60);
  expect((await visitor.submit("/console/reset", "/reset")).location).toBe("/?done=reset");
  expect((await visitor.get("/")).text).toBe(empty);
  expect([await kid.control.challenges.list(), (await kid.control.clock.get()).now]).toEqual([[], NOW]);
});
