import type { DeliveryRow } from "../db/tables.js";
import type { EventType } from "../schemas/events.js";
import type { QuirkDescription, QuirkName } from "../schemas/quirks.js";

export type Fields = Readonly<Record<string, unknown>>;

/** An event on its way into the outbox, before it is addressed to its recipients. */
export interface OutgoingEvent {
  readonly eventType: EventType;
  readonly data: Fields;
  /** Those that have touched it so far. */
  readonly quirks: readonly QuirkName[];
}

/** An answer of the server API or the browser API, on its way out. */
export interface Answer {
  /** The method's path without the API's prefix, such as `/session/get`. */
  readonly path: string;
  readonly query: Fields;
  readonly status: number;
  readonly body: Fields | undefined;
  readonly headers: Fields;
}

/** What quirks remember until the data is replaced. */
export class Memory {
  unknownEvents = 0;
  /** When each session that nobody has asked for yet was made. */
  readonly unreadSessions = new Map<string, number>();
}

export interface AnswerContext {
  readonly memory: Memory;
  readonly now: number;
}

export interface EventContext extends AnswerContext {
  /** The stored deliveries of a challenge's `IN_PROGRESS`. */
  openingsOf(challengeId: string): readonly DeliveryRow[];
  /** Whether the change that the event reports made this session. */
  isNewSession(sessionId: string): boolean;
  /** The change may yet be undone, so memory is written in here. */
  afterCommit(action: () => void): void;
}

/** Something that k-ID may do, and the mock by default does not. Each hook gives nothing where it does not apply. */
export interface Quirk extends QuirkDescription {
  /** What to change in code that does not survive it. */
  readonly advice: string;
  /** What must happen in a test for it to apply. */
  readonly needs: string;
  /** It is about how deliveries are sent, so the dispatcher says when it has applied. */
  readonly isAboutSending?: true;
  /** The events to store in place of this one. */
  onEvent?(event: OutgoingEvent, context: EventContext): readonly OutgoingEvent[] | undefined;
  onAnswer?(answer: Answer, context: AnswerContext): Answer | undefined;
}

export function isDecision({ eventType, data }: OutgoingEvent): boolean {
  return eventType === "Challenge.StateChange" && data.status !== "IN_PROGRESS";
}

export function isResult({ eventType }: OutgoingEvent): boolean {
  return eventType === "Verification.Result" || eventType === "AgeAssurance.Result";
}

/** The `IN_PROGRESS` of the challenge that a decision is about. */
export function openingOf(decision: OutgoingEvent): OutgoingEvent {
  const { id, productId, type } = decision.data;
  return { ...decision, data: { id, productId, status: "IN_PROGRESS", type } };
}

/** Gives nothing if it has none of them. */
export function without(fields: Fields | undefined, ...names: string[]): Fields | undefined {
  if (!fields || names.every((name) => fields[name] === undefined)) return undefined;
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));
}
