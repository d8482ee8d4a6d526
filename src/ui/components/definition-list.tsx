import type { ComponentChildren, JSX } from "preact";

interface DefinitionListProps {
  /** Those without a value are left out. */
  items: readonly (readonly [term: string, value: ComponentChildren])[];
  /** In place of the look of a table with two columns. */
  class?: string;
}

export function DefinitionList({
  items,
  class: className = "definitions",
}: DefinitionListProps): JSX.Element {
  return (
    <dl class={className}>
      {items
        .filter(([, value]) => value || value === 0)
        .map(([term, value]) => (
          <div>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
