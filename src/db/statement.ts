import type { Database, Statement as NativeStatement } from "better-sqlite3";
import { type Column, getTableColumns, is, Param, Placeholder, type Query, type Table } from "drizzle-orm";

type Values = Readonly<Record<string, unknown>>;
type Binder = (values: Values) => unknown;

function binderOf(parameter: unknown): Binder {
  if (is(parameter, Placeholder)) return (values) => values[parameter.name];
  if (!is(parameter, Param) || !is(parameter.value, Placeholder)) return () => parameter;
  const { encoder, value: placeholder } = parameter;
  return (values) => encoder.mapToDriverValue(values[placeholder.name]);
}

/** A query that drizzle built, run directly. drizzle's own runner inspects every parameter on every call. */
export class Statement {
  readonly #native: NativeStatement;
  readonly #binders: readonly Binder[];
  readonly #columns: readonly [string, Column][];

  constructor(sqlite: Database, table: Table, { sql, params }: Query) {
    this.#native = sqlite.prepare(sql);
    if (this.#native.reader) this.#native.raw();
    this.#binders = params.map(binderOf);
    this.#columns = Object.entries(getTableColumns(table));
  }

  /** Returns the rowid of the last insert. */
  run(values: Values): number {
    return Number(this.#native.run(this.#bind(values)).lastInsertRowid);
  }

  /** For a query that selects all of the table's columns. */
  rows(values: Values): unknown[] {
    return (this.#native.all(this.#bind(values)) as unknown[][]).map((cells) => {
      const row: Record<string, unknown> = {};
      this.#columns.forEach(([name, column], at) => {
        row[name] = cells[at] === null ? null : column.mapFromDriverValue(cells[at]);
      });
      return row;
    });
  }

  #bind(values: Values): unknown[] {
    return this.#binders.map((binder) => binder(values));
  }
}
