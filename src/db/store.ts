import type { Database, Statement } from "better-sqlite3";
import { and, eq, getTableColumns, getTableName, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { type Db, type PreparedQuery, Records } from "./records.js";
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
  readonly claims: Records<tables.ClaimRow, "seq">;
  readonly declarations: Records<tables.DeclarationRow, "id">;
  readonly #sqlite: Database;
  readonly #begin: Statement;
  readonly #commit: Statement;
  readonly #release: (() => void) | undefined;
  #restartIds: Statement | undefined;
  #writeMeta: PreparedQuery | undefined;
  #sequence: number | undefined;

  /** `release` frees what was held for the connection, once that has closed. */
  constructor(sqlite: Database, release?: () => void) {
    this.#release = release;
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
    this.claims = new Records(this.db, tables.claims, "seq");
    this.declarations = new Records(this.db, tables.declarations, "id");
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

  /** Orders calls, mail and deliveries among each other, which a frozen clock cannot. */
  nextSequence(): number {
    this.#sequence ??= this.#sqlite
      .prepare(
        "select coalesce(max(sequence), 0) from (select sequence from emails union all select sequence from deliveries)",
      )
      .pluck()
      .get() as number;
    return ++this.#sequence;
  }

  readMeta(key: string): unknown {
    return this.db.select().from(tables.meta).where(eq(tables.meta.key, key)).get()?.value;
  }

  writeMeta(key: string, value: unknown): void {
    this.#writeMeta ??= this.db
      .insert(tables.meta)
      .values({ key: sql.placeholder("key"), value: sql.placeholder("value") })
      .onConflictDoUpdate({ target: tables.meta.key, set: { value: sql`excluded.value` } })
      .prepare();
    this.#writeMeta.run({ key, value });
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

  /** Deletes all rows but the set-up's: its organizations, products, keys and settings. */
  clearData(): void {
    for (const records of Object.values(this)) if (records instanceof Records) records.delete({});
    this.#restartIds ??= this.#sqlite.prepare("delete from sqlite_sequence");
    this.#restartIds.run();
  }

  /** Copies rows only, so nothing else that a snapshot may hold, such as a trigger, comes along. */
  copyFrom(source: Store): void {
    this.#sequence = undefined;
    this.clearData();
    for (const table of Object.values(tables)) {
      this.db.delete(table).run();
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
    if (!this.#sqlite.open) return;
    this.#sqlite.close();
    this.#release?.();
  }
}
