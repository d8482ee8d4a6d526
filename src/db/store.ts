import type { Database, Statement } from "better-sqlite3";
import { and, eq, getTableColumns, getTableName } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { type Db, Records } from "./records.js";
import * as tables from "./tables.js";

export class Store {
  readonly db: Db;
  readonly players: Records<tables.PlayerRow, "seq">;
  readonly sessions: Records<tables.SessionRow, "seq">;
  readonly challenges: Records<tables.ChallengeRow, "seq">;
  readonly verifications: Records<tables.VerificationRow, "seq">;
  readonly widgets: Records<tables.WidgetRow, "seq">;
  readonly emails: Records<tables.EmailRow, "id">;
  readonly deliveries: Records<tables.DeliveryRow, "id">;
  readonly #sqlite: Database;
  readonly #begin: Statement;
  readonly #commit: Statement;

  constructor(sqlite: Database) {
    this.#sqlite = sqlite;
    this.#begin = sqlite.prepare("begin");
    this.#commit = sqlite.prepare("commit");
    this.db = drizzle(sqlite);
    this.players = new Records(this.db, tables.players, "seq");
    this.sessions = new Records(this.db, tables.sessions, "seq");
    this.challenges = new Records(this.db, tables.challenges, "seq");
    this.verifications = new Records(this.db, tables.verifications, "seq");
    this.widgets = new Records(this.db, tables.widgets, "seq");
    this.emails = new Records(this.db, tables.emails, "id");
    this.deliveries = new Records(this.db, tables.deliveries, "id");
  }

  get inTransaction(): boolean {
    return this.#sqlite.inTransaction;
  }

  transaction<Result>(work: () => Result): Result {
    this.#begin.run();
    try {
      const result = work();
      this.#commit.run();
      return result;
    } catch (error) {
      // SQLite has rolled back by itself after some errors, a full disk among them.
      if (this.#sqlite.inTransaction) this.#sqlite.exec("rollback");
      throw error;
    }
  }

  readMeta(key: string): unknown {
    return this.db.select().from(tables.meta).where(eq(tables.meta.key, key)).get()?.value;
  }

  writeMeta(key: string, value: unknown): void {
    this.db
      .insert(tables.meta)
      .values({ key, value })
      .onConflictDoUpdate({ target: tables.meta.key, set: { value } })
      .run();
  }

  /** Everything that belongs to a product, but for deliveries: a pending one is never dropped. */
  deleteDataOf(productId: number): void {
    for (const table of Object.values(tables)) {
      if ("productId" in table && table !== tables.deliveries) {
        this.db.delete(table).where(eq(table.productId, productId)).run();
      }
    }
  }

  /** Challenges and sessions forget their initiator, unless it and their product may stay a pair. */
  unpair(mayStay: (productId: number, initiatorId: number) => boolean): void {
    for (const table of [tables.challenges, tables.sessions]) {
      const columns = { productId: table.productId, initiatorId: table.initiatorId };
      for (const { productId, initiatorId } of this.db.selectDistinct(columns).from(table).all()) {
        if (initiatorId === null || mayStay(productId, initiatorId)) continue;
        const ofPair = and(eq(table.productId, productId), eq(table.initiatorId, initiatorId));
        this.db.update(table).set({ initiatorId: null }).where(ofPair).run();
      }
    }
  }

  /** The first column that this version needs and the database does not have, as `table.column`. */
  missingColumn(): string | undefined {
    const present = this.#sqlite
      .prepare(
        "select t.name || '.' || c.name from sqlite_schema t, pragma_table_info(t.name) c where t.type = 'table'",
      )
      .pluck()
      .all();
    return Object.values(tables)
      .flatMap((table) => Object.keys(getTableColumns(table)).map((name) => `${getTableName(table)}.${name}`))
      .find((column) => !present.includes(column));
  }

  clear(): void {
    const names = [...Object.values(tables).map(getTableName), "sqlite_sequence"];
    this.#sqlite.exec(names.map((name) => `delete from "${name}";`).join(""));
  }

  /** Copies rows only, so nothing else that a snapshot may hold, such as a trigger, comes along. */
  copyFrom(source: Store): void {
    this.clear();
    for (const table of Object.values(tables)) {
      const name = `"${getTableName(table)}"`;
      const columns = Object.keys(getTableColumns(table));
      const list = columns.map((column) => `"${column}"`).join();
      const insert = this.#sqlite.prepare(
        `insert into ${name} (${list}) values (${columns.map(() => "?").join()})`,
      );
      for (const row of source.#sqlite.prepare(`select ${list} from ${name}`).raw().iterate())
        insert.run(row);
    }
  }

  image(): Buffer {
    return this.#sqlite.serialize();
  }

  close(): void {
    this.#sqlite.close();
  }
}
