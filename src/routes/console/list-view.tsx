import type { ComponentChildren } from "preact";
import type { Column } from "../../ui/index.js";
import type { ConsoleCall } from "./call.js";
import { chosenFilter, type Filters, FilterTabs } from "./components/filter.js";
import { Live } from "./components/live.js";
import { PagedTable } from "./components/paged-table.js";
import { newestFirst, type Window } from "./paging.js";
import { SECTIONS, type Section, type View } from "./view.js";

interface RecordList<Row, Filter> {
  readonly section: Section;
  readonly lead: string;
  /** Names the table for screen readers. The section, by default. */
  readonly label?: string;
  readonly empty: string;
  readonly filters?: Filters<Filter>;
  readonly actions?: ComponentChildren;
  readonly columns: readonly Column<Row>[];
  rows(window: Window, filter: Filter | undefined): Row[];
  positionOf(row: Row): number;
}

/** A section's own page: its stored records, newest first, paged and live. */
export function listView<Row, Filter>(call: ConsoleCall, list: RecordList<Row, Filter>): View {
  const { section, lead, label = section, empty, filters, actions, columns } = list;
  const path = SECTIONS[section];
  const show = filters && chosenFilter(call, filters);
  const slice = newestFirst(call, (window) => list.rows(window, filters?.[show ?? ""]), list.positionOf);
  return {
    title: section,
    section,
    lead,
    isLive: true,
    actions: filters ? <FilterTabs path={path} filters={filters} /> : actions,
    content: (
      <Live id={section.toLowerCase()}>
        <PagedTable {...{ label, path, slice, empty, columns }} query={{ show }} />
      </Live>
    ),
  };
}
