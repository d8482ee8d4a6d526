import * as z from "zod";
import type { Store } from "../db/store.js";
import { readStoredSeed, writeStoredSeed } from "../db/stored-seed.js";
import { describeProblems } from "../lib/parse.js";
import { SetupError } from "../lib/refusal.js";
import type { Seed } from "../schemas/seed.js";
import { BUILT_IN_SEED } from "../seed/built-in.precomputed.js";
import { checkSeed } from "../seed/check.js";
import { mergeSeeds } from "../seed/merge.js";
import { endBrokenPairs } from "./broken-pairs.js";
import { Catalog } from "./catalog.js";
import { Changes, type Topic } from "./changes.js";
import { Clock, type ClockState, clockStateAt, LATEST_TIME, REAL_TIME } from "./clock.js";
import { detachDeliveries } from "./departed-products.js";
import { IdSource } from "./ids.js";
import { Tokens } from "./tokens.js";

export interface WorldSettings {
  /** Absent for the built-in seed, which only fills an empty database. */
  readonly seed?: Seed | undefined;
  readonly now?: number | undefined;
  readonly randomSeed?: string | undefined;
  readonly webhookUrl?: string | undefined;
}

const VITALS = "vitals";
const DAMAGED_VITALS = "its clock and link secret are damaged";

/** What a database must remember, besides its rows, for old links and ids to stay good. */
const vitalsSchema = z.object({
  secret: z.string().min(1),
  epoch: z.int(),
  clock: z.object({ value: z.int().min(-LATEST_TIME).max(LATEST_TIME), frozen: z.boolean() }),
});
type Vitals = z.infer<typeof vitalsSchema>;

/** What is derived from the database, and so is replaced when the database is. */
interface Loaded {
  readonly vitals: Vitals;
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
  readonly #touched = new Set<Topic>();
  #loaded: Loaded;

  constructor(
    readonly store: Store,
    readonly settings: WorldSettings,
  ) {
    this.#loaded = store.transaction(() => this.#load(settings));
    this.clock.state = this.#loaded.vitals.clock;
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

  /** A door runs each flow in here: the change and its events commit together, or nothing does. */
  transact<Result>(flow: () => Result): Result {
    if (this.store.inTransaction) return flow();
    const before = this.#loaded;
    const { drawn } = before.ids;
    let result: Result;
    try {
      result = this.store.transaction(flow);
    } catch (error) {
      this.#loaded = before;
      before.ids.drawn = drawn;
      this.#touched.clear();
      throw error;
    }
    const topics = [...this.#touched];
    this.#touched.clear();
    for (const topic of topics) this.changes.publish(topic);
    return result;
  }

  /** Wakes those who wait on a topic, once the transaction has committed. */
  announce(topic: Topic): void {
    this.#touched.add(topic);
  }

  replaceSeed(seed: Seed): void {
    const catalog = new Catalog(seed);
    writeStoredSeed(this.store, seed);
    endBrokenPairs(this.store, this.catalog, catalog);
    const deleted = this.catalog.products.filter(({ id }) => !catalog.findProduct(id));
    detachDeliveries(this.store, deleted, this.settings);
    this.#loaded = { ...this.#loaded, catalog };
  }

  /** It is saved first, so that a clock that cannot be saved stays where it was. */
  setClock(time: number, frozen = this.clock.state.frozen): void {
    const clock = clockStateAt(time, frozen);
    this.transact(() => this.store.writeMeta(VITALS, { ...this.#loaded.vitals, clock }));
    this.clock.state = clock;
  }

  reset(): void {
    this.#replace(() => this.store.clear(), this.settings);
  }

  /** A snapshot is the whole state, so this instance's own seed and start time do not apply to it. */
  restore(snapshot: Store): void {
    if (snapshot.readMeta(VITALS) === undefined) throw new SetupError(DAMAGED_VITALS);
    this.#replace(() => this.store.copyFrom(snapshot), { randomSeed: this.settings.randomSeed });
  }

  #replace(refill: () => void, settings: WorldSettings): void {
    this.transact(() => {
      refill();
      this.#loaded = this.#load(settings);
    });
    this.clock.state = this.#loaded.vitals.clock;
  }

  #load({ seed: given, now, randomSeed }: WorldSettings): Loaded {
    const stored = readStoredSeed(this.store);
    const seed = stored
      ? checkedStoredSeed(given ? mergeSeeds(stored, given) : stored)
      : (given ?? BUILT_IN_SEED);
    if (given || !stored) writeStoredSeed(this.store, seed);
    const catalog = new Catalog(seed);
    if (given && stored) {
      const before = new Catalog(stored);
      endBrokenPairs(this.store, before, catalog);
      // A seed that gives an id to another organization may mean another product by it.
      const replaced = before.products.filter(
        ({ id, organizationId }) => catalog.findProduct(id)?.organizationId !== organizationId,
      );
      detachDeliveries(this.store, replaced, this.settings);
    }

    const saved = vitalsSchema.optional().safeParse(this.store.readMeta(VITALS));
    if (!saved.success) throw new SetupError(DAMAGED_VITALS);
    const epoch = saved.data ? saved.data.epoch + 1 : 0;
    const ids = new IdSource(randomSeed, epoch);
    const clock: ClockState =
      now === undefined ? (saved.data?.clock ?? REAL_TIME) : { value: now, frozen: true };
    const vitals = { secret: saved.data?.secret ?? ids.hex(), epoch, clock };
    this.store.writeMeta(VITALS, vitals);
    return { vitals, ids, catalog, tokens: new Tokens(vitals.secret, this.clock) };
  }
}
