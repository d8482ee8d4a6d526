import type { ComponentChildren, JSX } from "preact";
import type { Mode } from "../../../schemas/primitives.js";
import { brandOf, LinkButton, ProductName } from "../../../ui/index.js";
import { type Query, useCall } from "../call.js";
import { LiveModeBadge } from "./badges.js";

interface LinkProps {
  /** A console path. */
  to: string;
  query?: Query;
  children: ComponentChildren;
}

export function Link({ to, query, children }: LinkProps): JSX.Element {
  return <a href={useCall().href(to, query)}>{children}</a>;
}

export function ButtonLink({ to, query, primary, children }: LinkProps & { primary?: boolean }): JSX.Element {
  return (
    <LinkButton small variant={primary ? "primary" : "secondary"} href={useCall().href(to, query)}>
      {children}
    </LinkButton>
  );
}

/** A parent's or a player's page, which opens beside the console so that its effects can be watched. */
export function OutsideLink({ href, children }: { href: string; children: ComponentChildren }): JSX.Element {
  return (
    <a href={href} target="_blank" rel="noopener">
      {children}
    </a>
  );
}

/** A challenge, session or verification, by the start of its id. */
export function IdLink({ list, id }: { list: string; id: string }): JSX.Element {
  return (
    <Link to={`${list}/${encodeURIComponent(id)}`}>
      <code>{id.slice(0, 8)}</code>
    </Link>
  );
}

export function ProductLink({ id }: { id: number }): JSX.Element {
  const call = useCall();
  const product = call.world.catalog.findProduct(id);
  if (!product) return <span class="muted">Deleted product {id}</span>;
  return (
    <a class="product-link" href={call.href(`/products/${id}`)} title={`Product ${id}`}>
      <ProductName brand={brandOf(product)} />
    </a>
  );
}

/** Who acted for whom. Without an actor, the product acted for itself. */
export function Acting({ actorId, productId }: { actorId: number | null; productId: number }): JSX.Element {
  if (actorId === null) return <ProductLink id={productId} />;
  return (
    <span class="acting">
      <ProductLink id={actorId} /> <span class="muted">for</span> <ProductLink id={productId} />
    </span>
  );
}

/** Whose record it is, as a list shows that. */
export function Owner(props: {
  productId: number;
  initiatorId?: number | null;
  mode: Mode | undefined;
}): JSX.Element {
  return (
    <>
      <Acting actorId={props.initiatorId ?? null} productId={props.productId} />{" "}
      <LiveModeBadge mode={props.mode} />
    </>
  );
}
