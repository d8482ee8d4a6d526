import { expect } from "vitest";

/** Ids and keys of the built-in seed. */
export const ASP = 99999;
export const GAME = 12345;
export const BUNDLE_GAME = 12346;
export const SECOND_ASP = 88888;
export const OTHER_GAME = 54321;
export const KEYS = {
  [ASP]: "kgs_test_account",
  [GAME]: "kgs_test_game",
  [BUNDLE_GAME]: "kgs_test_bundle",
  [SECOND_ASP]: "kgs_test_account2",
  [OTHER_GAME]: "kgs_test_other",
};
export const SECRETS = {
  [ASP]: "account-secret",
  [GAME]: "game-secret",
  [BUNDLE_GAME]: "bundle-secret",
  [SECOND_ASP]: "account2-secret",
  [OTHER_GAME]: "other-secret",
};

export const TEN_YEAR_OLD = { jurisdiction: "US-CA", age: 10 };
export const anyUuid = expect.stringMatching(
  /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/,
);

export async function answerOf(response) {
  const text = await response.text();
  return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
}

/** A client of k-ID's API at a mock's or a sandbox's URL. Each call gives `{ status, headers, body }`. */
export function apiAt(url, key, target = undefined) {
  const headers = {
    authorization: `Bearer ${key}`,
    ...(target !== undefined && { "Kid-Target-Product-Id": String(target) }),
  };
  return {
    get: async (path, query = {}) =>
      answerOf(await fetch(`${url}/api/v1${path}?${new URLSearchParams(query)}`, { headers })),
    post: async (path, body) =>
      answerOf(
        await fetch(`${url}/api/v1${path}`, {
          method: "POST",
          headers: { ...headers, "content-type": "application/json" },
          body: JSON.stringify(body),
        }),
      ),
  };
}

/** The body of a call that must succeed. */
export async function ok(call) {
  const { status, body } = await call;
  expect(status, JSON.stringify(body)).toBe(200);
  return body;
}
