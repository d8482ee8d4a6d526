import { ASP, GAME, ok, TEN_YEAR_OLD } from "../support/api.js";
import { deviceAt } from "../support/device.js";

export const US = { jurisdiction: "US-CA" };
export const ADULT = { ...US, dateOfBirth: "1990-01-20" };
export const TEEN = { ...US, dateOfBirth: "2016-01-20" };
export const VERIFIED_ADULT = { name: "apple-ios", ageLow: 18, ageHigh: 100, declarationType: "confirmed" };

export async function guessIds(kid) {
  return (await kid.control.guesses.list()).map(({ id }) => id);
}

export function check(kid, body, product = GAME, target = undefined) {
  return ok(kid.as(product, target).post("/age-gate/check", body));
}

export async function challengeOf(kid, product = GAME, body = TEN_YEAR_OLD) {
  return (await check(kid, body, product)).challenge;
}

export async function pairedChallenge(kid) {
  return (await check(kid, TEN_YEAR_OLD, ASP, GAME)).challenge;
}

export async function sessionOf(kid, body = ADULT, product = GAME) {
  return (await check(kid, body, product)).session;
}

/** A ten-year-old with consent and only the essential permissions, made without any call. */
export async function child(kid, products = [{ productId: GAME }], player = {}) {
  const sessions = products.map((product) => ({ permissions: [], ...product }));
  const made = await kid.control.players.create({ ...TEN_YEAR_OLD, sessions, ...player });
  return { kuid: made.kuid, sessionId: made.sessions[0].id };
}

export function upgrade(client, sessionId, name, more = {}) {
  return client.post("/session/upgrade", { sessionId, requestedPermissions: [{ name }], ...more });
}

/** A scenario of one call with the game's key. */
export const post = (path, body) => (kid) => () => kid.as(GAME).post(path, body);
export const get = (path, query) => (kid) => () => kid.as(GAME).get(path, query);

/** A scenario whose last step needs something made first. */
export const after = (prepare, act) => async (kid) => {
  const made = await prepare(kid);
  return () => act(kid, made);
};

/** A scenario that starts from a product with other settings. */
export const withProduct = (id, patch, scenario) => async (kid) => {
  await kid.control.products.update(id, patch);
  return scenario(kid);
};

/** A scenario that starts with a page that has its client token. */
export const onDevice = (scenario) => async (kid) => scenario(await deviceAt(kid.url), kid);
