import { at, outcomeOf, shapeOf } from "../facts.js";
import type { Probe } from "../probe.js";
import { ADULT, challengeIdOf, HOME, sessionIdOf, UNKNOWN_ID } from "../product.js";

/** It takes an age and stores nothing, so a request that k-ID accepts after all leaves nothing behind. */
export const CATEGORY = "/age-gate/check-age-category";

const MALFORMED: readonly Probe[] = Object.entries({
  "number-as-text": { guesses: ["no-coercion"], body: { ...ADULT, age: "9" } },
  "unknown-field": { guesses: ["unknown-field"], body: { ...ADULT, madeUpField: true } },
  "lower-case-jurisdiction": {
    guesses: ["lower-case-jurisdiction"],
    body: { ...ADULT, jurisdiction: "us-ca" },
  },
  "null-field": { guesses: [], body: { ...ADULT, dateOfBirth: null } },
  "age-and-birth-date": { guesses: [], body: { ...ADULT, dateOfBirth: "1990-06-15" } },
  "negative-age": { guesses: ["invalid-age"], body: { ...ADULT, age: -1 } },
  "age-over-150": { guesses: ["invalid-age"], body: { ...ADULT, age: 151 } },
  "future-birth-date": { guesses: ["invalid-age"], body: { jurisdiction: HOME, dateOfBirth: "9999-01-01" } },
  "impossible-birth-date": {
    guesses: ["invalid-age"],
    body: { jurisdiction: HOME, dateOfBirth: "1990-02-30" },
  },
  "malformed-json": { guesses: [], body: "{" },
} as const).map(([id, { guesses, body }]) => ({
  id,
  guesses,
  observe: async ({ api }) => ({ answer: outcomeOf(await api.post(CATEGORY, body)) }),
}));

export const requestProbes: readonly Probe[] = [
  {
    id: "bad-key",
    guesses: [],
    observe: async ({ api }) => ({
      "no key": outcomeOf(await api.post(CATEGORY, ADULT, { bearer: null })),
      "unknown key": outcomeOf(await api.post(CATEGORY, ADULT, { bearer: "kgs_test_made_up_by_kid_mock" })),
    }),
  },
  {
    id: "unknown-path",
    guesses: ["unknown-path"],
    observe: async ({ api }) => ({
      "unknown path": outcomeOf(await api.get("/age-gate/made-up")),
      "unknown path, no key": outcomeOf(await api.get("/age-gate/made-up", {}, { bearer: null })),
      "wrong verb": outcomeOf(await api.get(CATEGORY)),
    }),
  },
  {
    id: "error-body",
    guesses: ["error-messages"],
    async observe({ api }) {
      const answer = await api.post(CATEGORY, { ...ADULT, jurisdiction: "XX" });
      const message = at(answer.body, "errorMessage");
      const hasWords = typeof message === "string" && /invalid jurisdiction/i.test(message);
      return { ...shapeOf(answer), "says 'invalid jurisdiction'": hasWords };
    },
  },
  ...MALFORMED,
  {
    id: "wrong-content-type",
    guesses: [],
    observe: async ({ api }) => ({
      answer: outcomeOf(await api.post(CATEGORY, ADULT, { contentType: "text/plain" })),
    }),
  },
  {
    id: "unknown-id",
    guesses: [],
    observe: async ({ api }) => ({
      challenge: outcomeOf(await api.get("/challenge/get", { challengeId: UNKNOWN_ID })),
      session: outcomeOf(await api.get("/session/get", { sessionId: UNKNOWN_ID })),
      "session, no UUID": outcomeOf(await api.get("/session/get", { sessionId: "made-up" })),
      verification: outcomeOf(await api.get("/age-verification/get-status", { id: UNKNOWN_ID })),
    }),
  },
  {
    id: "session-id-alias",
    guesses: [],
    observe: async (product) => ({
      answer: outcomeOf(await product.api.get("/session/get", { id: sessionIdOf(await product.adult()) })),
    }),
  },
  {
    id: "challenge-id-alias",
    guesses: [],
    // A challenge of its own, as k-ID wants five seconds between polls.
    observe: async (product) => ({
      answer: outcomeOf(
        await product.api.get("/challenge/get-status", {
          id: challengeIdOf(await product.findChild(undefined)),
        }),
      ),
    }),
  },
];
