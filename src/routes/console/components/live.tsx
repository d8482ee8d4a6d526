import type { ComponentChildren, JSX } from "preact";

/** A region that a live page replaces when it changes. Give a form its own, so that typing survives. */
export function Live({ id, children }: { id: string; children: ComponentChildren }): JSX.Element {
  return (
    <div id={id} class="stack" data-live>
      {children}
    </div>
  );
}
