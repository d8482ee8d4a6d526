import type { ComponentChildren, JSX } from "preact";
import type { StatusTone } from "./status-icon.js";

export type Tone = StatusTone | "neutral";

export function Badge({
  tone = "neutral",
  children,
}: {
  tone?: Tone;
  children: ComponentChildren;
}): JSX.Element {
  return <span class={`badge tone-${tone}`}>{children}</span>;
}
