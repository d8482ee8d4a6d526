import type { ComponentChildren, JSX } from "preact";

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ComponentChildren;
  /** Keeps short, fixed content on one line: times, statuses, buttons. Not for text that users type. */
  nowrap?: boolean;
}

interface TableProps<Row> {
  /** Names the table for screen readers; unique in its page. */
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  /** Shown in place of a table without rows. */
  empty: ComponentChildren;
}

/** On a phone, each row becomes a block of labelled values. */
export function Table<Row>({ label, columns, rows, empty }: TableProps<Row>): JSX.Element {
  if (rows.length === 0) return <div class="table-empty">{empty}</div>;
  return (
    // A keyboard can only scroll what it can focus.
    <section class="table" aria-label={label} tabindex={0}>
      <table>
        <thead>
          <tr>
            {columns.map(({ header }) => (
              <th scope="col">{header}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {columns.map(({ header, cell, nowrap }) => (
                <td data-label={header} class={nowrap ? "nowrap" : undefined}>
                  <div>{cell(row)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
