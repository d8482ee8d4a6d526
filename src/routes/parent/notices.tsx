import type { JSX } from "preact";
import type { Product } from "../../schemas/seed.js";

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
