import { isDiskFailure, openImage, storageCauseOf } from "../db/open.js";
import type { Store } from "../db/store.js";
import type { DeliveryRow, StoredAttempt } from "../db/tables.js";
import { reloadSeed } from "../flows/catalog/reload.js";
import { seedPlayers } from "../flows/players/seed.js";
import { invalidField } from "../lib/parse.js";
import { invalidInput, messageOf, Refusal } from "../lib/refusal.js";
import { ActiveQuirks } from "../quirks/active.js";
import type { ClockChange, ClockReading } from "../schemas/control.js";
import type { Fault, FaultInput } from "../schemas/faults.js";
import type { QuirkChoice } from "../schemas/quirks.js";
import type { Seed } from "../schemas/seed.js";
import type { Warning } from "../schemas/warning.js";
import { Dispatcher } from "../webhooks/dispatcher.js";
import { noteAttemptGuesses } from "../webhooks/guesses.js";
import { World, type WorldSettings } from "../world/world.js";
import type { Clients } from "./clients.js";
import { Faults } from "./faults.js";
import { type CallRecord, Journal } from "./journal.js";
import type { Log } from "./log.js";
import { secretsOf, withoutSecrets } from "./redaction.js";
import type { RunChannel } from "./run-channel.js";
import { moveClock } from "./time-travel.js";
import { Traffic } from "./traffic.js";
import { Waits } from "./waits.js";

interface InstanceSettings extends WorldSettings {
  /** Every path of k-ID's two APIs that is served, with its prefix. */
  readonly apiPaths: readonly string[];
  readonly adminToken: string | undefined;
  /** Where its keys come from, in words, for the cause of a wrong one. */
  readonly seedName: string;
  readonly strict: boolean;
  readonly rateLimits: boolean;
  readonly webhookTimeoutMs: number;
  readonly quirks?: QuirkChoice | undefined;
  /** Present under `kid-mock run`. */
  readonly run: RunChannel | undefined;
}

export function stoppedMeanwhile(): Refusal {
  return new Refusal(404, "NOT_FOUND", "The mock or sandbox was stopped during this request");
}

/** One running mock, the server's own or a sandbox: a world, its dispatcher, and what lives only in memory. */
export class Instance {
  readonly world: World;
  readonly dispatcher: Dispatcher;
  readonly waits: Waits;
  journal = new Journal();
  faults = new Faults();
  traffic: Traffic;
  /** Made by the first call of the browser API. */
  clients: Clients | undefined;
  isStopped = false;
  #clockMoves: Promise<unknown> = Promise.resolve();

  constructor(
    store: Store,
    readonly settings: InstanceSettings,
    readonly log: Log,
  ) {
    const { quirks = [], run } = settings;
    const active = new ActiveQuirks([...quirks, ...(run?.quirks ?? [])], (name) =>
      run?.report("quirk", name),
    );
    this.world = new World(store, settings, active);
    this.world.guesses.onFirstUse = (id) => run?.report("guess", id);
    this.#seedPlayers();
    this.waits = new Waits(this.world.changes);
    this.traffic = new Traffic(this.world, settings.rateLimits);
    this.dispatcher = new Dispatcher(this.world, settings.webhookTimeoutMs, {
      takeFault: (productId) => this.faults.take(undefined, productId),
      onAttempt: (delivery, attempt) => {
        noteAttemptGuesses(this.world, delivery, attempt, settings.webhookTimeoutMs);
        this.#noteAttempt(delivery, attempt);
      },
      onError: (error) => log.error({ err: error }, "A delivery could not be read or recorded"),
    });
  }

  /** A call is waiting, or a delivery is on its way. */
  get isBusy(): boolean {
    return this.waits.count > 0 || this.dispatcher.isBusy;
  }

  refuseIfStopped(): void {
    if (this.isStopped) throw stoppedMeanwhile();
  }

  recordCall(values: Omit<CallRecord, "id">): void {
    const { id, method, path, status, productId, targetProductId, cause, warnings } =
      this.journal.calls.add(values);
    this.world.guesses.commit(id);
    if (this.log.isLevelEnabled("info")) {
      const actor = productId ? ` as ${productId}${targetProductId ? ` for ${targetProductId}` : ""}` : "";
      const shownPath = this.settings.apiPaths.includes(path) ? path : this.#redacted(path);
      const shownCause = cause && this.#redacted(cause);
      this.log.info(
        { method, path: shownPath, status, productId, targetProductId, cause: shownCause },
        `${method} ${shownPath} ${status ?? "dropped"}${actor}${shownCause ? `: ${shownCause}` : ""}`,
      );
    }
    for (const warning of warnings) this.#warn(warning, { productId, requestId: id });
  }

  addFault(input: FaultInput): Fault {
    if (input.productId !== undefined && !this.world.catalog.findProduct(input.productId)) {
      throw invalidField("productId", `there is no product ${input.productId}`);
    }
    return this.faults.add(input, this.settings.apiPaths);
  }

  /** Moves take turns, so that two at once add up. */
  moveClock(change: ClockChange): Promise<ClockReading> {
    const { journal } = this;
    const wasReplaced = (): boolean => this.isStopped || this.journal !== journal;
    const move = this.#clockMoves.then(() => moveClock(this.world, this.dispatcher, change, wasReplaced));
    this.#clockMoves = move.catch(() => undefined);
    return move;
  }

  reset(): void {
    this.world.transact(() => {
      this.world.reset();
      this.#seedPlayers();
    });
    this.world.quirks.reset();
    this.#forget();
  }

  /** Takes an edited seed for its own, and says what that changed. */
  applySeed(seed: Seed): string[] {
    return this.world.transact(() => {
      const changes = reloadSeed(this.world, seed);
      this.#seedPlayers();
      return changes;
    });
  }

  restore(image: Buffer): void {
    let snapshot: Store | undefined;
    try {
      snapshot = openImage(image);
      this.world.restore(snapshot);
    } catch (error) {
      // The snapshot is in memory, so a disk that fails is no fault of it.
      if (isDiskFailure(error)) throw error;
      throw invalidInput(`The snapshot cannot be restored: ${storageCauseOf(error) ?? messageOf(error)}.`);
    } finally {
      snapshot?.close();
    }
    this.#forget();
  }

  /** Ends waiting calls and deliveries. The database stays open for the answers that are on their way. */
  stop(): void {
    this.isStopped = true;
    this.waits.endAll();
    this.dispatcher.stop();
  }

  close(): void {
    this.stop();
    this.world.store.close();
  }

  #seedPlayers(): void {
    const { world } = this;
    const { players } = world.seed;
    if (players) for (const cause of world.transact(() => seedPlayers(world, players))) this.log.warn(cause);
  }

  #forget(): void {
    this.waits.endAll();
    this.journal = new Journal();
    this.faults = new Faults();
    this.world.guesses.clear();
    this.world.quirks.forget();
    this.clients = undefined;
    this.traffic = new Traffic(this.world, this.settings.rateLimits);
    this.dispatcher.start();
  }

  #warn(
    warning: Warning,
    about: { productId: number | undefined; requestId?: number; deliveryId?: number },
  ): void {
    this.journal.warnings.add({ at: this.world.clock.iso(), ...warning, ...about });
    if (!this.log.isLevelEnabled("warn")) return;
    this.log.warn({ code: warning.code, ...about }, `${warning.code}: ${this.#redacted(warning.message)}`);
  }

  /** A secret can turn up in a caller's text, such as a mistyped path or a field's name. */
  #redacted(text: string): string {
    return withoutSecrets(text, [
      this.settings.adminToken,
      ...this.world.catalog.products.flatMap(secretsOf),
    ]);
  }

  #noteAttempt({ id, eventType, productId }: DeliveryRow, { status, error }: StoredAttempt): void {
    const about = { deliveryId: id, productId };
    if (error === undefined) this.log.info(about, `${eventType} delivered to ${productId}`);
    else if (status !== undefined && status < 300)
      this.#warn({ code: "RECEIVER_NOT_200", message: error }, about);
    else this.log.warn(about, `${eventType} to ${productId} failed. ${this.#redacted(error)}`);
  }
}
