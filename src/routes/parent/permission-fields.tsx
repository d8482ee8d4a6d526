import type { JSX } from "preact";
import type { GuardianChoice } from "../../flows/sessions/guardian.js";
import { quoted } from "../../lib/refusal.js";
import type { Product } from "../../schemas/seed.js";
import type { Permission } from "../../schemas/session.js";
import { Badge, CheckboxRow, Fieldset } from "../../ui/index.js";
import { type Draft, fieldText, type Mistake } from "../public/draft.js";
import { labelOf } from "../public/labels.js";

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

interface PermissionChoice extends GuardianChoice {
  readonly note?: string | undefined;
}

interface PermissionFieldsProps {
  product: Product;
  choices: readonly PermissionChoice[];
  draft: Draft | undefined;
}

const fieldOf = (product: Product): string => `permission:${product.id}`;

export function PermissionFields({ product, choices, draft }: PermissionFieldsProps): JSX.Element | null {
  if (choices.length === 0) return null;
  const ticked = draft && readPermissions(product, draft.form).names;
  return (
    <Fieldset legend="What your child may use">
      {choices.map(({ name, enabled, required, note }) => (
        <CheckboxRow
          label={labelOf(name)}
          name={fieldOf(product)}
          value={fieldText(name)}
          checked={required || (ticked?.includes(name) ?? enabled)}
          locked={required}
          hint={
            <>
              <code>{name}</code> {note}
            </>
          }
        />
      ))}
    </Fieldset>
  );
}

export function readPermissions(
  product: Product,
  form: URLSearchParams,
): { names: string[]; mistakes: Mistake[] } {
  const posted = form.getAll(fieldOf(product));
  const names = product.permissions
    .map(({ name }) => name)
    .filter((name) => posted.includes(fieldText(name)));
  const known = names.map(fieldText);
  const stranger = posted.find((value) => !known.includes(value));
  if (stranger === undefined) return { names, mistakes: [] };
  return { names, mistakes: [{ message: `Permissions: ${product.name} has no ${quoted(stranger)}.` }] };
}
