import { LIMITS } from "../lib/limits.js";
import { findExcess } from "../lib/parse.js";
import type { JournalRequest, JournalWarning } from "../schemas/control.js";

/** Bodies are kept as text and times as numbers, so that recording a call costs next to nothing. */
export interface CallRecord extends Omit<JournalRequest, "at" | "body" | "response"> {
  readonly at: number;
  /** Its place among calls, mail and deliveries. */
  readonly sequence: number;
  readonly body: string | undefined;
  readonly response: string | undefined;
}

/** Keeps the newest entries, under rising ids. */
class Ring<Entry extends { id: number }> {
  readonly #slots: Entry[] = [];
  lastId = 0;

  add(values: Omit<Entry, "id">): Entry {
    const entry = { id: this.lastId + 1, ...values } as Entry;
    this.#slots[this.lastId % LIMITS.journalEntries] = entry;
    this.lastId = entry.id;
    return entry;
  }

  /** Oldest first. */
  all(): Entry[] {
    const oldest = this.lastId % LIMITS.journalEntries;
    return [...this.#slots.slice(oldest), ...this.#slots.slice(0, oldest)];
  }
}

/** JSON that is nested beyond the limit stays text, or it would break the parser of whoever reads the journal. */
function jsonOrText(text: string | undefined): unknown {
  try {
    const value: unknown = text === undefined ? undefined : JSON.parse(text);
    return findExcess(value) ? text : value;
  } catch {
    return text;
  }
}

export function presentCall({ sequence: _sequence, ...call }: CallRecord): JournalRequest {
  const { at, body, response } = call;
  return { ...call, at: new Date(at).toISOString(), body: jsonOrText(body), response: jsonOrText(response) };
}

/** Copies what it keeps: a slice of a string would hold the whole string in memory. */
export function excerptOf(body: string | Buffer | undefined): string | undefined {
  if (body === undefined || body.length === 0) return undefined;
  if (body.length <= LIMITS.journalBodyLength) return body.toString();
  return `${Buffer.from(body).toString("utf8", 0, LIMITS.journalBodyLength)}…`;
}

/** Warnings have a ring of their own, so that a flood of clean calls cannot push them out. */
export class Journal {
  readonly calls = new Ring<CallRecord>();
  readonly warnings = new Ring<JournalWarning>();
}
