import { ASP, apiAt, GAME, KEYS, ok, TEN_YEAR_OLD } from "../../support/api.js";
import { crossProductChallenge } from "../../support/mock.js";

/** Puts something on every page of the console, at a mock's or a sandbox's URL. `text` goes wherever text may. */
export async function makeHistory({ url, control }, text = "plain") {
  const game = apiAt(url, KEYS[GAME]);
  const verify = () =>
    ok(
      game.post("/age-verification/perform-id-verification", {
        jurisdiction: "US-CA",
        criteria: { age: 18 },
      }),
    );

  const approved = await crossProductChallenge({ url });
  const { challengeId } = approved;
  await ok(
    apiAt(url, KEYS[ASP], GAME).post("/challenge/send-email", { challengeId, email: "parent@example.com" }),
  );
  const { sessionId } = await control.challenges.approve(challengeId, {
    approverEmail: "parent@example.com",
  });
  await control.sessions.permissions(sessionId, { enabled: [] });
  const waiting = await crossProductChallenge({ url });
  await control.challenges.open(waiting.challengeId);

  const [passed, open] = [await verify(), await verify()];
  await control.verifications.complete(passed.id);
  await control.faults.create({ path: "/api/v1/session/delete", status: 503 });
  await control.faults.create({ path: "/api/v1/session/upgrade", drop: true, productId: GAME });

  await ok(game.post("/parental-consent/create-challenge", { scenarioId: text, jurisdiction: "US-CA" }));
  await game.get(`/${encodeURIComponent(text)}`, { [text]: text });
  await game.post("/age-gate/check", { jurisdiction: text });
  await ok(game.post("/age-gate/check", { ...TEN_YEAR_OLD, [text]: text }));
  return { approved, waiting, sessionId, passed, open };
}
