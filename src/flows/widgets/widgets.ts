import type { WidgetRow } from "../../db/tables.js";
import { DAY_MS } from "../../lib/limits.js";
import { invalidInput } from "../../lib/refusal.js";
import { placeOf } from "../../rules/jurisdictions.js";
import type {
  E2eWidgetRequest,
  ManagePermissionsWidgetRequest,
  NoticesWidgetRequest,
  WidgetLink,
  WidgetStatus,
} from "../../schemas/api/widgets.js";
import type { World } from "../../world/world.js";
import { claimProof, weighAge } from "../age-gate/signals.js";
import type { Caller } from "../caller.js";
import { checkedEmail, ownSession, sessionOfPlayer } from "../lookups.js";
import { presentSession } from "../sessions/sessions.js";
import { widgetStepOf } from "./steps.js";

const WIDGET_LIFE_MS = 14 * DAY_MS;

type NewWidget = Pick<WidgetRow, "kind" | "jurisdiction" | "sessionId" | "details">;

function createWidget(world: World, caller: Caller, values: NewWidget): WidgetLink {
  const { id } = world.store.widgets.insert({
    ...values,
    id: world.ids.uuid(),
    productId: caller.product.id,
    mode: caller.mode,
    outcome: null,
    challengeId: null,
    createdAt: world.clock.now(),
  });
  return { id, url: `${caller.baseUrl}/widget?token=${world.tokens.issue("widget", id, WIDGET_LIFE_MS)}` };
}

/** What the age gate would refuse is refused now, where the integrator sees it, and not on the player's page. */
export function createGateWidget(
  world: World,
  caller: Caller,
  kind: "age-gate" | "e2e",
  request: E2eWidgetRequest,
): WidgetLink {
  const { jurisdiction, kuid, platformAgeSignal, flags } = request;
  const { redirectUrl, skipSteps: _ignored, ...skips } = request.options ?? {};
  const place = placeOf(caller.product, jurisdiction);
  const { reading, claimed: dateOfBirth } = weighAge(world, caller, place, request);
  claimProof(world, caller, reading, sessionOfPlayer(world, kuid ?? null, caller.product.id)?.id);
  const details = { redirectUrl, kuid, platformAgeSignal, dateOfBirth, skips: { ...flags, ...skips } };
  return createWidget(world, caller, { kind, jurisdiction, sessionId: null, details });
}

export function createNoticesWidget(world: World, caller: Caller, request: NoticesWidgetRequest): WidgetLink {
  return createWidget(world, caller, {
    kind: "direct-notices",
    jurisdiction: request.jurisdiction,
    sessionId: request.sessionId === undefined ? null : ownSession(world, caller, request.sessionId).id,
    details: { redirectUrl: request.options?.redirectUrl },
  });
}

export function createPermissionsWidget(
  world: World,
  caller: Caller,
  request: ManagePermissionsWidgetRequest,
): WidgetLink {
  const session = ownSession(world, caller, request.sessionId);
  const email = checkedEmail("email", request.email);
  const presented = presentSession(world, session);
  if (![presented, ...presented.permissions].some(({ managedBy }) => managedBy === "GUARDIAN")) {
    throw invalidInput("sessionId: this widget is only for guardian-managed sessions");
  }
  if (presented.managedBy === "PLAYER" || email.toLowerCase() !== session.approverEmail?.toLowerCase())
    world.guesses.note("permissions-widget");
  return createWidget(world, caller, {
    kind: "manage-permissions",
    jurisdiction: session.jurisdiction,
    sessionId: session.id,
    details: { redirectUrl: request.options?.redirectUrl, email },
  });
}

export function widgetStatusOf(world: World, widget: WidgetRow): WidgetStatus {
  const step = widgetStepOf(world, widget);
  if (step.name === "finished") {
    const { status, sessionId } = step.result;
    return { status: status === "FAIL" ? "FAILED" : status, sessionId };
  }
  // A challenge never expires, so a parent can still decide it after the widget's link has.
  if (widget.challengeId !== null) return { status: "IN_CHALLENGE" };
  if (world.clock.now() < widget.createdAt + WIDGET_LIFE_MS) return { status: "PENDING" };
  world.guesses.note("widget-link-life");
  return { status: "EXPIRED" };
}
