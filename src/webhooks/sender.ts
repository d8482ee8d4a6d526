import { lookup } from "node:dns";
import http from "node:http";
import https from "node:https";
import type { LookupFunction } from "node:net";
import { performance } from "node:perf_hooks";
import type { StoredAttempt } from "../db/tables.js";
import { LIMITS } from "../lib/limits.js";
import { clearTimeout, nextTick, setTimeout } from "../lib/timers.js";
import { causeOfError, causeOfStatus, isInContainer } from "./failure-causes.js";
import { signatureHeaders } from "./signature.js";

export interface WebhookRequest {
  readonly url: string;
  readonly secret: string | null;
  readonly eventType: string;
  readonly body: string;
}

/** An attempt, and its repeat if a kept-alive connection closed under it. */
export type Attempts = [StoredAttempt] | [StoredAttempt, StoredAttempt];

type Outcome = Omit<StoredAttempt, "at" | "durationMs" | "headers">;

const CLOSED_ON_REUSE =
  "The receiver closed a kept-alive connection without an answer, so the post was repeated on a new one.";

/** Many servers close an idle connection after 5 seconds, just as the first retry would reuse it. */
const AGENT_OPTIONS = { keepAlive: true, timeout: 4_000 };

/** `localhost` resolves to one IP family on some machines, while the receiver may listen on the other. */
const lookUpBothLoopbacks: LookupFunction = (hostname, options, done) => {
  if (hostname !== "localhost") return lookup(hostname, options, done);
  const addresses = [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ];
  return nextTick(done, null, addresses);
};

/** Signs and posts webhooks over kept-alive connections. Each post is bounded in time and memory. */
export class Sender {
  readonly #httpAgent = new http.Agent(AGENT_OPTIONS);
  readonly #httpsAgent = new https.Agent(AGENT_OPTIONS);
  readonly #inFlight = new Set<http.ClientRequest>();

  constructor(private readonly timeoutMs: number) {}

  /** The attempts are dated `at`. It never rejects: a failure is an attempt with an `error`. */
  async send(webhook: WebhookRequest, at: string): Promise<Attempts> {
    const attempt = async (reuse: boolean): Promise<StoredAttempt> => {
      const { eventType, secret, body } = webhook;
      const headers = {
        "Content-Type": "application/json",
        "X-Event-Type": eventType,
        ...(secret !== null && signatureHeaders(secret, body)),
      };
      const started = performance.now();
      const outcome = await this.#post(webhook, headers, reuse).catch((error) => ({
        error: `The URL cannot be used: ${String(error)}`,
      }));
      return { at, ...outcome, durationMs: Math.round(performance.now() - started), headers };
    };
    const first = await attempt(true);
    return first.error === CLOSED_ON_REUSE ? [first, await attempt(false)] : [first];
  }

  /** Ends the posts in flight. Idle connections stay, for the next ones. */
  abort(): void {
    for (const request of this.#inFlight) request.destroy(new Error("kid-mock was stopped or reset"));
  }

  close(): void {
    this.abort();
    this.#httpAgent.destroy();
    this.#httpsAgent.destroy();
  }

  #post(webhook: WebhookRequest, headers: StoredAttempt["headers"], reuse: boolean): Promise<Outcome> {
    return new Promise((resolve) => {
      const url = new URL(webhook.url);
      const [protocol, agent] =
        url.protocol === "https:" ? [https, this.#httpsAgent] : [http, this.#httpAgent];
      const request = protocol.request(url, {
        method: "POST",
        headers,
        agent: reuse && agent,
        lookup: lookUpBothLoopbacks,
        autoSelectFamily: true,
        // Loopback refuses at once. Node's 250 ms would give up a good connection in a busy process.
        autoSelectFamilyAttemptTimeout: url.hostname === "localhost" ? LIMITS.waitMs : undefined,
      } as http.RequestOptions);
      this.#inFlight.add(request);
      let outcome: Outcome | undefined;
      const timeout = setTimeout(() => {
        outcome ??= {
          error: `The receiver did not answer within ${this.timeoutMs} ms. Answer 200 first, then work.`,
        };
        request.destroy();
      }, this.timeoutMs).unref();

      request.on("response", (response) => {
        const status = response.statusCode ?? 0;
        outcome = status === 200 ? { status } : { status, error: causeOfStatus(status) };
        let received = 0;
        response.on("error", () => request.destroy());
        response.on("data", (chunk: Buffer) => {
          received += chunk.length;
          if (received > LIMITS.receiverAnswerBytes) request.destroy();
        });
      });
      request.on("error", (error: NodeJS.ErrnoException) => {
        const wasClosed = request.reusedSocket && (error.code === "ECONNRESET" || error.code === "EPIPE");
        outcome ??= { error: wasClosed ? CLOSED_ON_REUSE : causeOfError(error, url, isInContainer()) };
      });
      request.on("close", () => {
        clearTimeout(timeout);
        this.#inFlight.delete(request);
        resolve(outcome ?? { error: "The receiver closed the connection without an answer." });
      });
      request.end(webhook.body);
    });
  }
}
