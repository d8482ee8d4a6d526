import type { DeliveryRow, StoredAttempt } from "../db/tables.js";
import { invalidInput, notFound } from "../lib/refusal.js";
import { clearImmediate, setImmediate } from "../lib/timers.js";
import type { WebhookFault } from "../schemas/faults.js";
import type { QuirkName } from "../schemas/quirks.js";
import type { World } from "../world/world.js";
import { type AttemptKind, RETRY_DELAYS_MS, recordAttempts } from "./attempt-log.js";
import { ClockTimers } from "./clock-timers.js";
import { HeldDeliveries } from "./held-deliveries.js";
import { markDelivery, noEndpoint, requestOf } from "./outbox.js";
import { Queue } from "./queue.js";
import { type Attempts, Sender, type WebhookRequest } from "./sender.js";

const DEFAULT_FAULT_DELAY_MS = 5_000;
const POLL_BATCH = 1_000;

interface DispatcherHooks {
  takeFault(productId: number): WebhookFault | undefined;
  onAttempt(delivery: DeliveryRow, attempt: StoredAttempt): void;
  onError(error: unknown): void;
}

/** One scheduled attempt at a delivery. */
interface Job {
  readonly id: number;
  readonly productId: number;
  readonly generation: number;
  /** How long ago it fell due, if the clock has jumped past it. */
  readonly lateMs: number;
  readonly fault?: WebhookFault | undefined;
}

/** Sends what the outbox holds to the receivers. Nothing else in the mock touches the network. */
export class Dispatcher {
  readonly timers: ClockTimers;
  readonly #sender: Sender;
  readonly #queues = new Map<number, Queue>();
  /** Jobs that are queued or in flight, as opposed to waiting for a timer. */
  readonly #unfinished = new Map<Promise<unknown>, Job>();
  readonly #held: HeldDeliveries;
  /** Goes up when the data is replaced or the mock stops. A job of an earlier generation does nothing. */
  #generation = 0;
  #isRunning = false;
  #lastPolledId = 0;
  #holds = 0;
  #nextPoll: NodeJS.Immediate | undefined;

  constructor(
    private readonly world: World,
    timeoutMs: number,
    readonly hooks: DispatcherHooks,
  ) {
    this.#sender = new Sender(timeoutMs);
    this.timers = new ClockTimers(world.clock);
    this.#held = new HeldDeliveries(this.timers);
    world.changes.subscribe("deliveries", () => this.#pollSoon());
  }

  get isBusy(): boolean {
    return this.timers.count > 0 || this.#unfinished.size > 0;
  }

  /** Starts afresh, with whatever is pending. After a restart that includes what was waiting at the time. */
  start(): void {
    this.#cancelJobs();
    this.#isRunning = true;
    this.#lastPolledId = 0;
    this.#poll();
  }

  stop(): void {
    this.#cancelJobs();
    this.#isRunning = false;
    this.#sender.close();
  }

  /** Resolves once every attempt that is queued or in flight now has been made. */
  async drain(): Promise<void> {
    this.#poll();
    await Promise.all(this.#unfinished.keys());
  }

  /** For `early-webhook`: queues the deliveries that follow this one at once, and gives the ids of those under way. */
  sendEarly(afterId: number): number[] {
    this.#poll();
    const ids = [...this.#unfinished.values()]
      .filter(({ id, generation }) => id > afterId && generation === this.#generation)
      .map(({ id }) => id);
    for (const id of ids) this.#apply("early-webhook", id);
    return ids;
  }

  /** Sends what `out-of-order` holds back, for a call that waits for attempts. */
  releaseHeld(): void {
    if (this.world.quirks.has("out-of-order")) this.#poll();
    this.#held.releaseAll();
  }

  /** Keeps new deliveries back for a call that has more to wait for before it can answer. */
  async holdDuring<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#holds += 1;
    try {
      return await work();
    } finally {
      this.#holds -= 1;
      this.#pollSoon();
    }
  }

  /** Sends outside the schedule. It is refused if the data is replaced meanwhile. */
  async sendNow(request: WebhookRequest): Promise<Attempts> {
    const generation = this.#generation;
    const attempts = this.#isRunning && (await this.#sender.send(request, this.world.clock.iso()));
    if (attempts && generation === this.#generation) return attempts;
    throw invalidInput("The mock was reset or stopped during the attempt");
  }

  async replay(id: number): Promise<DeliveryRow> {
    const row = this.world.store.deliveries.find(id);
    if (!row) throw notFound(`There is no delivery ${id}`);
    const request = requestOf(this.world, row);
    if (!request && row.lastEndpoint) {
      throw invalidInput(
        `The recipient of delivery ${id}, product ${row.productId}, is gone and had no webhook URL`,
      );
    }
    if (!request) throw noEndpoint(row.productId, `send delivery ${id} to`);
    return this.#record(id, request, await this.sendNow(request), "replayed") ?? row;
  }

  #cancelJobs(): void {
    this.#generation += 1;
    this.#queues.clear();
    this.#held.clear();
    this.timers.clear();
    this.#sender.abort();
  }

  /** Answers go first: that of the call which caused the event, and a turn later those of calls that awaited it. */
  #pollSoon(): void {
    if (this.#holds > 0) return;
    this.#nextPoll ??= setImmediate(() => {
      this.#nextPoll = setImmediate(() => this.#poll());
    });
  }

  /** Makes a job of each pending delivery that is new to it. */
  #poll(): void {
    clearImmediate(this.#nextPoll);
    this.#nextPoll = undefined;
    if (!this.#isRunning) return;
    try {
      const selection = {
        where: { state: "pending" },
        after: this.#lastPolledId,
        limit: POLL_BATCH,
      } as const;
      const rows = this.world.store.deliveries.list(selection);
      for (const row of rows) this.#addJob(row);
      if (rows.length === POLL_BATCH) this.#poll();
    } catch (error) {
      // No caller is there to tell, and the next event makes it look again.
      this.hooks.onError(error);
    }
  }

  #addJob(row: DeliveryRow): void {
    const { id, productId, tries } = row;
    const orderKeys =
      tries === 0 ? [row.orderKey, row.sessionId, row.kuid].filter((key) => key !== null) : [];
    this.#lastPolledId = id;
    const job = { id, productId, generation: this.#generation, lateMs: 0 };
    const fault = tries === 0 ? this.hooks.takeFault(productId) : undefined;
    // A delayed one leaves the order, as a retry does, so that later events can overtake it.
    if (fault?.webhook === "delay") this.#postpone(job, fault.delayMs ?? DEFAULT_FAULT_DELAY_MS);
    else this.#enqueueOrHold(row, () => this.#enqueue({ ...job, fault }, orderKeys));
  }

  /** Under `out-of-order`, an `IN_PROGRESS` waits for its challenge's decision and follows it. */
  #enqueueOrHold(row: DeliveryRow, enqueue: () => Promise<void>): void {
    if (row.status === "IN_PROGRESS" && row.tries === 0 && this.world.quirks.has("out-of-order")) {
      this.#held.hold(row, () => {
        this.#mark("out-of-order", row.id);
        return enqueue();
      });
    } else {
      void enqueue();
      if (this.#held.release(row)) this.#apply("out-of-order", row.id);
    }
  }

  #apply(quirk: QuirkName, id: number): void {
    this.world.quirks.noteApplied(quirk);
    this.#mark(quirk, id);
  }

  /** A full disk costs the delivery its mark, and nothing more. */
  #mark(quirk: QuirkName, id: number): void {
    try {
      markDelivery(this.world, id, quirk);
    } catch (error) {
      this.hooks.onError(error);
    }
  }

  #postpone(job: Job, delayMs: number): void {
    if (job.generation !== this.#generation) return;
    this.timers.set(delayMs, job.lateMs, (lateMs) => this.#enqueue({ ...job, lateMs, fault: undefined }, []));
  }

  async #enqueue(job: Job, orderKeys: readonly string[]): Promise<void> {
    const queue = this.#queues.get(job.productId) ?? new Queue();
    this.#queues.set(job.productId, queue);
    const done = queue.add(() => this.#run(job), orderKeys);
    this.#unfinished.set(done, job);
    await done;
    this.#unfinished.delete(done);
  }

  async #run(job: Job): Promise<void> {
    try {
      const row = await this.#deliver(job);
      const delayMs = row?.state === "pending" ? RETRY_DELAYS_MS[row.tries - 1] : undefined;
      if (delayMs !== undefined) this.#postpone(job, delayMs);
    } catch (error) {
      // The attempt could not be recorded, as on a full disk. It is still pending, so it goes again,
      // counting from now: a year's jump of the clock must not send it millions of times.
      this.hooks.onError(error);
      this.#postpone({ ...job, lateMs: 0 }, RETRY_DELAYS_MS[1]);
    }
  }

  async #deliver({ id, generation, fault, lateMs }: Job): Promise<DeliveryRow | undefined> {
    const row = generation === this.#generation ? this.world.store.deliveries.find(id) : undefined;
    const request = row?.state === "pending" && requestOf(this.world, row);
    if (!request) return undefined;
    const at = new Date(this.world.clock.now() - lateMs).toISOString();
    if (fault?.webhook === "drop") {
      const dropped = { at, error: "Dropped by a fault: nothing was sent.", durationMs: 0, headers: {} };
      return this.#record(id, request, [dropped], "dropped");
    }
    const attempts: StoredAttempt[] = await this.#sender.send(request, at);
    if (generation !== this.#generation) return undefined;
    const isRepeatedByQuirk = this.world.quirks.has("duplicates") && attempts.at(-1)?.error === undefined;
    if (isRepeatedByQuirk) this.#apply("duplicates", id);
    if (isRepeatedByQuirk || fault?.webhook === "duplicate")
      attempts.push(...(await this.#sender.send(request, at)));
    return generation === this.#generation ? this.#record(id, request, attempts, "scheduled") : undefined;
  }

  #record(
    id: number,
    request: WebhookRequest,
    attempts: StoredAttempt[],
    kind: AttemptKind,
  ): DeliveryRow | undefined {
    const row = recordAttempts(this.world, id, request, attempts, kind);
    if (row) for (const attempt of attempts) this.hooks.onAttempt(row, attempt);
    return row;
  }
}
