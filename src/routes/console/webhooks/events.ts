import type { DeliveryRow } from "../../../db/tables.js";
import { twinOf } from "../../../webhooks/outbox.js";
import type { World } from "../../../world/world.js";

/** An event's deliveries: one, or the two halves of a pair with the Account System Product's first. */
export type Halves = readonly [DeliveryRow] | readonly [DeliveryRow, DeliveryRow];

/** A subject with more events than this shows its newest. The list of webhooks has them all. */
const DELIVERIES_SHOWN = 50;

export function halvesOf(world: World, row: DeliveryRow): Halves {
  const twin = twinOf(world, row);
  if (!twin) return [row];
  return row.id < twin.id ? [row, twin] : [twin, row];
}

/** Oldest first. */
export function eventsAbout(world: World, subjectId: string): Halves[] {
  const rows = world.store.deliveries.list({
    where: { subjectId },
    newestFirst: true,
    limit: DELIVERIES_SHOWN,
  });
  const events = rows.reverse().map((row) => halvesOf(world, row));
  return [...new Map(events.map((halves) => [halves[0].id, halves])).values()];
}

export function dataOf(row: DeliveryRow): Record<string, unknown> {
  return (JSON.parse(row.body) as { data: Record<string, unknown> }).data;
}

/** The fields that this half has, and its twin has not or has otherwise. */
export function differingFields(row: DeliveryRow, twin: DeliveryRow | undefined): string[] {
  if (!twin) return [];
  const other = dataOf(twin);
  return Object.entries(dataOf(row))
    .filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(other[name]))
    .map(([name]) => name);
}

/** The console path of what an event is about, while that still exists. */
export function subjectPathOf({ store }: World, { orderKey: subjectId }: DeliveryRow): string | undefined {
  const lists = ["challenges", "sessions", "verifications"] as const;
  const list = lists.find((name) => store[name].find(subjectId));
  return list && `/${list}/${subjectId}`;
}
