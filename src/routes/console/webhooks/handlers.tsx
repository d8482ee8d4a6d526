import type { DeliveryRow } from "../../../db/tables.js";
import { notFound } from "../../../lib/refusal.js";
import { type DeliveryState, deliveryStateSchema } from "../../../schemas/delivery.js";
import { twinOf } from "../../../webhooks/outbox.js";
import type { ConsoleCall } from "../call.js";
import { StatusBadge } from "../components/badges.js";
import type { Filters } from "../components/filter.js";
import { ButtonLink, Link } from "../components/links.js";
import { Live } from "../components/live.js";
import { Time } from "../components/time.js";
import { listView } from "../list-view.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";
import { EventCard, EventName } from "./event-card.js";
import { halvesOf, subjectPathOf } from "./events.js";
import { Recipient } from "./half.js";

const FILTERS: Filters<DeliveryState> = Object.fromEntries(
  deliveryStateSchema.options.map((state) => [state, state]),
);

function deliveryListView(call: ConsoleCall): View {
  return listView(call, {
    section: "Webhooks",
    lead: "Every delivery, newest first. One to a product without a webhook URL is captured here.",
    empty: "No deliveries here. An event goes out when a challenge is opened or decided.",
    label: "Deliveries",
    filters: FILTERS,
    rows: (window, state) => call.world.store.deliveries.list({ ...window, where: { state } }),
    positionOf: (row) => row.id,
    columns: [
      {
        header: "Delivery",
        nowrap: true,
        cell: ({ id }) => <Link to={`/webhooks/${id}`}>No. {id}</Link>,
      },
      { header: "Event", nowrap: true, cell: (row) => <EventName row={row} /> },
      { header: "To", cell: (row) => <Recipient row={row} /> },
      {
        header: "Pair",
        nowrap: true,
        cell: (row) => {
          const twin = twinOf(call.world, row);
          return twin && `with no. ${twin.id}`;
        },
      },
      { header: "State", nowrap: true, cell: (row) => <StatusBadge status={row.state} /> },
      { header: "Attempts", nowrap: true, cell: (row) => row.attempts.length },
      { header: "Time", nowrap: true, cell: (row) => <Time at={row.createdAt} /> },
    ],
  });
}

function deliveryOf(call: ConsoleCall): DeliveryRow {
  const row = call.world.store.deliveries.find(call.numberParam("id"));
  if (!row) throw notFound(`There is no delivery ${call.param("id")}`);
  return row;
}

function deliveryView(call: ConsoleCall): View {
  const row = deliveryOf(call);
  const subjectPath = subjectPathOf(call.world, row);
  return {
    title: `Delivery ${row.id}`,
    section: "Webhooks",
    isLive: true,
    actions: subjectPath && <ButtonLink to={subjectPath}>See the whole story</ButtonLink>,
    content: (
      <Live id="delivery">
        <EventCard halves={halvesOf(call.world, row)} />
      </Live>
    ),
  };
}

export const list = page(deliveryListView);
export const show = page(deliveryView);
export const replay = action(deliveryView, async (call) => {
  const row = await call.instance.dispatcher.replay(call.numberParam("id"));
  return call.goBack(`/webhooks/${row.id}`, `delivery-${row.id}`);
});
