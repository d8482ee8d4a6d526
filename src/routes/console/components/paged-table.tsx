import type { ComponentChildren, JSX } from "preact";
import { type Column, Table } from "../../../ui/index.js";
import type { Query } from "../call.js";
import type { Slice } from "../paging.js";
import { ButtonLink } from "./links.js";

interface PagerProps<Row> {
  label: string;
  /** The console path of the list. */
  path: string;
  /** The filter, which paging keeps. */
  query?: Query;
  slice: Slice<Row>;
}

export function Pager<Row>({ label, path, query, slice }: PagerProps<Row>): JSX.Element | null {
  const links = Object.entries({ Previous: slice.previous, Next: slice.next }).filter(([, place]) => place);
  if (links.length === 0) return null;
  return (
    <nav class="row" aria-label={`Pages of: ${label}`}>
      {links.map(([word, place]) => (
        <ButtonLink to={path} query={{ ...query, ...place }}>
          {word}
        </ButtonLink>
      ))}
    </nav>
  );
}

export function PagedTable<Row>(
  props: PagerProps<Row> & { columns: readonly Column<Row>[]; empty: ComponentChildren },
): JSX.Element {
  const { label, columns, slice, empty } = props;
  return (
    <>
      <Table {...{ label, columns, empty }} rows={slice.rows} />
      <Pager {...props} />
    </>
  );
}
