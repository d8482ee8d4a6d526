import type { JSX } from "preact";
import type { DeliveryRow } from "../../../db/tables.js";
import { statusSchema } from "../../../schemas/challenge.js";
import { Columns } from "../../../ui/index.js";
import { StatusBadge } from "../components/badges.js";
import { Time } from "../components/time.js";
import { dataOf, type Halves } from "./events.js";
import { Half } from "./half.js";

/** An event's type, and the status that it reports if it has one. */
export function EventName({ row }: { row: DeliveryRow }): JSX.Element {
  const status = statusSchema.safeParse(dataOf(row).status).data;
  return (
    <>
      <strong>{row.eventType}</strong> {status && <StatusBadge status={status} />}
    </>
  );
}

export function EventCard({ halves: [first, second] }: { halves: Halves }): JSX.Element {
  return (
    <div class="event">
      <div class="step-line">
        <EventName row={first} />
        <span class="muted">
          {second ? "a webhook pair; the halves differ in the marked field" : "a webhook"}
        </span>
        <Time at={first.createdAt} />
      </div>
      <Columns>
        <Half row={first} twin={second} />
        {second && <Half row={second} twin={first} />}
      </Columns>
    </div>
  );
}

/** The events of a session or a verification. */
export function EventList({ events }: { events: readonly Halves[] }): JSX.Element {
  return (
    <>
      <h2>Webhooks</h2>
      {events.length === 0 ? (
        <div class="table-empty">None so far.</div>
      ) : (
        <ol class="story">
          {events.map((halves) => (
            <li>
              <EventCard halves={halves} />
            </li>
          ))}
        </ol>
      )}
    </>
  );
}
