// Which guesses a verification and its result rest on.

import type { VerificationRow } from "../../db/tables.js";
import type { Place } from "../../rules/jurisdictions.js";
import { CARD_AGE, type Verdict } from "../../rules/verification/findings.js";
import { isOfferedIn, traitsOf, type VerificationKind } from "../../rules/verification/methods.js";
import type { StartVerificationRequest } from "../../schemas/api/verifications.js";
import type { ReportedMethod } from "../../schemas/verification.js";
import type { World } from "../../world/world.js";
import { noteJurisdictionAges } from "./ages.js";

const GUESSED_NAMES: readonly ReportedMethod[] = ["age-key", "cpf"];
const DATE_NOT_PROMISED: readonly ReportedMethod[] = [
  "id-document",
  "age-attestation",
  "social-security-number",
];

export function noteMethodList(world: World, place: Place, name: VerificationKind["list"]): void {
  const list = name && place.verificationMethods[name];
  if (!list) return;
  world.guesses.note("method-lists");
  if (list.every((each) => each.fallback || !isOfferedIn(each.name, place.jurisdiction)))
    world.guesses.note("method-list-elsewhere");
}

export function noteVerificationStart(
  world: World,
  place: Place,
  kind: VerificationKind,
  { criteria }: StartVerificationRequest,
): void {
  if (kind.takesScenario) world.guesses.note("any-scenario-id");
  noteMethodList(world, place, kind.list);
  if (!criteria) world.guesses.note("default-criteria");
  if (!criteria || criteria.ageCategory) noteJurisdictionAges(world, place);
}

export function noteMethodTried(world: World, row: VerificationRow, method: ReportedMethod): void {
  if (traitsOf(method).adultsOnly && row.requiredAge > CARD_AGE) world.guesses.note("threshold-results");
}

export function noteVerdict(world: World, row: VerificationRow, { status, finding }: Verdict): void {
  const { method, dob } = finding;
  if (method === undefined) return;
  noteMethodTried(world, row, method);
  if (GUESSED_NAMES.includes(method)) world.guesses.note("method-names");
  if (status === "FAIL" && traitsOf(method).learns === "threshold") world.guesses.note("threshold-results");
  if (dob !== undefined && DATE_NOT_PROMISED.includes(method)) world.guesses.note("dob-on-result");
  if (status === "FAIL" && row.challengeId !== null) world.guesses.note("assurance-too-young");
}
