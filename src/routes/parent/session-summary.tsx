import type { ComponentChildren, JSX } from "preact";
import type { SessionRow } from "../../db/tables.js";
import { presentSession } from "../../flows/sessions/sessions.js";
import { type Brand, brandOf, ProductSection } from "../../ui/index.js";
import type { World } from "../../world/world.js";
import { PermissionStates } from "./permission-fields.js";
import { PreferenceStates } from "./preference-fields.js";

interface SessionSummaryProps {
  world: World;
  session: SessionRow;
  brand?: Brand;
  heading?: "h2" | "h3";
  aside?: ComponentChildren;
}

/** What a child may do in one product today. */
export function SessionSummary({ world, session, brand, ...section }: SessionSummaryProps): JSX.Element {
  const product = world.catalog.product(session.productId);
  return (
    <ProductSection brand={brand ?? brandOf(product)} {...section}>
      <PermissionStates permissions={presentSession(world, session).permissions} />
      {session.hasParent && <PreferenceStates product={product} answers={session.answers} />}
    </ProductSection>
  );
}
