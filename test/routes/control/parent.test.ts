import { expect, test } from "vitest";
import { ASP, anyUuid, BUNDLE_GAME, GAME, OTHER_GAME, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { controlAt, invalid, refusal, unknown } from "../../support/control.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";

const enabledOf = ({ permissions }) => permissions.filter(({ enabled }) => enabled).map(({ name }) => name);
const pairOf = (eventType, data) => [
  [ASP, eventType, { ...data, productId: GAME, onBehalfOfProductId: GAME }],
  [GAME, eventType, { ...data, productId: GAME, initiatedByProductId: ASP }],
];

async function approved(kid, approval = undefined, target = GAME) {
  return kid.control.challenges.approve((await crossProductChallenge(kid, target)).challengeId, approval);
}

test("open, approve and deny answer with the challenge as it then stands", async () => {
  const kid = await startMock();
  const { challenges } = kid.control;
  const { challengeId: id } = await crossProductChallenge(kid);
  const pending = {
    id,
    productId: GAME,
    mode: "test",
    initiatedByProductId: ASP,
    type: "CHALLENGE_PARENTAL_CONSENT",
    status: "PENDING",
    jurisdiction: "US-CA",
    dateOfBirth: "2020-06-15",
  };
  expect(await challenges.get(id)).toEqual(pending);
  expect(await challenges.open(id)).toEqual({ ...pending, status: "IN_PROGRESS" });
  const approval = { approverEmail: "parent@example.com", dateOfBirth: "2019-01-02" };
  expect(await challenges.approve(id, approval)).toEqual({
    ...pending,
    ...approval,
    status: "PASS",
    sessionId: anyUuid,
    kuid: anyUuid,
  });

  const { challengeId: other } = await crossProductChallenge(kid);
  expect(await challenges.deny(other)).toEqual({ ...pending, id: other, status: "FAIL" });
});

test.each([
  [
    undefined,
    [
      "multiplayer",
      "text-chat-private",
      "voice-chat",
      "in-game-purchases",
      "loot-boxes-paid-gameplay-impacting",
    ],
  ],
  [["voice-chat"], ["multiplayer", "voice-chat"]],
  [[], ["multiplayer"]],
])("approving with permissions %j grants %j", async (permissions, enabled) => {
  const kid = await startMock();
  const { sessionId } = await approved(kid, { permissions });
  const session = await ok(kid.as(GAME).get("/session/get", { sessionId }));
  expect(enabledOf(session)).toEqual(enabled);
  expect(await kid.control.sessions.get(sessionId)).toEqual({
    id: sessionId,
    productId: GAME,
    mode: "test",
    initiatedByProductId: ASP,
    ...session,
  });
});

test("productIds keeps bundled products, and preferences become allowances", async () => {
  const kid = await startMock();
  await kid.control.products.update(BUNDLE_GAME, { bundledProductIds: [GAME] });
  const { sessionId } = await approved(
    kid,
    { productIds: [], preferences: { "daily-hours": 5 } },
    BUNDLE_GAME,
  );
  expect((await kid.control.sessions.list()).map(({ productId }) => productId).sort()).toEqual([
    BUNDLE_GAME,
    ASP,
  ]);
  expect((await kid.control.sessions.get(sessionId)).allowances).toEqual([
    { name: "daily-hours", type: "numerical", numericalValue: 5 },
  ]);
});

test("a parent's later actions each send their pairs", async () => {
  const kid = await startMock();
  const first = await approved(kid);
  const second = await approved(kid);
  const changed = await kid.control.sessions.permissions(first.sessionId, { enabled: ["voice-chat"] });
  expect(enabledOf(changed)).toEqual(["multiplayer", "voice-chat"]);
  await kid.control.sessions.revoke(first.sessionId);
  await kid.control.players.delete(second.kuid);

  expect(await kid.events({ after: 4 })).toEqual([
    ...pairOf("Session.ChangePermissions", { id: first.sessionId }),
    ...pairOf("Session.Delete", { id: first.sessionId }),
    ...pairOf("Session.Delete", { id: second.sessionId }),
    ...pairOf("Account.Delete", { kuid: second.kuid }),
  ]);
  expect(await kid.events({ subjectId: second.kuid })).toEqual(
    pairOf("Account.Delete", { kuid: second.kuid }),
  );
  expect(await kid.control.sessions.list()).toEqual([]);
});

test("challenges and sessions are listed oldest first, filtered and paged", async () => {
  const kid = await startMock();
  const { challenges, sessions } = kid.control;
  const passed = [await approved(kid), await approved(kid), await approved(kid)];
  const { challenge } = await ok(kid.as(OTHER_GAME).post("/age-gate/check", TEN_YEAR_OLD));
  const open = await challenges.get(challenge.challengeId);

  expect(await challenges.list()).toEqual([...passed, open]);
  expect(await challenges.list({ after: passed[0].id, limit: 2 })).toEqual(passed.slice(1));
  expect(await challenges.list({ status: "PENDING" })).toEqual([open]);
  expect(await challenges.list({ productId: GAME })).toEqual(passed);
  expect(await sessions.list({ after: passed[0].sessionId, limit: 1 })).toEqual([
    await sessions.get(passed[1].sessionId),
  ]);
  expect(await sessions.list({ productId: OTHER_GAME })).toEqual([]);
});

test("a refused action names its cause, and stores and sends nothing", async () => {
  const kid = await startMock();
  const mock = controlAt(kid.url);
  const done = await approved(kid);
  const { challengeId } = await crossProductChallenge(kid);
  const state = () => Promise.all([kid.control.challenges.list(), kid.control.sessions.list(), kid.events()]);
  const before = await state();
  const approve = `POST /challenges/${challengeId}/approve`;
  for (const [route, body, answer] of [
    ...["open", "approve", "deny"].flatMap((action) => [
      [`POST /challenges/nope/${action}`, undefined, unknown('There is no challenge "nope"')],
      [
        `POST /challenges/${done.id}/${action}`,
        undefined,
        invalid(expect.stringContaining("completed challenge")),
      ],
    ]),
    [approve, { permission: [] }, invalid('permission: unknown key; the nearest valid key is "permissions"')],
    [approve, { permissions: ["flying"] }, invalid(expect.stringMatching(/^permissions: .*"flying"/))],
    [approve, { productIds: [OTHER_GAME] }, invalid(expect.stringMatching(/^productIds: .*54321/))],
    [approve, { preferences: { bedtime: 9 } }, invalid(expect.stringContaining("bedtime"))],
    [
      approve,
      { approverEmail: "parent" },
      refusal(400, "INVALID_EMAIL", 'approverEmail: "parent" is not an email address'),
    ],
    [
      `POST /challenges/${challengeId}/deny`,
      { reason: "none" },
      invalid('reason: unknown key; the nearest valid key is "open"'),
    ],
    [`POST /sessions/${done.sessionId}/permissions`, {}, invalid("enabled must be provided")],
    ["POST /sessions/nope/revoke", undefined, unknown('There is no session "nope"')],
    ["POST /players/nope/delete", undefined, unknown('There is no player "nope"')],
    ["GET /challenges?after=nope", undefined, unknown('There is no challenge "nope"')],
  ]) {
    expect(await mock(route, body), route).toEqual(answer);
  }
  expect(await state()).toEqual(before);
});
