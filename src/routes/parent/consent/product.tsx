import type { JSX } from "preact";
import type { WidgetSkips } from "../../../db/details.js";
import type { OfferedProduct } from "../../../flows/consent/offer.js";
import type { Mode } from "../../../schemas/primitives.js";
import type { Product } from "../../../schemas/seed.js";
import { Badge, CheckboxRow, ProductSection } from "../../../ui/index.js";
import type { World } from "../../../world/world.js";
import { brandWithIcon } from "../../public/call.js";
import type { Draft } from "../../public/draft.js";
import { namesInWords } from "../../public/labels.js";
import { DeclaredLinks, Notices } from "../../public/notices.js";
import { PermissionFields } from "../permission-fields.js";
import { PreferenceFields } from "../preference-fields.js";

interface OfferedProductProps {
  offered: OfferedProduct;
  /** All the products of the page. */
  offer: readonly OfferedProduct[];
  skips: WidgetSkips;
  draft: Draft | undefined;
}

function productsWhere(
  offer: readonly OfferedProduct[],
  test: (offered: OfferedProduct) => boolean,
): Product[] {
  return offer.filter(test).map(({ product }) => product);
}

/** What one product tells the parent, and what it asks. */
export function ProductQuestions({ offered, offer, skips, draft }: OfferedProductProps): JSX.Element {
  const { product, permissions, session } = offered;
  const choices = permissions.map(({ name, required }) => {
    const needers = required ? [] : productsWhere(offer, (other) => other.imposes.includes(name));
    const note = needers.length > 0 ? `Always on if you include ${namesInWords(needers)}.` : undefined;
    return { name, required, enabled: true, note };
  });
  return (
    <>
      {!skips.skipDataNotices && <Notices product={product} />}
      {!skips.skipPermissions && <PermissionFields product={product} choices={choices} draft={draft} />}
      {!skips.skipPreferences && (
        <PreferenceFields product={product} answers={session?.answers ?? []} draft={draft} />
      )}
    </>
  );
}

/** One product of several, in its own colour. */
export function OfferedProductSection(
  props: OfferedProductProps & { world: World; mode: Mode },
): JSX.Element {
  const { world, mode, offered, offer, draft } = props;
  const { product, role, isSettled } = offered;
  const subject = { productId: product.id, mode };
  const brand = brandWithIcon(world, subject);
  if (isSettled)
    return <ProductSection brand={brand} aside={<Badge tone="success">Already approved</Badge>} />;

  const needers = productsWhere(offer, (other) => other.product.essentialProductId === product.id);
  const id = String(product.id);
  const toggle = role === "bundled" && (
    <CheckboxRow
      label={`Include ${product.name}`}
      name="product"
      value={id}
      checked={draft?.form.getAll("product").includes(id) ?? true}
      hint={needers.length > 0 && `Always included with ${namesInWords(needers)}.`}
    />
  );
  const badge = { target: undefined, essential: "Required", bundled: "Optional" }[role];
  return (
    <ProductSection
      brand={brand}
      aside={badge && <Badge>{badge}</Badge>}
      toggle={toggle}
      staysOpen={needers.length > 0}
    >
      {role === "essential" && <p class="muted small">Comes with {namesInWords(needers)}.</p>}
      <ProductQuestions {...props} />
      <DeclaredLinks world={world} of={subject} />
    </ProductSection>
  );
}
