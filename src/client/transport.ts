import http from "node:http";
import https from "node:https";
import { buffer } from "node:stream/consumers";
import { CONTROL_PREFIX } from "../lib/http.js";
import { connectOptionsFor } from "../lib/localhost.js";
import { type ErrorBody, type ErrorCode, messageOf, SetupError } from "../lib/refusal.js";
import { refuseFakeNextTick } from "../lib/timers.js";
import { isHttpUrl } from "../schemas/primitives.js";

/** The control API refused a call. */
export class KidMockError extends Error {
  override readonly name = "KidMockError";

  constructor(
    readonly status: number,
    /** Absent if the answer did not come from kid-mock. */
    readonly code: ErrorCode | undefined,
    message: string,
  ) {
    super(message);
  }
}

export interface ConnectOptions {
  readonly adminToken?: string | undefined;
  /** For HTTPS with a certificate that Node does not trust: that certificate, or its authority's, as PEM. */
  readonly ca?: string | undefined;
}

function errorOf(status: number, call: string, bytes: Buffer): KidMockError {
  try {
    const { error, errorMessage } = JSON.parse(bytes.toString()) as ErrorBody;
    if (errorMessage) return new KidMockError(status, error, `${call} answered ${status}: ${errorMessage}`);
  } catch {
    // Falls through: something else, such as a proxy, has answered.
  }
  return new KidMockError(status, undefined, `${call} answered ${status}, and not as kid-mock does`);
}

/**
 * Carries the typed client's calls. Its idle connections never keep a process alive.
 * @internal
 */
export class Transport {
  readonly #baseUrl: string;
  readonly #adminToken: string | undefined;
  readonly #protocol: typeof http | typeof https;
  readonly #agent: http.Agent;

  constructor(url: string, { adminToken, ca }: ConnectOptions, tls: https.AgentOptions = {}) {
    if (!isHttpUrl(String(url)))
      throw new SetupError(`The mock's URL must start with http:// or https://, not ${url}`);
    this.#baseUrl = String(url).replace(/\/+$/, "") + CONTROL_PREFIX;
    this.#adminToken = adminToken;
    this.#protocol = /^https/i.test(url) ? https : http;
    this.#agent = new this.#protocol.Agent({
      keepAlive: true,
      timeout: 30_000,
      ca,
      ...connectOptionsFor(new URL(url)),
      ...tls,
    });
  }

  async json<Answer>(verb: string, path: string, body?: object): Promise<Answer> {
    const bytes = await this.bytes(verb, path, body && Buffer.from(JSON.stringify(body)));
    try {
      return JSON.parse(bytes.toString()) as Answer;
    } catch {
      throw errorOf(200, `${verb} ${CONTROL_PREFIX}${path}`, bytes);
    }
  }

  async bytes(verb: string, path: string, body?: Uint8Array): Promise<Buffer> {
    refuseFakeNextTick();
    const headers = {
      ...(body && { "content-type": "application/json", "content-length": body.length }),
      ...(this.#adminToken && { authorization: `Bearer ${this.#adminToken}` }),
    };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      this.#protocol
        .request(this.#baseUrl + path, { method: verb, headers, agent: this.#agent }, resolve)
        .on("error", (error: NodeJS.ErrnoException) => {
          const cause = error.code ?? messageOf(error);
          reject(new Error(`kid-mock did not answer at ${this.#baseUrl}: ${cause}`, { cause: error }));
        })
        .end(body);
    });
    const bytes = await buffer(response);
    const status = response.statusCode ?? 0;
    if (status >= 300) throw errorOf(status, `${verb} ${CONTROL_PREFIX}${path}`, bytes);
    return bytes;
  }

  close(): void {
    this.#agent.destroy();
  }
}
