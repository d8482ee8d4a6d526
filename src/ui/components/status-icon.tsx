import type { JSX } from "preact";

export type StatusTone = "info" | "success" | "warning" | "error";

const CIRCLE = "M12 2.5a9.5 9.5 0 1 0 0 19 9.5 9.5 0 0 0 0-19z";

const PATHS: Record<StatusTone, string> = {
  info: `${CIRCLE}M12 11.5v5M12 8v.01`,
  success: `${CIRCLE}M8 12.5l2.8 2.8L16 9.5`,
  warning: "M12 3.5 2.5 20h19zM12 10v4M12 17v.01",
  error: `${CIRCLE}M9 9l6 6M15 9l-6 6`,
};

/** A shape for each tone, so that colour is never the only signal. */
export function StatusIcon({ tone }: { tone: StatusTone }): JSX.Element {
  return (
    <svg class="status-icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[tone]} />
    </svg>
  );
}
