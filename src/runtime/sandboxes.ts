import { openInMemory } from "../db/open.js";
import { LIMITS } from "../lib/limits.js";
import { invalidInput, quoted, Refusal } from "../lib/refusal.js";
import { clearTimeout, setTimeout } from "../lib/timers.js";
import type { QuirkChoice } from "../schemas/quirks.js";
import type { Seed } from "../schemas/seed.js";
import { IdSource } from "../world/ids.js";
import { Instance } from "./instance.js";

interface SandboxSettings {
  readonly seed: Seed;
  readonly quirks: QuirkChoice;
  readonly now?: number | undefined;
  readonly seedName: string;
  readonly randomSeed?: string | undefined;
  readonly webhookUrl?: string | undefined;
}

interface Entry {
  readonly instance: Instance;
  readonly expiry: NodeJS.Timeout;
}

export class MissingSandbox extends Refusal {
  constructor(id: string) {
    super(404, "NOT_FOUND", `There is no sandbox ${quoted(id)}; it may have been deleted or expired`);
  }
}

/** Instances in memory beside the server's own, each under `/s/<id>`. */
export class Sandboxes {
  readonly #ids: IdSource;
  readonly #entries = new Map<string, Entry>();

  constructor(
    private readonly parent: Instance,
    private readonly idleMs: number,
  ) {
    const { randomSeed } = parent.settings;
    this.#ids = new IdSource(randomSeed && `${randomSeed} sandboxes`, 0);
  }

  /** Oldest first. */
  ids(after?: string): string[] {
    if (after !== undefined) this.#entry(after);
    const ids = [...this.#entries.keys()];
    return after === undefined ? ids : ids.slice(ids.indexOf(after) + 1);
  }

  create(given: SandboxSettings): string {
    // One that came after `closeAll` would keep the process alive.
    if (this.parent.isStopped) throw invalidInput("The mock is stopping");
    if (this.#entries.size >= LIMITS.sandboxes) {
      throw invalidInput(`There are already ${LIMITS.sandboxes} sandboxes, which is the limit; delete one`);
    }
    const { settings, log } = this.parent;
    const id = this.#ids.hex().slice(0, 16);
    const own = {
      seed: given.seed,
      quirks: given.quirks,
      seedName: given.seedName,
      webhookUrl: given.webhookUrl ?? settings.webhookUrl,
      now: given.now ?? settings.now,
      // Its own, so that no link or id of one sandbox is good in another.
      randomSeed: given.randomSeed ?? (settings.randomSeed && `${settings.randomSeed} ${id}`),
    };
    const instance = new Instance(openInMemory(), { ...settings, ...own }, log.child({ sandbox: id }));
    instance.dispatcher.start();
    const expiry = setTimeout(() => (instance.isBusy ? expiry.refresh() : this.delete(id)), this.idleMs);
    this.#entries.set(id, { instance, expiry });
    return id;
  }

  /** Any request keeps a sandbox alive. */
  use(id: string): Instance {
    const { instance, expiry } = this.#entry(id);
    expiry.refresh();
    return instance;
  }

  delete(id: string): void {
    const { instance, expiry } = this.#entry(id);
    this.#entries.delete(id);
    clearTimeout(expiry);
    instance.close();
  }

  closeAll(): void {
    for (const id of this.ids()) this.delete(id);
  }

  #entry(id: string): Entry {
    const entry = this.#entries.get(id);
    if (!entry) throw new MissingSandbox(id);
    return entry;
  }
}
