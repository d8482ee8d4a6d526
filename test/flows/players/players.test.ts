import { join } from "node:path";
import { expect, test } from "vitest";
import { connectKidMock } from "../../../src/index.js";
import { visitorAt } from "../../routes/console/pages.js";
import { ASP, BUNDLE_GAME, GAME, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { spawnCli, temporaryFolder } from "../../support/cli.js";
import { controlAt, invalid } from "../../support/control.js";
import { crossProductChallenge, NOW, startMock } from "../../support/mock.js";
import { seedFile, seedOf } from "../../support/seed-files.js";
import { changingNothing } from "../../support/stored-rows.js";

const KUID = "7a1f2c3d-4e5f-4789-abcd-ef0123456789";
const SESSION_ID = "b6d1a7c2-8f34-4c83-bf0b-3a6d4a2f9d31";
const approverEmail = "parent@example.com";

const PRODUCTS = [
  { id: 9, accountSystem: true, permissions: ["chat", { name: "profile", essential: true }] },
  {
    id: 1,
    apiKeys: ["one"],
    minimumAge: 8,
    permissions: ["chat", "shop", { name: "forums", minimumAge: 12, thresholdAge: 16 }],
  },
  { id: 2, essentialProductId: 9, permissions: ["profile", "shop", { name: "chat", essential: true }] },
  { id: 3, automaticAgeAssurance: ["US-CA"], permissions: ["loot-boxes-paid-gameplay-impacting"] },
];
const child = (changes = {}, session = {}) => ({
  ...TEN_YEAR_OLD,
  sessions: [{ productId: 1, ...session }],
  ...changes,
});
const seedWith = (...players) => ({ ...seedOf(...PRODUCTS), players });
const withoutIds = ({ id: _id, sessionId: _sessionId, kuid: _kuid, etag: _etag, ...session }) => session;
const enabledIn = ({ permissions }) => permissions.filter(({ enabled }) => enabled).map(({ name }) => name);

test.each([
  [GAME, undefined],
  [GAME, ["voice-chat"]],
  [BUNDLE_GAME, undefined],
  [BUNDLE_GAME, []],
])(
  "a player of %i with the permissions %j is what an approval makes, without its events",
  async (productId, permissions) => {
    const kid = await startMock();
    const { challengeId } = await crossProductChallenge(kid, productId);
    await kid.control.challenges.approve(challengeId, { approverEmail, permissions });
    const approved = await kid.control.sessions.list();
    await kid.control.reset();

    const { status, body } = await controlAt(kid.url)("POST /players", {
      ...TEN_YEAR_OLD,
      approverEmail,
      sessions: [{ productId, initiatorId: ASP, permissions }],
    });
    expect([status, body]).toEqual([
      201,
      { kuid: expect.any(String), sessions: await kid.control.sessions.list() },
    ]);
    expect(body.sessions.map(withoutIds)).toEqual(approved.map(withoutIds));
    expect([await kid.events(), await kid.control.challenges.list()]).toEqual([[], []]);

    const { id } = body.sessions[0];
    await kid.control.sessions.revoke(id);
    expect(await kid.events()).toEqual([
      [ASP, "Session.Delete", { id, productId, onBehalfOfProductId: productId }],
      [productId, "Session.Delete", { id, productId, initiatedByProductId: ASP }],
    ]);
  },
);

test("a product and its essential product impose their essential permissions on each other, and on no other", async () => {
  const { control } = await startMock({ seed: seedWith() });
  const { sessions } = await control.players.create(
    child({ sessions: [9, 2, 1].map((productId) => ({ productId, permissions: [] })) }),
  );
  expect(sessions.map(enabledIn)).toEqual([["chat", "profile"], ["profile", "chat"], []]);
});

test("a teenager has consent too, and so needs none after a move", async () => {
  const kid = await startMock({ seed: seedWith() });
  const { sessions } = await kid.control.players.create(child({ age: 14 }, { permissions: ["forums"] }));
  expect(enabledIn(sessions[0])).toEqual(["chat", "shop", "forums"]);
  const moved = await ok(
    kid.as("one").post("/session/update-jurisdiction", { sessionId: sessions[0].id, jurisdiction: "DE" }),
  );
  expect([moved.challenge, moved.session.jurisdiction]).toEqual([undefined, "DE"]);
});

test.each([14, 30])("a player aged %i is what an approved bulk request makes", async (age) => {
  const kid = await startMock({ seed: seedWith() });
  const request = { jurisdiction: "US-CA", age, requestedProductIds: [2, 3] };
  const { challenge } = await ok(kid.as("one").post("/challenge/create-bulk", request));
  await kid.control.challenges.approve(challenge.challengeId, { approverEmail });
  const approved = await kid.control.sessions.list();

  const sessions = [1, 2, 3].map((productId) => ({ productId }));
  const made = await kid.control.players.create(child({ age, approverEmail, sessions }));
  expect(made.sessions.map(({ productId }) => productId)).toEqual([1, 2, 3, 9]);
  expect(made.sessions.map(withoutIds)).toEqual(approved.map(withoutIds));
});

test("a seed with a fixed birth date still loads when the child has grown up", async () => {
  const seed = seedWith(child({ age: undefined, dateOfBirth: "2016-01-01", kuid: KUID }));
  const kid = await startMock({ seed, now: "2050-01-01T00:00:00Z" });
  const session = await ok(kid.as("one").get("/session/get", { kuid: KUID }));
  expect([session.dateOfBirth, session.ageStatus]).toEqual(["2016-01-01", "LEGAL_ADULT"]);
});

test("a player is seen only in its mode", async () => {
  const kid = await startMock();
  const { kuid } = await kid.control.players.create(child({ mode: "live" }, { productId: GAME }));
  expect((await kid.as("kgs_live_game").get("/session/get", { kuid })).status).toBe(200);
  expect((await kid.as(GAME).get("/session/get", { kuid })).status).toBe(400);
});

test("a player that the rules would not allow is refused with its field and cause", async () => {
  const kid = await startMock({ seed: seedWith(child({ kuid: KUID }, { sessionId: SESSION_ID })) });
  for (const [player, message] of [
    [child({ age: undefined }), "either age or dateOfBirth must be provided"],
    [child({ dateOfBirth: "2020" }), "dateOfBirth: Provide either dateOfBirth or age, not both"],
    [child({ age: undefined, dateOfBirth: "2031" }), 'dateOfBirth: "2031" is in the future'],
    [
      child({ age: 7 }),
      "sessions[0].productId: age 7 is below the minimum age of product 1 in US-CA, which is 8",
    ],
    [child({ approverEmail: "parent" }), "approverEmail: must be an email address"],
    [child({ sessions: [] }), "sessions: must not be empty"],
    [
      child({ sessions: [{ productId: 1 }, { productId: 1 }] }),
      "sessions[1].productId: a player has only one session in product 1",
    ],
    [child({}, { productId: 7 }), "sessions[0].productId: there is no product 7"],
    [child({}, { initiatorId: 7 }), "sessions[0].initiatorId: there is no product 7"],
    [child({}, { initiatorId: 2 }), /^sessions\[0\].initiatorId: .* product 2 is not one\)$/],
    [child({}, { productId: 9, initiatorId: 9 }), /^sessions\[0\].initiatorId: .* cannot be a target\)$/],
    [
      child({}, { permissions: ["chat", "cht"] }),
      'sessions[0].permissions[1]: product 1 has no permission "cht"',
    ],
    [
      child({}, { permissions: ["forums"] }),
      'sessions[0].permissions[0]: "forums" is prohibited at age 10 in this jurisdiction',
    ],
    [
      child({ age: 18, jurisdiction: "BR" }, { productId: 3, permissions: PRODUCTS[3].permissions }),
      /needs a verified age/,
    ],
    [child({ kuid: "child-1" }), "kuid: must be a UUID, as k-ID's ids are"],
    [child({ kuid: KUID }), `kuid: the id ${KUID} is taken`],
    [child({}, { sessionId: SESSION_ID }), `sessions[0].sessionId: the id ${SESSION_ID} is taken`],
    [
      child({ kuid: KUID.replace("7", "8") }, { sessionId: KUID.replace("7", "8") }),
      /^sessions\[0\].sessionId: .* is taken$/,
    ],
  ]) {
    expect(await changingNothing(kid, () => controlAt(kid.url)("POST /players", player))).toEqual(
      invalid(message instanceof RegExp ? expect.stringMatching(message) : message),
    );
  }
});

test("`validate` refuses a player with its line, at the time that it is given", async () => {
  const file =
    seedFile(`organizations: [{ id: 1, name: Studio, products: [{ id: 1, name: Game, minimumAge: 8 }] }]
players:
  - { kuid: ${KUID}, age: 10, jurisdiction: GB, sessions: [{ productId: 1 }] }
  - kuid: ${KUID}
    dateOfBirth: 2025-01-01
    jurisdiction: GB
    sessions:
      - productId: 1
`);
  expect(await spawnCli(["validate", file, "--now", NOW]).ended).toMatchObject({
    code: 1,
    stderr: `kid-mock: ${file}:4: players[1].kuid: duplicate id ${KUID}
${file}:8: players[1].sessions[0].productId: age 5 is below the minimum age of product 1 in GB, which is 8\n`,
  });
});

test("seeded players come back after a reset and in each sandbox, and show in the console", async () => {
  const kid = await startMock({
    seed: seedWith(child({ kuid: KUID }, { sessionId: SESSION_ID }), child({}, { productId: 2 })),
  });
  const seeded = await kid.control.sessions.list();
  expect(seeded.map(({ productId }) => productId)).toEqual([1, 2, 9]);
  expect(await ok(kid.as("one").get("/session/get", { kuid: KUID }))).toMatchObject({
    sessionId: SESSION_ID,
  });
  expect((await visitorAt(kid.url).get("/console/sessions")).text.match(/ready-made/g)).toHaveLength(3);
  expect((await visitorAt(kid.url).get(`/console/sessions/${SESSION_ID}`)).text).toContain(KUID);

  await kid.control.players.delete(KUID);
  const sandbox = connectKidMock((await kid.control.sandboxes.create()).url);
  await kid.control.reset();
  for (const control of [kid.control, sandbox]) {
    const sessions = await control.sessions.list();
    expect([sessions[0], sessions.map(withoutIds)]).toEqual([seeded[0], seeded.map(withoutIds)]);
  }

  await kid.control.products.delete(1);
  const later = connectKidMock((await kid.control.sandboxes.create()).url);
  expect((await later.sessions.list()).map(({ productId }) => productId)).toEqual([2, 9]);
  await expect(kid.control.sandboxes.create({ seed: seedWith(child({ age: 7 })) })).rejects.toThrow(
    "players[0].sessions[0].productId: age 7",
  );
});

test("a restart makes only the players that are new, and a reset makes them all", async () => {
  const db = join(temporaryFolder(), "kid.db");
  const first = await startMock({ db, seed: seedWith(child({ kuid: KUID }), child(), child()) });
  const [, changed, twin] = await first.control.sessions.list();
  await first.control.players.delete(KUID);
  await first.control.clock.advance(1);
  const kept = [await first.control.sessions.permissions(changed.id, { enabled: [] }), twin];
  await first.close();

  const seed = seedWith(
    child({ age: 11 }),
    child({}, { permissions: ["shop"] }),
    child({ kuid: KUID }),
    child(),
  );
  const second = await startMock({ db, seed });
  expect(await second.control.sessions.list()).toEqual([
    ...kept,
    expect.objectContaining({ dateOfBirth: "2019-06-15" }),
  ]);
  await second.control.reset();
  expect(await second.control.sessions.list()).toHaveLength(4);
});

test("an id that was copied from a run with the same random seed is not drawn again", async () => {
  const { control } = await startMock({ randomSeed: 1, seed: seedWith(child()) });
  const [{ id }] = await control.sessions.list();
  const again = await startMock({ randomSeed: 1, seed: seedWith(child(), child({}, { sessionId: id })) });
  expect((await again.control.sessions.list()).map((each) => each.id === id)).toEqual([false, true]);
});
