import type { Selection } from "../../db/records.js";
import type { ConsoleCall, Query } from "./call.js";

export const PAGE_SIZE = 25;

/** One page of a list, with the queries of its neighbours. */
export interface Slice<Row> {
  readonly rows: readonly Row[];
  readonly previous: Query | undefined;
  readonly next: Query | undefined;
}

export type Window = Omit<Selection<never>, "where">;

function positionIn(call: ConsoleCall, name: string): number | undefined {
  const text = call.query(name);
  return text !== undefined && /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}

/** Pages by position and counts nothing, so a page costs the same however long the list is. */
export function newestFirst<Row>(
  call: ConsoleCall,
  list: (window: Window) => Row[],
  positionOf: (row: Row) => number,
): Slice<Row> {
  const limit = PAGE_SIZE + 1;
  const after = positionIn(call, "after");
  const newer = after === undefined ? [] : list({ after, limit });
  // With less than a page of newer rows, the first page shows them.
  const before = newer[PAGE_SIZE] ? positionOf(newer[PAGE_SIZE]) : positionIn(call, "before");
  const found = list({ before, limit, newestFirst: true });
  const rows = found.slice(0, PAGE_SIZE);
  const last = rows.at(-1);
  return {
    rows,
    previous: before === undefined ? undefined : { after: Math.max(before - 1, 0) },
    next: last && found.length > PAGE_SIZE ? { before: positionOf(last) } : undefined,
  };
}

/** The same, for entries that are held in memory in the order of their ids. */
export function newestEntriesFirst<Entry extends { id: number }>(
  call: ConsoleCall,
  entries: readonly Entry[],
): Slice<Entry> {
  const list = ({ after = 0, before = Infinity, limit, newestFirst: isReversed }: Window): Entry[] => {
    const within = entries.filter(({ id }) => id > after && id < before);
    return (isReversed ? within.reverse() : within).slice(0, limit);
  };
  return newestFirst(call, list, ({ id }) => id);
}

/** For a list that has an order of its own. A page past the end is the last one. */
export function inOwnOrder<Row>(call: ConsoleCall, all: readonly Row[]): Slice<Row> {
  const pages = Math.ceil(all.length / PAGE_SIZE);
  const page = Math.max(1, Math.min(positionIn(call, "page") ?? 1, pages));
  return {
    rows: all.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
    previous: page > 1 ? { page: page - 1 } : undefined,
    next: page < pages ? { page: page + 1 } : undefined,
  };
}
