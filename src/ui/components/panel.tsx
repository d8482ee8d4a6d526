import type { ComponentChildren, JSX } from "preact";

interface PanelProps {
  heading?: ComponentChildren;
  /** Buttons or badges beside the heading. */
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ heading, actions, children }: PanelProps): JSX.Element {
  return (
    <section class="panel stack">
      {(heading || actions) && (
        <div class="row spread">
          {heading && <h2>{heading}</h2>}
          {actions && <div class="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

/** Equal columns, which become rows where there is no room. */
export function Columns({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="columns">{children}</div>;
}
