import { expect, test } from "vitest";
import { letterOf } from "../../src/flows/challenges/letter.js";

const LINK = "http://localhost/authorize?token=a.b.c";
const MINUTE = 60_000;
const CONSENT = { type: "CHALLENGE_PARENTAL_CONSENT", color: "#c2410c" };

test.each([
  ["CHALLENGE_PARENTAL_CONSENT", "Your child would like to use Game, and needs your permission."],
  ["CHALLENGE_SESSION_UPGRADE", "Your child would like to use more of Game, and needs your permission."],
  ["CHALLENGE_UPDATE_JURISDICTION", "Your child has moved, and now needs your permission to use Game."],
  [
    "CHALLENGE_BULK_APPROVAL_REQUEST",
    "Your child would like to use products offered by Game, and needs your permission.",
  ],
  ["CHALLENGE_CUSTOM", "Game is asking for your permission."],
])("the mail for %s says what is asked", (type, request) => {
  const { text, html } = letterOf("Game", LINK, 7 * MINUTE, { type, color: undefined });
  expect(text.split("\n\n").slice(0, 3)).toEqual([
    request,
    `Review the request: ${LINK}`,
    "The link works for 7 minutes.",
  ]);
  expect(html).toContain(request);
});

test("it has the product's colour, and gives a long life in days", () => {
  const { html } = letterOf("Game", LINK, 14 * 24 * 60 * MINUTE, CONSENT);
  expect(html).toMatch(/#c2410c.*The link works for 14 days\./);
});

test("a line break in a product's name does not reach the subject", () => {
  const { subject } = letterOf("Game\r\nBcc: other@example.com", LINK, MINUTE, CONSENT);
  expect(subject).toBe("Your permission is needed for Game Bcc: other@example.com");
});
