import type { Database } from "better-sqlite3";
import {
  and,
  asc,
  count,
  desc,
  eq,
  getTableColumns,
  gt,
  inArray,
  lt,
  type Query,
  type SQL,
  sql,
} from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import { Statement } from "./statement.js";

export type Db = BetterSQLite3Database & { readonly $client: Database };

/** Equality on each given column; a list means any of its values, and `undefined` means no condition. */
export type Filter<Row> = {
  readonly [Column in keyof Row]?: Row[Column] | readonly Row[Column][] | undefined;
};

export interface Selection<Row> {
  readonly where?: Filter<Row>;
  /** Equality of text, whatever the case of its ASCII letters. */
  readonly whereAnyCase?: { readonly [Column in keyof Row]?: string | undefined };
  /** Positions in the order of creation: a row's `seq`, or its `id` where that is a number. */
  readonly after?: number | undefined;
  readonly before?: number | undefined;
  readonly limit?: number;
  readonly newestFirst?: boolean;
}

/** One table's queries. Each is prepared on first use, which keeps a new database cheap. */
export class Records<Row extends { id: string | number }, Position extends keyof Row & string> {
  readonly #db: Db;
  readonly #table: SQLiteTable;
  readonly #position: Position;
  readonly #statements = new Map<string, Statement>();

  constructor(db: Db, table: SQLiteTable & { $inferSelect: Row }, position: Position) {
    this.#db = db;
    this.#table = table;
    this.#position = position;
  }

  insert(values: Omit<Row, Position>): Row {
    const statement = this.#prepared("insert", () =>
      this.#db.insert(this.#table).values(this.#placeholders()),
    );
    // Much faster than a spread with a further key.
    return Object.assign({}, values, { [this.#position]: statement.run(values) }) as unknown as Row;
  }

  /** Writes only the changed columns, and returns the row with them applied. */
  update(row: Row, changes: Partial<Row>): Row {
    const names = Object.keys(changes);
    const statement = this.#prepared(`update ${names.join()}`, () =>
      this.#db.update(this.#table).set(this.#placeholders(names)).where(this.#matches(this.#position)),
    );
    const updated = { ...row, ...changes };
    statement.run(updated);
    return updated;
  }

  find(id: Row["id"]): Row | undefined {
    return this.findBy("id", id)[0];
  }

  findBy<Column extends keyof Row & string>(column: Column, value: NonNullable<Row[Column]>): Row[] {
    const statement = this.#prepared(column, () =>
      this.#db.select().from(this.#table).where(this.#matches(column)).orderBy(this.#column(this.#position)),
    );
    return statement.rows({ [column]: value }) as Row[];
  }

  list(selection: Selection<Row> = {}): Row[] {
    const order = selection.newestFirst ? desc : asc;
    return this.#db
      .select()
      .from(this.#table)
      .where(this.#condition(selection))
      .orderBy(order(this.#column(this.#position)))
      .limit(selection.limit ?? Number.MAX_SAFE_INTEGER)
      .all() as Row[];
  }

  count(selection: Selection<Row> = {}): number {
    return (
      this.#db.select({ rows: count() }).from(this.#table).where(this.#condition(selection)).get()?.rows ?? 0
    );
  }

  delete(selection: Selection<Row>): void {
    this.#db.delete(this.#table).where(this.#condition(selection)).run();
  }

  /** Deletes the oldest matching rows beyond the newest `keep`. */
  prune(keep: number, where: Filter<Row> = {}): void {
    const position = this.#column(this.#position);
    const oldestKept = this.#db
      .select({ position })
      .from(this.#table)
      .where(this.#condition({ where }))
      .orderBy(desc(position))
      .limit(1)
      .offset(keep - 1)
      .get();
    if (oldestKept) this.delete({ where, before: Number(oldestKept.position) });
  }

  #prepared(name: string, build: () => { toSQL(): Query }): Statement {
    let statement = this.#statements.get(name);
    if (!statement) {
      statement = new Statement(this.#db.$client, this.#table, build().toSQL());
      this.#statements.set(name, statement);
    }
    return statement;
  }

  #column(name: string): SQLiteColumn {
    const column: SQLiteColumn | undefined = getTableColumns(this.#table)[name];
    if (!column) throw new Error(`No column ${name}`);
    return column;
  }

  #matches(name: string): SQL {
    return eq(this.#column(name), sql.placeholder(name));
  }

  #placeholders(names = Object.keys(getTableColumns(this.#table))): Record<string, unknown> {
    return Object.fromEntries(
      names.filter((name) => name !== this.#position).map((name) => [name, sql.placeholder(name)]),
    );
  }

  #condition({ where = {}, whereAnyCase = {}, after, before }: Selection<Row>): SQL | undefined {
    const position = this.#column(this.#position);
    return and(
      ...Object.entries(where).map(([name, value]) => {
        if (value === undefined) return undefined;
        return Array.isArray(value) ? inArray(this.#column(name), value) : eq(this.#column(name), value);
      }),
      ...Object.entries(whereAnyCase).map(([name, text]) =>
        text === undefined ? undefined : sql`${this.#column(name)} = ${text} collate nocase`,
      ),
      after === undefined ? undefined : gt(position, after),
      before === undefined ? undefined : lt(position, before),
    );
  }
}
