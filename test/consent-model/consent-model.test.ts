import fc from "fast-check";
import { expect, test } from "vitest";
import { connectKidMock } from "../../src/index.js";
import { effort, TIME_LIMIT_MS } from "../fuzz/effort.js";
import { startMock } from "../support/mock.js";
import { OPERATIONS } from "./operations/index.js";
import { INVARIANTS, play } from "./play.js";
import { anyCatalog } from "./products.js";
import { anySequence } from "./sequences.js";

/** What the sequences must have led to, or the invariants prove little. */
const SITUATIONS = [
  "a new session needs consent",
  "a session needs consent at its new age",
  "a session needs consent at its new place",
  ...["PROHIBITED", "PASS", "CHALLENGE_PARENTAL_CONSENT", "CHALLENGE_AGE_GATE_AGE_ASSURANCE"].map(
    (answer) => `the gate answers ${answer}`,
  ),
  "a known player's stricter signal goes through a challenge",
  "a bulk request names a product that the child is too young for",

  ...["PARENTAL_CONSENT", "UPDATE_JURISDICTION", "BULK_APPROVAL_REQUEST"].map(
    (type) => `an essential product comes with CHALLENGE_${type}`,
  ),
  "the essential product was approved earlier",

  "an age is proved for a player of another product",
  "a parent approves for a player of another product",
  "a known player gets a new session",
  "a correction changes another session",
  "a correction ends another session",
  ...["the owner", "another product", "another mode"].map((reader) => `${reader} reads`),

  ...["a signal", "age assurance", "a verification"].map((proof) => `${proof} proves an age`),
  "a challenge outlives its verification",
  "a card passes",
  "an estimate makes a session",
  "a verification is offered again",

  ...["IN_PROGRESS", "PASS", "FAIL", "Session.ChangePermissions", "Session.Delete", "Account.Delete"].flatMap(
    (event) => [`paired ${event}`, `single ${event}`],
  ),
  "an event's initiator was deleted",
  "a retry outlives its product",
  "an open challenge loses its session",
  "an open widget loses its session",
  "the permissions widget grants an open upgrade",
];

test("consent is never skipped, whichever way a child comes", { timeout: TIME_LIMIT_MS }, async () => {
  const seen = new Set();
  const setUp = {
    kid: await startMock(),
    connect: connectKidMock,
    checks: INVARIANTS.flatMap(Object.values),
    reached: (situation) => seen.add(situation),
  };
  await fc.assert(
    fc.asyncProperty(anyCatalog, anySequence, (catalog, sequence) => play(setUp, catalog, sequence)),
    effort("consent", 40),
  );
  expect(seen).toEqual(new Set([...Object.keys(OPERATIONS), ...SITUATIONS]));
});
