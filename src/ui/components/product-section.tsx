import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { brandProperties } from "../brand-palette.js";
import { type Brand, ProductName } from "./product-name.js";

interface ProductSectionProps {
  brand: Brand;
  /** A badge or a link beside the name. */
  aside?: ComponentChildren;
  /** A CheckboxRow. While it is unticked the content is folded away, unless `staysOpen`. */
  toggle?: ComponentChildren;
  staysOpen?: boolean;
  /** "h2" by default. */
  heading?: "h2" | "h3";
  children?: ComponentChildren;
}

/** One product among several on a page, in its own colour. */
export function ProductSection(props: ProductSectionProps): JSX.Element {
  const { brand, aside, toggle, staysOpen, heading: Heading = "h2", children } = props;
  const id = useId();
  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset's legend cannot share a row with the aside
    <div
      class="product-section branded"
      style={brandProperties(brand.color)}
      role="group"
      aria-labelledby={id}
    >
      <div class="product-section-head">
        <Heading id={id}>
          <ProductName brand={brand} />
        </Heading>
        {aside}
      </div>
      {toggle}
      <div class={`product-section-body stack${staysOpen ? "" : " foldable"}`}>{children}</div>
    </div>
  );
}
