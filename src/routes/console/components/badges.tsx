import type { JSX } from "preact";
import type { Status } from "../../../schemas/challenge.js";
import type { DeliveryState } from "../../../schemas/delivery.js";
import type { Mode } from "../../../schemas/primitives.js";
import type { QuirkName } from "../../../schemas/quirks.js";
import { Badge, type Tone } from "../../../ui/index.js";
import type { Filters } from "./filter.js";

const TONES: Readonly<Record<Status | DeliveryState, Tone>> = {
  PENDING: "warning",
  IN_PROGRESS: "info",
  PASS: "success",
  FAIL: "error",
  pending: "warning",
  delivered: "success",
  failed: "error",
  captured: "neutral",
};

/** For challenges and verifications. */
export const STATUS_FILTERS: Filters<Status[]> = {
  waiting: ["PENDING", "IN_PROGRESS"],
  passed: ["PASS"],
  failed: ["FAIL"],
};

export function StatusBadge({ status }: { status: Status | DeliveryState }): JSX.Element {
  return <Badge tone={TONES[status]}>{status}</Badge>;
}

/** The status of an API call, which has none if a fault dropped its connection. */
export function AnswerBadge({ status }: { status: number | undefined }): JSX.Element {
  return (
    <Badge tone={status !== undefined && status < 400 ? "success" : "error"}>{status ?? "dropped"}</Badge>
  );
}

/** Test mode is the usual one, and goes unmarked. */
export function LiveModeBadge({ mode }: { mode: Mode | undefined }): JSX.Element | null {
  return mode === "live" ? <Badge tone="info">live mode</Badge> : null;
}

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
