import { SetupError } from "../lib/refusal.js";
import type { RunChannel } from "../runtime/run-channel.js";
import { optionsSchema } from "../schemas/options.js";
import { startServer } from "../server.js";
import { Api } from "./api.js";
import { Connection } from "./connection.js";
import { type Facts, Skip } from "./facts.js";
import { type Probe, runProbe } from "./probe.js";
import { Product } from "./product.js";
import type { Setting } from "./settings.js";

const KEY = "kgs_test_reference";
const TARGET_ID = 2;
/** Under `kid-mock run`, these mocks must neither take the run's quirks nor report to it. */
const NO_RUN: RunChannel = { quirks: [], report(): void {} };

/** A product with every feature that a probe can need, so that only the user's product makes one skip. */
function seedOf(settings: readonly Setting[], accountSystem: boolean): object {
  const product = {
    id: 1,
    name: "Reference",
    accountSystem,
    apiKeys: [KEY],
    minimumAge: 6,
    automaticAgeAssurance: ["GB"],
    ageConflictDetection: true,
    permissions: [
      { name: "multiplayer", essential: true },
      "voice-chat",
      { name: "forums", thresholdAge: 16 },
    ],
    jurisdictions: settings.find((each) => each.jurisdictions)?.jurisdictions,
  };
  const organization = {
    id: 1,
    name: "Reference",
    targetHeaderOnReads: settings.some((each) => each.targetHeaderOnReads),
    products: [product, { id: TARGET_ID, name: "Target" }],
  };
  return { wrapSessionGet: settings.some((each) => each.wrapSessionGet), organizations: [organization] };
}

interface Mock {
  readonly product: Product;
  close(): Promise<void>;
}

/** The mocks in this process that a server is compared with: one for each choice of settings, started on first use. */
export class Reference {
  readonly #mocks = new Map<string, Mock>();

  constructor(private readonly isAccountSystem: boolean) {}

  async observe(probe: Probe, settings: readonly Setting[] = []): Promise<Facts | Skip> {
    const name = settings.map(({ text }) => text).join();
    try {
      const mock = this.#mocks.get(name) ?? (await this.#start(settings));
      this.#mocks.set(name, mock);
      return await runProbe(probe, mock.product);
    } catch (error) {
      // An override is made of the server's values, which a seed may not be able to hold.
      if (error instanceof SetupError && settings.some((each) => each.jurisdictions))
        return new Skip(error.message);
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#mocks.values()].map((mock) => mock.close()));
  }

  async #start(settings: readonly Setting[]): Promise<Mock> {
    const server = await startServer(
      optionsSchema.parse({
        seed: seedOf(settings, this.isAccountSystem),
        strict: settings.some((each) => each.strict),
        quirks: settings.flatMap(({ quirk }) => quirk ?? []),
      }),
      NO_RUN,
    );
    const connection = new Connection(new URL(server.apiUrl), { gapMs: 0 });
    return {
      product: new Product(new Api(connection, KEY), String(TARGET_ID)),
      close(): Promise<void> {
        connection.close();
        return server.close();
      },
    };
  }
}
