import type { JSX } from "preact";
import { declaredLinksOf, type ProductInMode } from "../../flows/browser/declarations.js";
import type { Product } from "../../schemas/seed.js";
import type { World } from "../../world/world.js";

export function Notices({ product }: { product: Product }): JSX.Element | null {
  if (product.notices.length === 0) return null;
  return (
    <div>
      <p class="group-title">How data is used</p>
      <ul class="notices">
        {product.notices.map(({ title, text }) => (
          <li>
            <strong>{title}</strong>
            {text && <p>{text}</p>}
          </li>
        ))}
      </ul>
    </div>
  );
}

export function DeclaredLinks({ world, of }: { world: World; of: ProductInMode }): JSX.Element | null {
  const links = declaredLinksOf(world, of);
  if (links.length === 0) return null;
  return (
    <p class="muted small">
      {links.map(({ label, href, text }, index) => (
        <>
          {index > 0 && " · "}
          <a href={href} target="_blank" rel="noreferrer">
            {href === text ? label : `${label}: ${text}`}
          </a>
        </>
      ))}
    </p>
  );
}
