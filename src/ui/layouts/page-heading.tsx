import type { ComponentChildren, JSX } from "preact";

export interface PageHeadingProps {
  /** The page's h1. Without it, the content must bring its own. */
  heading?: ComponentChildren;
  /** A sentence under the heading. */
  lead?: ComponentChildren;
}

export function PageHeading({ heading, lead }: PageHeadingProps): JSX.Element | null {
  if (!heading) return null;
  return (
    <div class="page-heading">
      <h1>{heading}</h1>
      {lead && <p class="muted">{lead}</p>}
    </div>
  );
}
