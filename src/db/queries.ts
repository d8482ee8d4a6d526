// The queries that `Records` cannot express.
import { and, desc, inArray, lt, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { Store } from "./store.js";
import { type DeliveryRow, deliveries, type PlayerRow, players, sessions } from "./tables.js";

/** The addresses that have approved for a player who still exists, in lower case, the newest child's first. */
export function approverEmails(store: Store, limit: number): string[] {
  const rows = store.db.all<{ email: string }>(sql`
    select lower(email) as email from (
      select ${players.approverEmail} as email, ${players.seq} as seq from ${players}
      union all
      select ${sessions.approverEmail}, ${players.seq} from ${sessions} join ${players} on ${players.id} = ${sessions.kuid}
    ) where email is not null group by 1 order by max(seq) desc, 1 limit ${limit}`);
  return rows.map(({ email }) => email);
}

/** A player belongs to their last approver, and to whoever approved one of their sessions. Newest first. */
export function playersApprovedBy(
  store: Store,
  email: string | null,
  { before, limit }: { readonly before?: number | undefined; readonly limit: number },
): PlayerRow[] {
  const isEmail = (column: SQLiteColumn): SQL => sql`${column} = ${email} collate nocase`;
  const ofSessions = store.db
    .select({ kuid: sessions.kuid })
    .from(sessions)
    .where(isEmail(sessions.approverEmail));
  // A union, because for an `or` with a collation SQLite 3.54 reads every player.
  const ofPlayers = store.db.select({ kuid: players.id }).from(players).where(isEmail(players.approverEmail));
  const isTheirs =
    email === null
      ? sql`${players.approverEmail} collate nocase is null`
      : inArray(players.id, ofSessions.unionAll(ofPlayers));
  return store.db
    .select()
    .from(players)
    .where(and(isTheirs, before === undefined ? undefined : lt(players.seq, before)))
    .orderBy(desc(players.seq))
    .limit(limit)
    .all();
}

/** Oldest first. It includes a delivered one whose duplicate or replay then failed. */
export function deliveriesWhoseLastAttemptFailed(store: Store): DeliveryRow[] {
  const lastError = sql`${deliveries.attempts} ->> '$[#-1].error'`;
  return store.db.select().from(deliveries).where(sql`${lastError} is not null`).orderBy(deliveries.id).all();
}
