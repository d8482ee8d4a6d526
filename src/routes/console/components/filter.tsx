import type { JSX } from "preact";
import { type ConsoleCall, useCall } from "../call.js";

/** A list's filters, by the word that stands in the link. */
export type Filters<Value> = Readonly<Record<string, Value>>;

/** The word of the chosen filter. An unknown one shows everything. */
export function chosenFilter(call: ConsoleCall, filters: Filters<unknown>): string | undefined {
  const word = call.query("show");
  return word !== undefined && Object.hasOwn(filters, word) ? word : undefined;
}

export function FilterTabs({ path, filters }: { path: string; filters: Filters<unknown> }): JSX.Element {
  const call = useCall();
  const chosen = chosenFilter(call, filters);
  return (
    <nav class="tabs" aria-label="Filter">
      {[undefined, ...Object.keys(filters)].map((show) => (
        <a href={call.href(path, { show })} aria-current={show === chosen ? "true" : undefined}>
          {show ?? "all"}
        </a>
      ))}
    </nav>
  );
}
