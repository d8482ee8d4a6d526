import http from "node:http";
import https from "node:https";
import { LIMITS } from "../lib/limits.js";
import { connectOptionsFor } from "../lib/localhost.js";
import { SetupError } from "../lib/refusal.js";
import { clearTimeout, realNow, setTimeout } from "../lib/timers.js";

export interface Request {
  readonly verb: "GET" | "POST";
  /** Below the API's URL, with its query. */
  readonly path: string;
  readonly headers: http.OutgoingHttpHeaders;
  readonly body?: string | undefined;
}

export interface Answer {
  readonly status: number;
  /** The parsed JSON. Absent if the body is empty or is something else. */
  readonly body: unknown;
  readonly format: "JSON" | "none" | "not JSON";
  readonly retryAfter: string | undefined;
}

export interface PacingClock {
  now(): number;
  sleep(ms: number): Promise<void>;
}

export interface ConnectionOptions {
  /** The least time from one request's start to the next one's. */
  readonly gapMs: number;
  readonly clock?: PacingClock | undefined;
  /** For one request, from connecting to the end of the answer. */
  readonly timeoutMs?: number | undefined;
}

export class TimeoutError extends SetupError {}

const REAL_CLOCK: PacingClock = {
  now: realNow,
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
};

const TIMEOUT_MS = 10_000;
const RETRIES = 3;
const RETRY_BUDGET_MS = 60_000;
/** A proxy's way to say that the API is down, which tells nothing about the API. */
const UNAVAILABLE = [502, 503, 504];

function bodyOf(text: string): Pick<Answer, "body" | "format"> {
  try {
    return { body: JSON.parse(text), format: "JSON" };
  } catch {
    return { body: undefined, format: text.trim() === "" ? "none" : "not JSON" };
  }
}

async function read(response: http.IncomingMessage): Promise<Answer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > LIMITS.bodyBytes) throw new SetupError("The server's answer is larger than 1 MiB.");
    chunks.push(chunk);
  }
  const { statusCode: status = 0, headers } = response;
  return { status, retryAfter: headers["retry-after"], ...bodyOf(Buffer.concat(chunks).toString()) };
}

/** `Retry-After` is a number of seconds or a date. */
function waitOf(retryAfter: string | undefined, now: number): number {
  const asked = /^[\d.]+$/.test(retryAfter ?? "")
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter ?? "") - now;
  return Math.max(1000, asked || 0);
}

/** Sends paced requests to one URL, and follows no redirect. A `SetupError` means that the server cannot be used. */
export class Connection {
  readonly #baseUrl: string;
  readonly #protocol: typeof http | typeof https;
  readonly #agent: http.Agent;
  readonly #gapMs: number;
  readonly #clock: PacingClock;
  readonly #timeoutMs: number;
  #nextAt = 0;
  #waitedMs = 0;

  constructor(url: URL, { gapMs, clock = REAL_CLOCK, timeoutMs = TIMEOUT_MS }: ConnectionOptions) {
    this.#baseUrl = url.href.replace(/\/+$/, "");
    this.#protocol = url.protocol === "https:" ? https : http;
    // Said outright, so that NODE_TLS_REJECT_UNAUTHORIZED cannot hand the key to an unproved host.
    const tls = { rejectUnauthorized: true };
    this.#agent = new this.#protocol.Agent({ keepAlive: true, ...tls, ...connectOptionsFor(url) });
    this.#gapMs = gapMs;
    this.#clock = clock;
    this.#timeoutMs = timeoutMs;
  }

  async send(request: Request): Promise<Answer> {
    for (let retries = 0; ; retries += 1) {
      await this.#waitForTurn();
      const answer = await this.#exchange(request);
      if (UNAVAILABLE.includes(answer.status))
        throw new SetupError(`The server is down: it answered ${answer.status}.`);
      if (answer.status !== 429) return answer;
      const waitMs = waitOf(answer.retryAfter, this.#clock.now());
      this.#waitedMs += waitMs;
      if (retries === RETRIES || this.#waitedMs > RETRY_BUDGET_MS) {
        throw new SetupError(
          "The server answers 429 for too long. Try again when nothing else uses this product's test mode.",
        );
      }
      this.#nextAt = this.#clock.now() + waitMs;
    }
  }

  close(): void {
    this.#agent.destroy();
  }

  async #waitForTurn(): Promise<void> {
    const waitMs = this.#nextAt - this.#clock.now();
    if (waitMs > 0) await this.#clock.sleep(waitMs);
    this.#nextAt = this.#clock.now() + this.#gapMs;
  }

  async #exchange({ verb, path, headers, body }: Request): Promise<Answer> {
    const request = this.#protocol.request(this.#baseUrl + path, {
      method: verb,
      headers,
      agent: this.#agent,
    });
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Answer>((resolve, reject) => {
        const late = `The server did not answer within ${this.#timeoutMs / 1000} seconds.`;
        timer = setTimeout(() => reject(new TimeoutError(late)), this.#timeoutMs);
        request.on("response", (response) => read(response).then(resolve, reject));
        request.on("error", reject).end(body);
      });
    } catch (error) {
      request.destroy();
      if (error instanceof SetupError) throw error;
      // The code alone, because a message can quote the server's certificate.
      throw new SetupError(
        `The server did not answer (${(error as NodeJS.ErrnoException).code ?? "no cause given"}).`,
      );
    } finally {
      clearTimeout(timer);
    }
  }
}
