import * as z from "zod";
import { belongsTo, causeOfNotFound } from "../../../flows/lookups.js";
import {
  createGateWidget,
  createNoticesWidget,
  createPermissionsWidget,
  widgetStatusOf,
} from "../../../flows/widgets/widgets.js";
import {
  ageGateWidgetRequestSchema,
  e2eWidgetRequestSchema,
  managePermissionsWidgetRequestSchema,
  noticesWidgetRequestSchema,
  type WidgetStatus,
  widgetLinkSchema,
  widgetStatusRequestSchema,
  widgetStatusSchema,
} from "../../../schemas/api/widgets.js";
import { defineMethod, liveId, type Method } from "../method.js";

export const widgetMethods: readonly Method[] = [
  defineMethod({
    verb: "POST",
    path: "/widget/generate-age-gate-url",
    summary: "Get the link of an age-gate widget",
    evidence: { request: "documented", response: "documented" },
    request: ageGateWidgetRequestSchema,
    response: widgetLinkSchema,
    example: { jurisdiction: "US-CA" },
    handle: (request, { world, caller }) => createGateWidget(world, caller, "age-gate", request),
  }),
  defineMethod({
    verb: "POST",
    path: "/widget/generate-e2e-url",
    summary: "Get the link of a widget that runs from the age gate to consent",
    evidence: { request: "client", response: "client" },
    request: e2eWidgetRequestSchema,
    response: widgetLinkSchema.extend({ widgetId: z.string() }),
    example: { jurisdiction: "US-CA" },
    handle(request, { world, caller }) {
      const link = createGateWidget(world, caller, "e2e", request);
      return { ...link, widgetId: link.id };
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/widget/generate-direct-notices-url",
    summary: "Get the link of a data-notices widget",
    evidence: { request: "documented", response: "documented" },
    request: noticesWidgetRequestSchema,
    response: widgetLinkSchema,
    example: { jurisdiction: "US-CA" },
    handle: (request, { world, caller }) => createNoticesWidget(world, caller, request),
  }),
  defineMethod({
    verb: "POST",
    path: "/widget/generate-manage-session-permissions-url",
    summary: "Get the link of a widget where a parent manages permissions",
    description: "For guardian-managed sessions only.",
    evidence: { request: "documented", response: "documented" },
    request: managePermissionsWidgetRequestSchema,
    response: widgetLinkSchema.pick({ url: true }),
    example: { sessionId: liveId("sessionId"), email: "parent@example.com" },
    handle: (request, { world, caller }) => ({ url: createPermissionsWidget(world, caller, request).url }),
  }),
  defineMethod({
    verb: "GET",
    path: "/widget/get-status",
    summary: "Get how far a widget has come",
    evidence: { request: "client", response: "client" },
    undocumented: true,
    request: widgetStatusRequestSchema,
    response: widgetStatusSchema,
    example: { widgetId: liveId("widgetId") },
    handle(query, { world, caller }): WidgetStatus {
      const widget = world.store.widgets.find(query.widgetId);
      if (widget && belongsTo(caller, widget)) return widgetStatusOf(world, widget);
      if (widget) world.guesses.note("foreign-id");
      caller.explain?.(causeOfNotFound(caller, "widget", query.widgetId, widget));
      return { status: "NOT_FOUND" };
    },
  }),
];
