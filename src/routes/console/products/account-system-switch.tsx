import type { JSX } from "preact";
import type { Product } from "../../../schemas/seed.js";
import { HiddenFields } from "../../../ui/index.js";
import { useCall } from "../call.js";

export function AccountSystemSwitch({
  product: { id, name, accountSystem },
}: {
  product: Product;
}): JSX.Element {
  const call = useCall();
  return (
    <form method="post" action={call.href(`/products/${id}/account-system`)}>
      <HiddenFields fields={{ accountSystem: String(!accountSystem), origin: call.origin }} />
      <button
        type="submit"
        role="switch"
        id={`switch-${id}`}
        class="switch"
        aria-checked={accountSystem}
        aria-label={`Account System Product: ${name}`}
      >
        <span aria-hidden="true">{accountSystem ? "On" : "Off"}</span>
      </button>
    </form>
  );
}
