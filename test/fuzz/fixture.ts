import { startKidMock } from "../../src/index.js";
import { ASP, apiAt, BUNDLE_GAME, GAME, KEYS, ok, TEN_YEAR_OLD } from "../support/api.js";
import { deviceAt } from "../support/device.js";
import { NOW } from "../support/mock.js";

const PREFERENCES = [
  { name: "daily-hours", type: "numerical", min: 1, max: 8, default: 2 },
  { name: "chat-with", type: "selection", options: ["friends", "anyone"] },
];
const PARENT = "parent@example.com";
const LOOT_BOXES = "loot-boxes-paid-gameplay-impacting";

async function populate({ url, control }) {
  const game = apiAt(url, KEYS[GAME]);
  const post = (path, body) => ok(game.post(path, body));
  const check = (player) => ok(apiAt(url, KEYS[ASP], GAME).post("/age-gate/check", player));
  const verify = (method, more = {}) =>
    post(`/age-verification/${method}`, { jurisdiction: "US-CA", criteria: { age: 18 }, ...more });
  const upgrade = async (sessionId, name) =>
    (await post("/session/upgrade", { sessionId, requestedPermissions: [{ name }] })).challenge;
  const approved = async () => {
    const { challengeId } = (await check(TEN_YEAR_OLD)).challenge;
    return control.challenges.approve(challengeId, { approverEmail: PARENT, permissions: [] });
  };
  await control.products.update(GAME, { preferences: PREFERENCES, automaticAgeAssurance: ["GB"] });

  const child = await approved();
  const sibling = await approved();
  const { session: adult } = await check({ jurisdiction: "BR", age: 30 });
  const bulk = { jurisdiction: "US-CA", requestedProductIds: [GAME, BUNDLE_GAME], kuid: sibling.kuid };
  const challenges = {
    consent: (await check(TEN_YEAR_OLD)).challenge,
    upgrade: await upgrade(child.sessionId, "voice-chat"),
    bulk: (await post("/challenge/create-bulk", bulk)).challenge,
    move: (
      await post("/session/update-jurisdiction", {
        sessionId: (await check({ jurisdiction: "US-CA", age: 14 })).session.sessionId,
        jurisdiction: "DE",
      })
    ).challenge,
    gateAssurance: (await check({ jurisdiction: "GB", age: 30 })).challenge,
    upgradeAssurance: await upgrade(adult.sessionId, LOOT_BOXES),
  };
  const device = await deviceAt(url);
  const youth = await ok(device.post("/age-gate/check", { age: 15 }));
  const invitation = { sessionId: youth.session.sessionId, parentEmail: PARENT };
  const invited = (await ok(device.post("/challenge/invite-parent", invitation))).challenge;
  challenges.invitation = await ok(game.get("/challenge/get", { challengeId: invited.challengeId }));
  const custom = await post("/parental-consent/create-challenge", {
    scenarioId: "cup",
    jurisdiction: "US-CA",
  });
  await post("/challenge/send-email", { challengeId: challenges.consent.challengeId, email: PARENT });

  const passed = await verify("perform-id-verification", { subject: { email: PARENT } });
  await control.verifications.complete(passed.id);
  const verifications = {
    anyMethod: await verify("perform-access-age-verification", { options: { redirectUrl: "myapp://done" } }),
    knownEmail: await verify("perform-id-verification", { subject: { email: PARENT } }),
    inference: await verify("perform-inference"),
  };

  const place = { jurisdiction: "US-CA" };
  const widgets = {
    gateWidget: await post("/widget/generate-age-gate-url", place),
    e2eWidget: await post("/widget/generate-e2e-url", place),
    e2eAssuranceWidget: await post("/widget/generate-e2e-url", { jurisdiction: "GB", age: 30 }),
    noticesWidget: await post("/widget/generate-direct-notices-url", {
      ...place,
      sessionId: adult.sessionId,
    }),
    permissionsWidget: await post("/widget/generate-manage-session-permissions-url", {
      sessionId: child.sessionId,
      email: PARENT,
    }),
  };

  const links = Object.entries({
    ...challenges,
    ...verifications,
    ...widgets,
    custom: { url: custom.longUrl },
    mailed: { url: (await control.emails.list())[0].link },
    short: { url: verifications.anyMethod.shortUrl },
    poll: { url: widgets.e2eWidget.url.replace("?", "/progress?") },
    code: { url: `${url}/authorize` },
    family: { url: `${url}/family` },
  });
  return {
    paths: Object.fromEntries(links.map(([name, link]) => [name, link.url.slice(url.length)])),
    ids: {
      challengeId: [
        ...Object.values(challenges).map(({ challengeId }) => challengeId),
        custom.challengeId,
        child.id,
      ],
      sessionId: [child.sessionId, sibling.sessionId, adult.sessionId],
      adultSessionId: [adult.sessionId],
      passedChallengeId: [child.id],
      claimToken: [youth.claimToken],
      kuid: [child.kuid, sibling.kuid],
      verificationId: [...Object.values(verifications).map(({ id }) => id), passed.id],
      passedVerificationId: [passed.id],
      widgetId: [widgets.e2eWidget.id, widgets.gateWidget.id, widgets.noticesWidget.id],
      refreshToken: [(await post("/auth/issue-token", { clientId: "device" })).refreshToken],
      otp: [challenges.consent.oneTimePassword, challenges.upgrade.oneTimePassword],
    },
  };
}

/**
 * A snapshot with a record of every kind, their ids, and the paths of the pages that they hand out. It holds
 * no webhook URL, so a damaged copy cannot hold another one.
 */
export async function buildFixture() {
  const kid = await startKidMock({ now: NOW, randomSeed: 1 });
  try {
    const known = await populate(kid);
    return { ...known, snapshot: Buffer.from(await kid.control.snapshot.save()) };
  } finally {
    await kid.close();
  }
}
