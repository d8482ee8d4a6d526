import { expect, test } from "vitest";
import { ASP, GAME, KEYS, ok } from "../../../support/api.js";
import { newChallenge } from "../../../support/consent-bodies.js";
import { startMock } from "../../../support/mock.js";
import { expectRefusal } from "../../../support/stored-rows.js";

const DAY = 24 * 3600;
const anyJwt = expect.stringMatching(/^[\w-]+\.[\w-]+\.[\w-]+$/);
const PAIR = { accessToken: anyJwt, refreshToken: anyJwt };

const issue = (kid, key = GAME) => ok(kid.as(key).post("/auth/issue-token", { clientId: "device-1" }));
const refresh = (kid, bearer, refreshToken) => kid.as(bearer).post("/auth/refresh-token", { refreshToken });
const use = (kid, bearer) => kid.as(bearer).get("/age-gate/get-requirements", { jurisdiction: "US" });
const expectUnauthorized = (kid, call) => expectRefusal(kid, call, 401, "UNAUTHORIZED", "Unauthorized");

test("an access token stands for its key: the product, the mode and the right to act for a target", async () => {
  const kid = await startMock();
  const tokens = await issue(kid, "kgs_live_account");
  expect(tokens).toEqual(PAIR);
  expect(Buffer.from(tokens.accessToken.split(".")[1], "base64url").toString()).not.toContain("kgs_");
  const { challengeId } = await newChallenge(kid.as(tokens.accessToken, GAME));
  expect(await kid.control.challenges.get(challengeId)).toMatchObject({
    productId: GAME,
    mode: "live",
    initiatedByProductId: ASP,
  });
});

test("an access token lasts a day, and a refresh token 30", async () => {
  const kid = await startMock();
  const { accessToken, refreshToken } = await issue(kid);
  await kid.control.clock.advance(DAY - 1);
  await ok(use(kid, accessToken));
  await kid.control.clock.advance(1);
  await expectUnauthorized(kid, () => use(kid, accessToken));

  await kid.control.clock.advance(29 * DAY - 1);
  const renewed = await ok(refresh(kid, GAME, refreshToken));
  expect(renewed).toEqual(PAIR);
  await ok(use(kid, renewed.accessToken));
  await kid.control.clock.advance(1);
  await expectUnauthorized(kid, () => refresh(kid, GAME, refreshToken));
});

test("a refresh gives a new pair, also on a frozen clock and with the access token as the bearer", async () => {
  const kid = await startMock();
  const first = await issue(kid);
  const second = await ok(refresh(kid, first.accessToken, first.refreshToken));
  expect(new Set([...Object.values(first), ...Object.values(second)]).size).toBe(4);
});

test("a token of the wrong kind, product or mode is refused", async () => {
  const kid = await startMock();
  const { accessToken, refreshToken } = await issue(kid);
  await expectUnauthorized(kid, () => use(kid, refreshToken));
  await expectUnauthorized(kid, () => use(kid, accessToken.slice(0, -2)));
  await expectUnauthorized(kid, () => refresh(kid, GAME, accessToken));
  await expectUnauthorized(kid, () => refresh(kid, GAME, "nonsense"));
  await expectUnauthorized(kid, () => refresh(kid, ASP, refreshToken));
  await expectUnauthorized(kid, () => refresh(kid, "kgs_live_game", refreshToken));
});

test("tokens die with their key", async () => {
  const kid = await startMock();
  const { accessToken, refreshToken } = await issue(kid);
  const { key } = await kid.control.products.keys.create(GAME);
  await kid.control.products.keys.delete(GAME, KEYS[GAME]);
  await expectUnauthorized(kid, () => use(kid, accessToken));
  await expectUnauthorized(kid, () => refresh(kid, key, refreshToken));
});
