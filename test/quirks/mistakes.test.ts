import { expect, test } from "vitest";
import * as z from "zod";
import { QUIRK_NAMES } from "../../src/schemas/quirks.js";
import { GAME, ok } from "../support/api.js";
import { decide, newChallenge, startWithQuirks } from "../support/quirks.js";

/** Gives the challenge's id and what the game's receiver took. */
async function approval({ kid, taken }) {
  const id = await newChallenge(kid);
  await decide(kid, id);
  return { id, events: await taken() };
}

/** For each quirk, an integration with the ordinary mistake. It says whether it came to the right result. */
const MISTAKES = {
  async "in-progress"(mock) {
    const seen = new Map();
    for (const { id, status } of (await approval(mock)).events) if (!seen.has(id)) seen.set(id, status);
    return [...seen.values()].includes("PASS");
  },
  async duplicates(mock) {
    let welcomeGifts = 0;
    for (const { status } of (await approval(mock)).events) if (status === "PASS") welcomeGifts += 1;
    return welcomeGifts === 1;
  },
  async "out-of-order"({ kid, taken }) {
    await kid.control.challenges.approve(await newChallenge(kid), { open: true });
    let stored = "PENDING";
    for (const { status } of await taken()) stored = status;
    return stored === "PASS";
  },
  async "early-webhook"({ kid, game, taken }) {
    const awaited = new Set();
    let isHandled = false;
    game.respond = (response, { body }) => {
      isHandled ||= awaited.has(body.data.id);
      response.end();
    };
    const id = await newChallenge(kid);
    await decide(kid, id);
    awaited.add(id);
    await taken();
    return isHandled;
  },
  async nulls({ kid, taken }) {
    await kid.control.challenges.deny(await newChallenge(kid));
    const [event] = await taken();
    return z.object({ id: z.string(), sessionId: z.string().optional() }).safeParse(event).success;
  },
  async sparse(mock) {
    const [{ dob }] = (await approval(mock)).events;
    return new Date(dob).getUTCFullYear() === 2020;
  },
  async "extra-fields"({ kid }) {
    const answer = await ok(
      kid.as(GAME).get("/challenge/get-status", { challengeId: await newChallenge(kid) }),
    );
    return z.strictObject({ id: z.string(), status: z.string() }).safeParse(answer).success;
  },
  async "unknown-events"(mock) {
    const { id, events } = await approval(mock);
    const players = new Map([[id, { name: "Kim" }]]);
    try {
      return events.every((event) => players.get(event.id).name === "Kim");
    } catch {
      return false;
    }
  },
  async "late-session"(mock) {
    const [{ sessionId }] = (await approval(mock)).events;
    const { body } = await mock.kid.as(GAME).get("/session/get", { sessionId });
    return Array.isArray(body.permissions);
  },
  async "bare-errors"({ kid }) {
    const response = await fetch(`${kid.apiUrl}/session/get`);
    return (await response.json().catch(() => ({}))).error === "UNAUTHORIZED";
  },
};

test.each(QUIRK_NAMES)("the ordinary mistake passes by default, and fails under %s", async (name) => {
  expect(await MISTAKES[name](await startWithQuirks([]))).toBe(true);
  expect(await MISTAKES[name](await startWithQuirks([name]))).toBe(false);
});
