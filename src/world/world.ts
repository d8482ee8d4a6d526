import * as z from "zod";
import type { Store } from "../db/store.js";
import { readDeclaredPermissions, readStoredSeed, writeStoredSeed } from "../db/stored-seed.js";
import { describeProblems } from "../lib/parse.js";
import { SetupError } from "../lib/refusal.js";
import { ActiveQuirks } from "../quirks/active.js";
import type { Seed } from "../schemas/seed.js";
import { BUILT_IN_SEED } from "../seed/built-in.precomputed.js";
import { checkSeed } from "../seed/check.js";
import { mergeSeeds } from "../seed/merge.js";
import { Catalog } from "./catalog.js";
import {
  detachDeliveries,
  endBrokenPairs,
  endEditedDeclarations,
  reassignedProducts,
} from "./catalog-changes.js";
import { Changes, type Topic } from "./changes.js";
import { Clock, type ClockState, clockStateAt, LATEST_TIME, REAL_TIME } from "./clock.js";
import { GuessLog } from "./guess-log.js";
import { IdSource } from "./ids.js";
import { Tokens } from "./tokens.js";

export interface WorldSettings {
  /** Absent for the built-in seed, which only fills an empty database. */
  readonly seed?: Seed | undefined;
  readonly now?: number | undefined;
  readonly randomSeed?: string | undefined;
  readonly webhookUrl?: string | undefined;
}

/** The name is that of format 1. */
const STATE_KEY = "vitals";

/** What a database must remember, besides its rows, for old links and ids to stay good. */
const storedStateSchema = z.object({
  secret: z.string().min(1),
  epoch: z.int(),
  clock: z.object({ value: z.int().min(-LATEST_TIME).max(LATEST_TIME), frozen: z.boolean() }),
  /** Keys of the seed's players that were made here, whatever has become of them since. */
  seededPlayers: z.array(z.string()).default([]),
});
type StoredState = z.infer<typeof storedStateSchema>;

/** What is derived from the database, and so is replaced when the database is. */
interface Loaded {
  readonly state: StoredState;
  readonly catalog: Catalog;
  readonly ids: IdSource;
  readonly tokens: Tokens;
}

function checkedStoredSeed(seed: Seed): Seed {
  const checked = checkSeed(seed);
  if (!checked.ok)
    throw new SetupError(`its products would be inconsistent: ${describeProblems(checked.problems)}`);
  return checked.value;
}

/** Database, clock, id source and settings in one value. Flows know no other state. */
export class World {
  readonly clock = new Clock(REAL_TIME);
  readonly changes = new Changes();
  readonly guesses = new GuessLog();
  readonly #touched = new Set<Topic>();
  readonly #afterCommit: (() => void)[] = [];
  /** What a reset goes back to. */
  seed: Seed;
  #loaded: Loaded;

  constructor(
    readonly store: Store,
    readonly settings: WorldSettings,
    /** For the outbox, the dispatcher and the plugins. No flow looks at them. */
    readonly quirks = new ActiveQuirks(),
  ) {
    this.seed = settings.seed ?? BUILT_IN_SEED;
    this.#loaded = store.transaction(() => this.#open());
  }

  get catalog(): Catalog {
    return this.#loaded.catalog;
  }

  get ids(): IdSource {
    return this.#loaded.ids;
  }

  get tokens(): Tokens {
    return this.#loaded.tokens;
  }

  get seededPlayers(): readonly string[] {
    return this.#loaded.state.seededPlayers;
  }

  /** Each flow runs in here: the change and its events commit together, or nothing does. */
  transact<Result>(flow: () => Result): Result {
    if (this.store.inTransaction) return flow();
    const before = this.#loaded;
    const { drawn } = before.ids;
    const { seed } = this;
    const clock = this.clock.state;
    const { pendingCount } = this.guesses;
    let result: Result;
    try {
      result = this.store.transaction(flow);
    } catch (error) {
      this.#loaded = before;
      before.ids.drawn = drawn;
      this.seed = seed;
      this.guesses.rollBackTo(pendingCount);
      this.clock.state = clock;
      this.#touched.clear();
      this.#afterCommit.length = 0;
      throw error;
    }
    const topics = [...this.#touched];
    this.#touched.clear();
    for (const action of this.#afterCommit.splice(0)) action();
    for (const topic of topics) this.changes.publish(topic);
    return result;
  }

  /** Wakes those who wait on a topic, once the transaction has committed. */
  announce(topic: Topic): void {
    this.#touched.add(topic);
  }

  /** Whether the transaction that is under way has announced it. */
  hasAnnounced(topic: Topic): boolean {
    return this.#touched.has(topic);
  }

  afterCommit(action: () => void): void {
    this.#afterCommit.push(action);
  }

  /** A product that the new set-up lacks takes its data with it. */
  replaceSeed(seed: Seed): void {
    const catalog = this.#writeCatalog(seed);
    endBrokenPairs(this.store, this.catalog, catalog);
    const deleted = this.catalog.products.filter(({ id }) => !catalog.findProduct(id));
    for (const { id } of deleted) this.store.deleteDataOf(id);
    detachDeliveries(this.store, deleted, this.settings);
    endEditedDeclarations(this.store, this.catalog, catalog);
    this.#loaded = { ...this.#loaded, catalog: this.#withDeclarations(catalog) };
    this.announce("catalog");
  }

  /** Call it after a declaration has been written. */
  applyDeclarations(): void {
    this.#loaded = { ...this.#loaded, catalog: this.#withDeclarations(this.catalog) };
  }

  setClock(time: number, frozen = this.clock.state.frozen): void {
    this.transact(() => {
      this.clock.state = clockStateAt(time, frozen);
      this.#saveState({ clock: this.clock.state });
      this.announce("clock");
    });
  }

  recordSeededPlayers(seededPlayers: string[]): void {
    this.#saveState({ seededPlayers });
  }

  /** Tests reset often and seldom change the set-up, so it is written only if it has changed. */
  reset(): void {
    this.transact(() => {
      this.store.clearData();
      const isUnchanged = this.catalog.source === this.seed && this.catalog.declared.size === 0;
      const catalog = isUnchanged ? this.catalog : this.#writeCatalog(this.seed);
      this.#loaded = this.#begin(catalog, undefined, this.settings.now);
    });
  }

  /** A snapshot is the whole state, so this instance's own seed and start time do not apply to it. */
  restore(snapshot: Store): void {
    const stored = readStoredSeed(snapshot);
    if (!stored) throw new SetupError("it holds no kid-mock state");
    this.transact(() => {
      this.store.copyFrom(snapshot);
      this.#loaded = this.#begin(new Catalog(checkedStoredSeed(stored)), this.#readState(), undefined);
    });
  }

  #open(): Loaded {
    const { seed: given, now } = this.settings;
    const stored = readStoredSeed(this.store);
    if (!stored) return this.#begin(this.#writeCatalog(this.seed), undefined, now);
    const before = new Catalog(checkedStoredSeed(stored));
    if (!given) return this.#begin(before, this.#readState(), now);
    const catalog = this.#writeCatalog(checkedStoredSeed(mergeSeeds(before.seed, given)));
    endBrokenPairs(this.store, before, catalog);
    endEditedDeclarations(this.store, before, catalog);
    detachDeliveries(this.store, reassignedProducts(before, catalog), this.settings);
    return this.#begin(catalog, this.#readState(), now);
  }

  #writeCatalog(seed: Seed): Catalog {
    writeStoredSeed(this.store, seed);
    return new Catalog(seed);
  }

  #saveState(changes: Partial<StoredState>): void {
    this.#loaded = { ...this.#loaded, state: { ...this.#loaded.state, ...changes } };
    this.store.writeMeta(STATE_KEY, this.#loaded.state);
  }

  #withDeclarations({ source }: Catalog): Catalog {
    return new Catalog(source, readDeclaredPermissions(this.store));
  }

  #readState(): StoredState {
    const saved = storedStateSchema.safeParse(this.store.readMeta(STATE_KEY));
    if (!saved.success) throw new SetupError("its clock and link secret are damaged");
    return saved.data;
  }

  /** Starts the next epoch of a saved state, or the first of a new one. */
  #begin(catalog: Catalog, saved: StoredState | undefined, now: number | undefined): Loaded {
    const epoch = saved ? saved.epoch + 1 : 0;
    const ids = new IdSource(this.settings.randomSeed, epoch);
    const clock: ClockState = now === undefined ? (saved?.clock ?? REAL_TIME) : { value: now, frozen: true };
    const state = {
      secret: saved?.secret ?? ids.hex(),
      epoch,
      clock,
      seededPlayers: saved?.seededPlayers ?? [],
    };
    this.store.writeMeta(STATE_KEY, state);
    this.clock.state = clock;
    return {
      state,
      ids,
      catalog: saved ? this.#withDeclarations(catalog) : catalog,
      tokens: new Tokens(state.secret, this.clock),
    };
  }
}
