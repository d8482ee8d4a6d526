import { controlOver, type KidMockControl } from "./client/client.js";
import { Transport } from "./client/transport.js";
import { describeProblems, parse } from "./lib/parse.js";
import { SetupError } from "./lib/refusal.js";
import { refuseFakeNextTick } from "./lib/timers.js";
import { type KidMockOptions, optionsSchema } from "./schemas/options.js";
import { startServer } from "./server.js";

export interface KidMock extends AsyncDisposable {
  /** Where it listens, whatever `publicUrl` says. */
  readonly url: string;
  /** `url` with `/api/v1`: the base URL to give your k-ID client. */
  readonly apiUrl: string;
  readonly port: number;
  /** The given token, or the one that was generated because `host` is not loopback. */
  readonly adminToken: string | undefined;
  readonly control: KidMockControl;
  /** Safe to repeat. It leaves no timer or socket behind. */
  close(): Promise<void>;
}

/** Starts a mock: by default on a free port, in memory, silent, and with the built-in seed. */
export async function startKidMock(options: KidMockOptions = {}): Promise<KidMock> {
  refuseFakeNextTick();
  const { seed, now, ...rest } = options;
  const instant = typeof now === "object" ? (now?.toJSON() ?? String(now)) : now;
  const parsed = parse(optionsSchema, { ...rest, now: instant }, { fromText: true });
  if (!parsed.ok) throw new SetupError(describeProblems(parsed.problems));
  const { url, apiUrl, port, adminToken, ...server } = await startServer({
    ...parsed.value,
    seed: seed ?? undefined,
  });
  // The peer is this very server, whose certificate is likely self-signed or made out to a public name.
  const transport = new Transport(url, { adminToken }, { rejectUnauthorized: false });
  const close = async (): Promise<void> => {
    await server.close();
    transport.close();
  };
  return {
    url,
    apiUrl,
    port,
    adminToken,
    control: controlOver(transport),
    close,
    [Symbol.asyncDispose]: close,
  };
}
