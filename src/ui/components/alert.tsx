import type { ComponentChildren, JSX } from "preact";
import { StatusIcon, type StatusTone } from "./status-icon.js";

interface AlertProps {
  tone?: StatusTone;
  title?: string;
  children?: ComponentChildren;
}

export function Alert({ tone = "info", title, children }: AlertProps): JSX.Element {
  return (
    <div class={`alert tone-${tone}`} role={tone === "error" ? "alert" : "status"}>
      <StatusIcon tone={tone} />
      <div>
        {title && <strong class="alert-title">{title}</strong>}
        {children}
      </div>
    </div>
  );
}
