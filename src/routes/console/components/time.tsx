import type { JSX } from "preact";
import { useCall } from "../call.js";

/** In UTC. The date is left out when it is the mock's today, unless `full`. */
export function Time({ at, full }: { at: number | string; full?: boolean }): JSX.Element {
  const iso = new Date(at).toISOString();
  const isToday = iso.startsWith(useCall().world.clock.today());
  const text = iso.slice(isToday && !full ? 11 : 0, 19).replace("T", " ");
  return (
    <time dateTime={iso} title={iso}>
      {full ? `${text} UTC` : text}
    </time>
  );
}
