import type { Database, RunResult } from "better-sqlite3";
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
  type Placeholder,
  type SQL,
  sql,
} from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";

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

type Values = Record<string, unknown>;

export interface PreparedQuery {
  run(values: Values): RunResult;
  all(values: Values): unknown;
}

export function placeholdersFor(names: readonly string[]): Values {
  return Object.fromEntries(names.map((name) => [name, sql.placeholder(name)]));
}

/** SQLite compiles a statement again whenever a bare `limit ?` is bound. drizzle takes any SQL there, though its types do not. */
const LIMIT = sql`cast(${sql.placeholder("limit")} as integer)` as unknown as Placeholder;

/** A selection's values by placeholder. Selections with the same placeholders share a prepared query. */
function valuesOf<Row>({ where = {}, whereAnyCase = {}, after, before, limit }: Selection<Row>): Values {
  const values: Values = {};
  for (const [name, value] of Object.entries({ ...where, after, before, limit })) {
    if (Array.isArray(value)) {
      values[`${name} in`] = value;
      for (const [index, each] of value.entries()) values[`${name} ${index}`] = each;
    } else if (value !== undefined) values[name] = value;
  }
  for (const [name, text] of Object.entries(whereAnyCase)) {
    if (text !== undefined) values[`${name} nocase`] = text;
  }
  return values;
}

/** One table's queries. Each is prepared on first use, which keeps a new database cheap. */
export class Records<Row extends { id: string | number }, Position extends keyof Row & string> {
  readonly #queries = new Map<string, PreparedQuery>();

  constructor(
    private readonly db: Db,
    private readonly table: SQLiteTable & { $inferSelect: Row },
    private readonly position: Position,
  ) {}

  insert(values: Omit<Row, Position>): Row {
    const query = this.#prepared("insert", () => this.db.insert(this.table).values(this.#placeholders()));
    const position = Number(query.run(values).lastInsertRowid);
    // Much faster than a spread with a further key.
    return Object.assign({}, values, { [this.position]: position }) as unknown as Row;
  }

  /** Writes only the changed columns, and returns the row with them applied. */
  update(row: Row, changes: Partial<Row>): Row {
    const names = Object.keys(changes);
    const query = this.#prepared(`update ${names}`, () =>
      this.db.update(this.table).set(this.#placeholders(names)).where(this.#matches(this.position)),
    );
    const updated = { ...row, ...changes };
    query.run(updated);
    return updated;
  }

  find(id: Row["id"]): Row | undefined {
    return this.findBy("id", id)[0];
  }

  findBy<Column extends keyof Row & string>(column: Column, value: NonNullable<Row[Column]>): Row[] {
    const query = this.#prepared(column, () =>
      this.db.select().from(this.table).where(this.#matches(column)).orderBy(this.#column(this.position)),
    );
    return query.all({ [column]: value }) as Row[];
  }

  list(selection: Selection<Row> = {}): Row[] {
    const values = valuesOf({ ...selection, limit: selection.limit ?? Number.MAX_SAFE_INTEGER });
    const query = this.#prepared(`list ${selection.newestFirst} ${Object.keys(values)}`, () =>
      this.db
        .select()
        .from(this.table)
        .where(this.#condition(selection))
        .orderBy((selection.newestFirst ? desc : asc)(this.#column(this.position)))
        .limit(LIMIT),
    );
    return query.all(values) as Row[];
  }

  count(selection: Selection<Row> = {}): number {
    const values = valuesOf(selection);
    const query = this.#prepared(`count ${Object.keys(values)}`, () =>
      this.db.select({ rows: count() }).from(this.table).where(this.#condition(selection)),
    );
    return (query.all(values) as [{ rows: number }])[0].rows;
  }

  delete(selection: Selection<Row>): void {
    const values = valuesOf(selection);
    this.#prepared(`delete ${Object.keys(values)}`, () =>
      this.db.delete(this.table).where(this.#condition(selection)),
    ).run(values);
  }

  /** Deletes the oldest matching rows beyond the newest `keep`. */
  prune(keep: number, where: Filter<Row> = {}): void {
    const position = this.#column(this.position);
    const oldestKept = this.db
      .select({ position })
      .from(this.table)
      .where(this.#condition({ where }))
      .orderBy(desc(position))
      .limit(1)
      .offset(keep - 1)
      .get(valuesOf({ where }));
    if (oldestKept) this.delete({ where, before: Number(oldestKept.position) });
  }

  #prepared(name: string, build: () => { prepare(): PreparedQuery }): PreparedQuery {
    let query = this.#queries.get(name);
    if (!query) {
      query = build().prepare();
      this.#queries.set(name, query);
    }
    return query;
  }

  #column(name: string): SQLiteColumn {
    const column: SQLiteColumn | undefined = getTableColumns(this.table)[name];
    if (!column) throw new Error(`No column ${name}`);
    return column;
  }

  /** A bare placeholder would reach SQLite unconverted, which a boolean cannot. */
  #matches(name: string): SQL {
    const column = this.#column(name);
    return eq(column, sql.param(sql.placeholder(name), column));
  }

  #placeholders(names = Object.keys(getTableColumns(this.table))): Values {
    return placeholdersFor(names.filter((name) => name !== this.position));
  }

  /** Its placeholders are those of `valuesOf`. */
  #condition({ where = {}, whereAnyCase = {}, after, before }: Selection<Row>): SQL | undefined {
    const position = this.#column(this.position);
    return and(
      ...Object.entries(where).map(([name, value]) => {
        if (!Array.isArray(value)) return value === undefined ? undefined : this.#matches(name);
        const placeholders = value.map((_each, index) => sql.placeholder(`${name} ${index}`));
        return inArray(this.#column(name), placeholders);
      }),
      ...Object.entries(whereAnyCase).map(([name, text]) =>
        text === undefined
          ? undefined
          : sql`${this.#column(name)} = ${sql.placeholder(`${name} nocase`)} collate nocase`,
      ),
      after === undefined ? undefined : gt(position, sql.placeholder("after")),
      before === undefined ? undefined : lt(position, sql.placeholder("before")),
    );
  }
}
