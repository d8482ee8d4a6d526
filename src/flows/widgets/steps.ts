import type { ChallengeRow, WidgetRow } from "../../db/tables.js";
import { invalidInput, Refusal } from "../../lib/refusal.js";
import { type AgeClaim, claimedDateOfBirth } from "../../rules/ages.js";
import { isAgeAssurance } from "../../rules/challenge-types.js";
import type { WidgetResult } from "../../schemas/api/widgets.js";
import type { World } from "../../world/world.js";
import { type AgeCheckOutcome, checkAge } from "../age-gate/check.js";
import { requirementsOf } from "../age-gate/requirements.js";
import { readCallersSignal } from "../age-gate/signals.js";
import type { Caller } from "../caller.js";
import { existing } from "../lookups.js";
import { announcePermissions } from "../sessions/sessions.js";

type WidgetStep =
  | { readonly name: "gate" | "notices" | "manage" }
  | { readonly name: "consent" | "assurance"; readonly challenge: ChallengeRow }
  | { readonly name: "finished"; readonly result: WidgetResult };

/** The session or the player that it was opened for has been deleted. */
function isOrphaned({ store }: World, { sessionId, details: { kuid } }: WidgetRow): boolean {
  if (sessionId !== null) return !store.sessions.find(sessionId);
  return kuid !== undefined && !store.players.find(kuid);
}

/** Read from the widget's challenge, so that a decision made elsewhere counts at once. */
export function widgetStepOf(world: World, widget: WidgetRow): WidgetStep {
  const { kind, outcome, challengeId, details } = widget;
  if (outcome)
    return { name: "finished", result: { status: outcome, sessionId: widget.sessionId ?? undefined } };
  const challenge =
    challengeId === null ? undefined : existing(world.store.challenges, "challenge", challengeId);
  if (challenge?.status === "PASS" || challenge?.status === "FAIL") {
    const sessionId = challenge.sessionId ?? undefined;
    return { name: "finished", result: { status: challenge.status, sessionId, challengeId: challenge.id } };
  }
  if (isOrphaned(world, widget)) {
    world.guesses.note("widget-orphaned");
    return { name: "finished", result: { status: "FAIL" } };
  }
  if (kind === "manage-permissions") return { name: "manage" };
  if (kind === "direct-notices" || details.noticesDue) return { name: "notices" };
  if (!challenge) return { name: "gate" };
  return { name: isAgeAssurance(challenge.type) ? "assurance" : "consent", challenge };
}

/** The request's warnings were given when the widget was made, and a page hands out no links of this caller's. */
function callerOf(world: World, { productId, mode }: WidgetRow): Caller {
  return {
    product: world.catalog.productOf({ productId, mode }),
    initiatorId: null,
    mode,
    baseUrl: "",
    warn() {},
  };
}

/** Whether the gate can be passed with no question: the age came with the call, or a signal stands in for it. */
export function knowsAge(world: World, widget: WidgetRow): boolean {
  const { dateOfBirth, kuid, platformAgeSignal } = widget.details;
  if (dateOfBirth !== undefined || kuid !== undefined) return true;
  if (!platformAgeSignal) return false;
  const caller = callerOf(world, widget);
  const hasAge = readCallersSignal(world, caller, world.catalog.placeOf(widget), platformAgeSignal);
  return (
    hasAge !== undefined &&
    !requirementsOf(world, caller, widget.jurisdiction, platformAgeSignal).shouldDisplay
  );
}

function refuseUnlessAt(world: World, widget: WidgetRow, name: WidgetStep["name"]): void {
  if (widgetStepOf(world, widget).name !== name) throw invalidInput("This step of the widget is over");
}

/** The same check as `/age-gate/check`. An age that came with the call beats what the player claims. */
export function passGate(world: World, widget: WidgetRow, claim: AgeClaim): WidgetRow {
  refuseUnlessAt(world, widget, "gate");
  const { jurisdiction, details } = widget;
  const { kuid, platformAgeSignal, skips } = details;
  const dateOfBirth = details.dateOfBirth ?? claimedDateOfBirth(claim, world.clock.today());
  const caller = callerOf(world, widget);
  const { widgets, challenges } = world.store;
  let outcome: AgeCheckOutcome;
  try {
    outcome = checkAge(world, caller, { jurisdiction, dateOfBirth, kuid, platformAgeSignal });
  } catch (error) {
    // What the call gave no longer holds, as when another session has taken its verification. No answer mends that.
    if (!(error instanceof Refusal) || (error.code === "AGE_CONFLICT" && !knowsAge(world, widget)))
      throw error;
    return widgets.update(widget, { outcome: "FAIL" });
  }
  if (outcome.status === "PROHIBITED") return widgets.update(widget, { outcome: "PROHIBITED" });

  const noticesDue = widget.kind === "e2e" && !skips?.skipDataNotices && caller.product.notices.length > 0;
  const progress = { details: { ...details, dateOfBirth, noticesDue } };
  if (outcome.status === "PASS") {
    return widgets.update(widget, {
      ...progress,
      sessionId: outcome.session.id,
      outcome: noticesDue ? null : "PASS",
    });
  }
  const { challenge } = outcome;
  if (skips?.skipVerification || skips?.skipPermissions || skips?.skipPreferences)
    world.guesses.note("widget-skips");
  // A parent who comes by code or by mail gets the same shortened form.
  challenges.update(challenge, { details: { ...challenge.details, skips } });
  return widgets.update(widget, { ...progress, challengeId: challenge.id });
}

export function acceptNotices(world: World, widget: WidgetRow): void {
  refuseUnlessAt(world, widget, "notices");
  const { kind, sessionId, challengeId, details } = widget;
  const session = sessionId === null ? undefined : existing(world.store.sessions, "session", sessionId);
  if (session && kind === "direct-notices") announcePermissions(world, session);
  if (kind === "e2e") world.guesses.note("e2e-notices");
  const outcome = challengeId === null ? "PASS" : null;
  world.store.widgets.update(widget, { outcome, details: { ...details, noticesDue: false } });
}

/** Consent on the child's own device first asks whether an adult is holding it. */
export function needsAdultCheck({ details }: WidgetRow): boolean {
  return !details.adultChecked && !details.skips?.skipVerification;
}

export function recordAdultCheck(world: World, widget: WidgetRow): void {
  refuseUnlessAt(world, widget, "consent");
  world.store.widgets.update(widget, { details: { ...widget.details, adultChecked: true } });
}
