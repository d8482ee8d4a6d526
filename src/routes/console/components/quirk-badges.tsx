import type { JSX } from "preact";
import type { QuirkName } from "../../../schemas/quirks.js";
import { Badge } from "../../../ui/index.js";

/** The quirks that touched a call or a delivery. */
export function QuirkBadges({
  names,
}: {
  names: readonly QuirkName[] | null | undefined;
}): JSX.Element | null {
  if (!names) return null;
  return (
    <span class="row">
      {names.map((name) => (
        <Badge tone="info">Quirk: {name}</Badge>
      ))}
    </span>
  );
}
