import type { JSX } from "preact";
import type { Permission } from "../../schemas/session.js";
import { Badge } from "../../ui/index.js";
import { labelOf } from "./labels.js";

function stateInWords({ enabled, managedBy }: Permission): string {
  if (managedBy === "PROHIBITED") return "Not available";
  return (enabled ? "On" : "Off") + (managedBy === "PLAYER" ? ", child decides" : "");
}

/** How permissions stand, to read and not to change. */
export function PermissionStates({
  permissions,
}: {
  permissions: readonly Permission[];
}): JSX.Element | null {
  if (permissions.length === 0) return null;
  return (
    <ul class="states">
      {permissions.map((permission) => (
        <li>
          <span>{labelOf(permission.name)}</span>{" "}
          <Badge tone={permission.enabled ? "success" : "neutral"}>{stateInWords(permission)}</Badge>
        </li>
      ))}
    </ul>
  );
}
