import { type QuirkName, quirkNamesIn } from "../schemas/quirks.js";
import { type Answer, type EventContext, Memory, type OutgoingEvent, type Quirk } from "./quirk.js";
import { QUIRKS } from "./table.js";

/** The quirks that are on for one world. They live in memory alone, so no database or snapshot holds them. */
export class ActiveQuirks {
  names: readonly QuirkName[] = [];
  memory = new Memory();
  #quirks: readonly Quirk[] = [];

  constructor(
    private readonly atStart: readonly string[] = [],
    readonly noteApplied: (name: QuirkName) => void = () => undefined,
  ) {
    this.choose(atStart);
  }

  get isEmpty(): boolean {
    return this.names.length === 0;
  }

  has(name: QuirkName): boolean {
    return this.names.includes(name);
  }

  choose(choice: readonly string[]): void {
    this.names = quirkNamesIn(choice);
    this.#quirks = Object.values(QUIRKS).filter(({ name }) => this.has(name));
  }

  /** Goes back to those that the world was started with. */
  reset(): void {
    this.choose(this.atStart);
  }

  forget(): void {
    this.memory = new Memory();
  }

  /** Hands `store` each event that takes this one's place. One is stored before the next meets a further quirk. */
  alterEvent(event: OutgoingEvent, context: EventContext, store: (event: OutgoingEvent) => void): void {
    const pass = (given: OutgoingEvent, index: number): void => {
      const quirk = this.#quirks[index];
      if (!quirk) {
        store(given);
        return;
      }
      const events = quirk.onEvent?.(given, context);
      if (events && !quirk.isAboutSending) context.afterCommit(() => this.noteApplied(quirk.name));
      for (const each of events ?? [given])
        pass(each === given ? each : { ...each, quirks: [...each.quirks, quirk.name] }, index + 1);
    };
    pass(event, 0);
  }

  /** Gives the answer to send, and the quirks that touched it. */
  alterAnswer(given: Answer, now: number): { answer: Answer; applied: QuirkName[] } {
    let answer = given;
    const applied: QuirkName[] = [];
    for (const quirk of this.#quirks) {
      const altered = quirk.onAnswer?.(answer, { memory: this.memory, now });
      if (!altered) continue;
      answer = altered;
      applied.push(quirk.name);
      this.noteApplied(quirk.name);
    }
    return { answer, applied };
  }
}
