import type { VerificationRow } from "../../../db/tables.js";
import {
  attemptVerification,
  dismissAssurance,
  reuseEarlierResult,
} from "../../../flows/verification/simulator.js";
import { invalidInput } from "../../../lib/refusal.js";
import { PRESETS, type Setback, type Simulation } from "../../../rules/verification/simulator.js";
import { type Page, seeOther } from "../../../ui/index.js";
import type { PageCall } from "../../public/call.js";
import { draftIfRefused, filledIn, postedAge } from "../fields.js";
import type { Screen } from "../screen.js";
import { renderSimulator, requestedMethod } from "./simulator-page.js";

function postedSimulation(call: PageCall): Simulation {
  const outcome = call.form.get("outcome");
  if (outcome === "age") return { outcome, age: postedAge(call) };
  if (outcome === "date") return { outcome, dateOfBirth: filledIn(call, "dateOfBirth") };
  if (outcome === "cpf") return { outcome, cpf: filledIn(call, "cpf") };
  const preset = PRESETS.find((each) => each === outcome);
  if (!preset) throw invalidInput("Choose one of the outcomes on this page");
  return { outcome: preset };
}

/** Plays the posted attempt, then sends the browser on, so that a reload does not use another. */
export function submitSimulator(screen: Screen, row: VerificationRow): Page {
  const { call } = screen;
  const method = requestedMethod(screen, row);
  let last: Setback | undefined;
  const draft = draftIfRefused(call, () => {
    if (call.form.get("outcome") === "earlier") return reuseEarlierResult(call.world, row);
    if (call.form.get("outcome") === "dismiss") return dismissAssurance(call.world, row);
    if (!method) throw invalidInput("Choose one of the methods on this page");
    const attempt = { method, simulation: postedSimulation(call), email: call.form.get("email")?.trim() };
    last = attemptVerification(call.world, row, attempt);
  });
  if (draft) return renderSimulator(screen, row, [], draft);
  return seeOther(screen.href(method && last && { method, last }));
}
