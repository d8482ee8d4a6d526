import type { JSX } from "preact";
import { brandProperties } from "../brand-palette.js";

export interface Brand {
  name: string;
  /** #rgb or #rrggbb; anything else gets the kit's own colour. */
  color?: string;
  /** A data URL. */
  icon?: string | undefined;
}

export function brandOf({ name, branding }: { name: string; branding: Pick<Brand, "color"> }): Brand {
  return { name, color: branding.color };
}

/** A product's name, after its icon, or its initial on a tile of its colour. */
export function ProductName({ brand }: { brand: Brand }): JSX.Element {
  const initial = /[\p{L}\p{N}]/u.exec(brand.name)?.[0].toUpperCase();
  return (
    <span class="product-name">
      {brand.icon ? (
        <img class="product-tile" src={brand.icon} alt="" />
      ) : (
        // Drawn from an attribute, to keep the initial out of copied text.
        <span
          class="product-tile"
          style={brandProperties(brand.color)}
          data-initial={initial}
          aria-hidden="true"
        />
      )}
      <bdi>{brand.name}</bdi>
    </span>
  );
}
