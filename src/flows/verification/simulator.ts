import type { VerificationRow } from "../../db/tables.js";
import { invalidInput } from "../../lib/refusal.js";
import { resolveDateOfBirth } from "../../rules/ages.js";
import type { Verdict } from "../../rules/verification/findings.js";
import { METHOD_TRAITS } from "../../rules/verification/methods.js";
import {
  attemptsLeft,
  exhaustion,
  facialThresholds,
  judge,
  judgeAgain,
  type Setback,
  type Simulation,
  type SimulatorTerms,
} from "../../rules/verification/simulator.js";
import { isFinal } from "../../schemas/challenge.js";
import type { VerificationMethod } from "../../schemas/verification.js";
import type { World } from "../../world/world.js";
import { failChallenge, openChallenge } from "../challenges/challenges.js";
import { noteMethodTried } from "../guesses/verifications.js";
import { checkedEmail, existing } from "../lookups.js";
import { termsOf } from "./assurance.js";
import { finishVerification, refuseIfVerified } from "./verifications.js";

export interface Attempt {
  readonly method: VerificationMethod;
  readonly simulation: Simulation;
  /** For email estimation, when the call gave no `subject.email`. */
  readonly email?: string | undefined;
}

export function simulatorTermsOf(world: World, row: VerificationRow): SimulatorTerms {
  // No option can let a challenge pass below the age that the law or the product asks for.
  const floor = row.challengeId === null ? 0 : row.requiredAge;
  return {
    ...termsOf(world, row),
    ...facialThresholds(row.requiredAge, row.details.facialAgeEstimation, floor),
  };
}

/** The player opened its page, and with it the challenge that it serves. */
export function openVerification(world: World, row: VerificationRow): VerificationRow {
  if (isFinal(row.status)) return row;
  if (row.challengeId !== null) {
    openChallenge(world, existing(world.store.challenges, "challenge", row.challengeId));
  }
  return row.status === "PENDING" ? world.store.verifications.update(row, { status: "IN_PROGRESS" }) : row;
}

export function needsEmail(row: VerificationRow, method: VerificationMethod): boolean {
  return method === "email-estimation" && row.subjectEmail === null;
}

function withWholeDate(simulation: Simulation, today: string): Simulation {
  if (simulation.outcome !== "date") return simulation;
  return { outcome: "date", dateOfBirth: resolveDateOfBirth(simulation.dateOfBirth, today) };
}

/** Plays one attempt. Gives the setback if the verification is still open after it. */
export function attemptVerification(
  world: World,
  found: VerificationRow,
  { method, simulation, email = "" }: Attempt,
): Setback | undefined {
  refuseIfVerified(found);
  if (attemptsLeft(found.details, method) === 0) {
    throw invalidInput(`${METHOD_TRAITS[method].label} is not available for this verification`);
  }
  const terms = simulatorTermsOf(world, found);
  const judged = judge(method, withWholeDate(simulation, terms.today), terms);
  const opened = openVerification(world, found);
  if (found.mode === "live") world.guesses.note("live-simulator");
  if (judged === "error") {
    world.guesses.note("provider-error");
    return judged;
  }
  noteMethodTried(world, found, method);
  if (simulation.outcome === "cpf") world.guesses.note("cpf-numbers");

  const { attempts, disabled } = opened.details;
  const row = world.store.verifications.update(opened, {
    subjectEmail: needsEmail(opened, method)
      ? checkedEmail("email", email).toLowerCase()
      : opened.subjectEmail,
    details: {
      ...opened.details,
      attempts: [...attempts, method],
      disabled: judged === "fraudulent" ? [...disabled, method] : disabled,
    },
  });
  const isSetback = typeof judged === "string";
  const verdict = isSetback ? exhaustion(row.details) : judged;
  if (verdict) finishVerification(world, row, verdict);
  if (verdict && isSetback && row.details.disabled.length > 0) world.guesses.note("no-method-left");
  return isSetback && !verdict ? judged : undefined;
}

/** The player closes age assurance without proving an age. */
export function dismissAssurance(world: World, row: VerificationRow): void {
  refuseIfVerified(row);
  if (row.challengeId === null) throw invalidInput("Only age assurance can be dismissed");
  openVerification(world, row);
  failChallenge(world, existing(world.store.challenges, "challenge", row.challengeId));
}

/** What the latest usable pass of the same email address, with any product, would make of this verification. */
export function earlierVerdict(world: World, row: VerificationRow): Verdict | undefined {
  if (row.subjectEmail === null) return undefined;
  const terms = termsOf(world, row);
  for (const { status, mode, revokedFor, finding } of world.store.verifications
    .findBy("subjectEmail", row.subjectEmail)
    .reverse()) {
    const counts = status === "PASS" && mode === row.mode && revokedFor === null;
    const verdict = counts && finding && judgeAgain(finding, terms);
    if (verdict) return verdict;
  }
  return undefined;
}

export function reuseEarlierResult(world: World, row: VerificationRow): void {
  refuseIfVerified(row);
  const verdict = earlierVerdict(world, row);
  if (!verdict) throw invalidInput("There is no earlier result for this email address");
  world.guesses.note("earlier-result");
  finishVerification(world, row, verdict);
}
