import { randomBytes } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { FastifyInstance } from "fastify";
import { buildApp } from "./app.js";
import { openFile, openInMemory, storageCauseOf } from "./db/open.js";
import { isLoopback } from "./lib/http.js";
import { Listener } from "./lib/listener.js";
import { isLocalhostName } from "./lib/localhost.js";
import { describeProblems } from "./lib/parse.js";
import { messageOf, SetupError } from "./lib/refusal.js";
import { setImmediate } from "./lib/timers.js";
import { readTlsFiles } from "./lib/tls-files.js";
import { AdminAccess } from "./plugins/admin-access.js";
import type { ServerState } from "./plugins/instance.js";
import { API_PREFIX } from "./routes/api/method.js";
import { API_PATHS } from "./routes/api/method-table.js";
import { BROWSER_PATHS } from "./routes/browser/method-table.js";
import { Instance } from "./runtime/instance.js";
import { createLog } from "./runtime/log.js";
import { turnedAwayCalls } from "./runtime/refused-calls.js";
import { joinRun, type RunChannel } from "./runtime/run-channel.js";
import { Sandboxes } from "./runtime/sandboxes.js";
import { watchSeedFile } from "./runtime/seed-watcher.js";
import { databaseFileOf, type Options } from "./schemas/options.js";
import type { Product, Seed } from "./schemas/seed.js";
import { checkSeed } from "./seed/check.js";
import { readSeedFile } from "./seed/file.js";

export interface RunningServer {
  /** Where it listens, whatever the public URL is. */
  readonly url: string;
  readonly apiUrl: string;
  readonly port: number;
  /** The given token, or the one that was generated because the address is not loopback. */
  readonly adminToken: string | undefined;
  readonly products: readonly Product[];
  /** The last API calls with their causes, if they were refused for their key or their URL. */
  turnedAwayCalls(): string[];
  close(): Promise<void>;
}

/** Registering the routes takes longer than the rest of a start, so all mocks of a process share one app. */
let sharedApp: FastifyInstance | undefined;

function loadSeed({ seed, watch }: Options, now: number | undefined): Seed | undefined {
  // A pipe can be read only once. A missing file gets its message from the reader.
  const isFile = typeof seed === "string" && watch && (!existsSync(seed) || statSync(seed).isFile());
  if (watch && !isFile)
    throw new SetupError("Only a seed file can be watched: give its path with --seed, or as `seed`.");
  if (seed === undefined) return undefined;
  if (typeof seed === "string") return readSeedFile(seed, now);
  const checked = checkSeed(seed, now);
  if (!checked.ok) throw new SetupError(`seed: ${describeProblems(checked.problems)}`);
  return checked.value;
}

/** Any caller can read it in a refusal's cause, so a mock that is guarded keeps its folders to itself. */
function seedNameOf({ seed, adminToken }: Options, db: string | undefined): string {
  const shown = (file: string): string => (adminToken === undefined ? file : basename(file));
  if (typeof seed === "string") return `the seed file ${shown(seed)}`;
  if (seed !== undefined) return "the seed given to startKidMock()";
  return db === undefined
    ? "the built-in seed"
    : `the products in ${shown(db)}, or the built-in seed if that was new`;
}

function openInstance(
  options: Options & { run: RunChannel | undefined },
  seed: Seed | undefined,
  now: number | undefined,
): Instance {
  const { db, randomSeed, logLevel } = options;
  const file = databaseFileOf(options);
  const store = file === undefined ? openInMemory() : openFile(file);
  const settings = {
    ...options,
    seed,
    seedName: seedNameOf(options, file),
    adminToken: options.adminToken,
    now,
    randomSeed: randomSeed?.toString(),
    apiPaths: [...API_PATHS, ...BROWSER_PATHS],
  };
  try {
    return new Instance(store, settings, createLog(logLevel));
  } catch (error) {
    store.close();
    if (db === undefined) throw error;
    throw new SetupError(`Cannot use the database ${db}: ${storageCauseOf(error) ?? messageOf(error)}.`);
  }
}

/** `localhost` wherever that reaches the server, because k-ID's sample listener trusts that name. */
function hostInUrl(host: string | undefined): string {
  if (host === undefined || ["0.0.0.0", "::", "127.0.0.1"].includes(host)) return "localhost";
  return host.includes(":") ? `[${host}]` : host;
}

export async function startServer(options: Options, run = joinRun()): Promise<RunningServer> {
  const now = options.now === undefined ? undefined : Date.parse(options.now);
  const seed = loadSeed(options, now);
  const tls = readTlsFiles(options.tlsCert, options.tlsKey);
  const host = isLocalhostName(options.host ?? "") ? undefined : options.host?.replace(/^\[(.*)\]$/, "$1");
  const isLoopbackOnly = host === undefined || isLoopback(host);
  const adminToken =
    options.adminToken ?? (isLoopbackOnly ? undefined : randomBytes(24).toString("base64url"));
  const publicUrl = options.publicUrl === undefined ? undefined : new URL(options.publicUrl);

  sharedApp ??= buildApp();
  const app = sharedApp;
  await app.ready();

  // The port comes first, so that a start that cannot listen leaves the database untouched.
  const listener = new Listener({ port: options.port, host, tls });
  await listener.listen();
  let main: Instance;
  try {
    main = openInstance({ ...options, adminToken, run }, seed, now);
  } catch (error) {
    await listener.close();
    throw error;
  }
  const url = `${tls ? "https" : "http"}://${hostInUrl(host)}:${listener.port}`;
  const sandboxes = new Sandboxes(main, options.sandboxIdleMs);
  const state: ServerState = {
    main,
    sandboxes,
    access: new AdminAccess({ adminToken, isLoopbackOnly, publicUrl, trustProxy: options.trustProxy }),
    url,
    trustProxy: options.trustProxy,
    hasAdvisedOnProxy: false,
    publicOrigin: publicUrl?.origin,
    publicPath: publicUrl?.pathname.replace(/\/+$/, "") ?? "",
  };
  listener.serve(
    (request, response) => app.routing(Object.assign(request, { state }), response),
    (message) => main.log.warn(message),
  );
  main.dispatcher.start();
  const stopWatching = options.watch ? watchSeedFile(String(options.seed), main) : undefined;

  async function shutDown(): Promise<void> {
    stopWatching?.();
    main.stop();
    sandboxes.closeAll();
    // Waiting calls have just been ended; this lets their answers out.
    await new Promise((resolve) => setImmediate(resolve));
    await listener.close();
    main.close();
  }
  let closing: Promise<void> | undefined;
  return {
    url,
    apiUrl: url + API_PREFIX,
    port: listener.port,
    adminToken,
    products: main.world.catalog.products,
    turnedAwayCalls: () => turnedAwayCalls(main.journal),
    close(): Promise<void> {
      closing ??= shutDown();
      return closing;
    },
  };
}
