import type { DeliveryRow, StoredAttempt } from "../db/tables.js";
import { invalidInput, notFound } from "../lib/refusal.js";
import type { WebhookFault } from "../schemas/faults.js";
import type { World } from "../world/world.js";
import { Alarms } from "./alarms.js";
import { attemptDelivery, droppedAttempt, type Parcel } from "./attempt.js";
import { Courier } from "./courier.js";
import { Lane } from "./lane.js";
import { type Occasion, parcelOf, RETRY_DELAYS_MS, recordAttempts } from "./ledger.js";
import { noEndpoint } from "./outbox.js";

const DEFAULT_FAULT_DELAY_MS = 5_000;
const PICK_UP_BATCH = 1_000;

interface DispatcherHooks {
  takeFault(productId: number): WebhookFault | undefined;
  onAttempt(delivery: DeliveryRow, attempt: StoredAttempt): void;
  onError(error: unknown): void;
}

/** The queues for one lifetime of the data. A reset starts new ones, and work of the old ones is void. */
interface Shift {
  readonly lanes: Map<number, Lane>;
  /** Attempts that are queued or in flight, as opposed to waiting for an alarm. */
  readonly unfinished: Set<Promise<void>>;
  lastPickedUp: number;
}

/** One scheduled attempt at a delivery. */
interface Errand {
  readonly shift: Shift;
  readonly id: number;
  readonly productId: number;
  /** How long ago it fell due, if the clock has jumped past it. */
  readonly lateMs: number;
  readonly orderKey?: string | undefined;
  readonly fault?: WebhookFault | undefined;
}

/** Carries the outbox to the receivers. Nothing else in the mock touches the network. */
export class Dispatcher {
  readonly alarms: Alarms;
  readonly hooks: DispatcherHooks;
  readonly #world: World;
  readonly #courier: Courier;
  #shift: Shift | undefined;
  #pickUpSoon: NodeJS.Immediate | undefined;

  constructor(world: World, timeoutMs: number, hooks: DispatcherHooks) {
    this.#world = world;
    this.hooks = hooks;
    this.#courier = new Courier(timeoutMs);
    this.alarms = new Alarms(world.clock);
    world.changes.subscribe("deliveries", () => {
      // Outside the call that caused the event. A webhook can still overtake that call's answer.
      if (this.#shift) this.#pickUpSoon ??= setImmediate(() => this.#pickUp());
    });
  }

  get isBusy(): boolean {
    return this.alarms.count > 0 || (this.#shift?.unfinished.size ?? 0) > 0;
  }

  /** Sends whatever is pending, which after a restart includes what was waiting at the time. */
  start(): void {
    this.stop();
    this.#shift = { lanes: new Map(), unfinished: new Set(), lastPickedUp: 0 };
    this.#pickUp();
  }

  /** Queued errands then end at once, as their shift is over. */
  stop(): void {
    this.#shift = undefined;
    clearImmediate(this.#pickUpSoon);
    this.#pickUpSoon = undefined;
    this.alarms.clear();
    this.#courier.hangUp();
  }

  /** Resolves once every attempt that is queued or in flight now has been made. */
  async settle(): Promise<void> {
    this.#pickUp();
    await Promise.all(this.#shift?.unfinished ?? []);
  }

  /** One attempt outside the schedule. It is refused if the data is replaced meanwhile. */
  async sendNow(parcel: Parcel): Promise<StoredAttempt> {
    const shift = this.#shift;
    const attempt = shift && (await attemptDelivery(this.#courier, this.#world.clock, parcel, 0));
    if (!attempt || shift !== this.#shift)
      throw invalidInput("The mock was reset or stopped during the attempt");
    return attempt;
  }

  async replay(id: number): Promise<DeliveryRow> {
    const row = this.#world.store.deliveries.find(id);
    if (!row) throw notFound(`There is no delivery ${id}`);
    const parcel = parcelOf(this.#world, row);
    if (!parcel) throw noEndpoint(row.productId, `send delivery ${id} to`);
    return this.#record(id, parcel, [await this.sendNow(parcel)], "replayed") ?? row;
  }

  #pickUp(): void {
    clearImmediate(this.#pickUpSoon);
    this.#pickUpSoon = undefined;
    const shift = this.#shift;
    if (!shift) return;
    try {
      let rows: DeliveryRow[];
      do {
        const after = shift.lastPickedUp;
        rows = this.#world.store.deliveries.list({
          where: { state: "pending" },
          after,
          limit: PICK_UP_BATCH,
        });
        for (const row of rows) this.#admit(shift, row);
      } while (rows.length === PICK_UP_BATCH);
    } catch (error) {
      // No caller is there to tell, and the next event makes it look again.
      this.hooks.onError(error);
    }
  }

  #admit(shift: Shift, { id, productId, tries, orderKey }: DeliveryRow): void {
    shift.lastPickedUp = id;
    const errand = { shift, id, productId, lateMs: 0 };
    const fault = tries === 0 ? this.hooks.takeFault(productId) : undefined;
    // A delayed one leaves its subject's order, so that later events can overtake it.
    if (fault?.webhook === "delay") this.#postpone(errand, fault.delayMs ?? DEFAULT_FAULT_DELAY_MS);
    else void this.#enqueue({ ...errand, fault, orderKey: tries === 0 ? orderKey : undefined });
  }

  #postpone({ shift, id, productId, lateMs }: Errand, delayMs: number): void {
    if (shift !== this.#shift) return;
    this.alarms.set(delayMs, lateMs, (late) => this.#enqueue({ shift, id, productId, lateMs: late }));
  }

  #enqueue(errand: Errand): Promise<void> {
    const { lanes, unfinished } = errand.shift;
    const lane = lanes.get(errand.productId) ?? new Lane();
    lanes.set(errand.productId, lane);
    const finished: Promise<void> = new Promise<void>((resolve) => {
      lane.add(() => this.#run(errand).then(resolve), errand.orderKey);
    }).then(() => void unfinished.delete(finished));
    unfinished.add(finished);
    return finished;
  }

  async #run(errand: Errand): Promise<void> {
    try {
      const row = await this.#deliver(errand);
      const delayMs = row?.state === "pending" ? RETRY_DELAYS_MS[row.tries - 1] : undefined;
      if (delayMs !== undefined) this.#postpone(errand, delayMs);
    } catch (error) {
      // The attempt could not be recorded, as on a full disk. It is still pending, so it goes again,
      // counting from now: a year's jump of the clock must not send it millions of times.
      this.hooks.onError(error);
      this.#postpone({ ...errand, lateMs: 0 }, RETRY_DELAYS_MS[1]);
    }
  }

  async #deliver({ shift, id, fault, lateMs }: Errand): Promise<DeliveryRow | undefined> {
    const { clock, store } = this.#world;
    const row = shift === this.#shift ? store.deliveries.find(id) : undefined;
    const parcel = row?.state === "pending" ? parcelOf(this.#world, row) : undefined;
    if (!parcel) return undefined;
    if (fault?.webhook === "drop") return this.#record(id, parcel, [droppedAttempt(clock)], "dropped");
    const made: StoredAttempt[] = [];
    while (made.length < (fault?.webhook === "duplicate" ? 2 : 1)) {
      made.push(await attemptDelivery(this.#courier, clock, parcel, lateMs));
      if (shift !== this.#shift) return undefined;
    }
    return this.#record(id, parcel, made, "scheduled");
  }

  #record(id: number, parcel: Parcel, made: StoredAttempt[], occasion: Occasion): DeliveryRow | undefined {
    const row = recordAttempts(this.#world, id, parcel, made, occasion);
    if (row) for (const attempt of made) this.hooks.onAttempt(row, attempt);
    return row;
  }
}
