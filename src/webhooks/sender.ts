import http from "node:http";
import https from "node:https";
import { performance } from "node:perf_hooks";
import { StringDecoder } from "node:string_decoder";
import type { StoredAttempt } from "../db/tables.js";
import { LIMITS } from "../lib/limits.js";
import { connectOptionsFor } from "../lib/localhost.js";
import { clearTimeout, setTimeout } from "../lib/timers.js";
import { causeOfAnswer, causeOfError, isInContainer, type Signer } from "./failure-causes.js";
import { signatureHeaders } from "./signature.js";

export interface WebhookRequest {
  readonly url: string;
  readonly secret: string | null;
  readonly eventType: string;
  readonly body: string;
  /** Asked only to explain a failure. */
  signer(): Signer;
}

/** An attempt, and its repeat if a kept-alive connection closed under it. */
export type Attempts = [StoredAttempt] | [StoredAttempt, StoredAttempt];

type Outcome = Omit<StoredAttempt, "at" | "durationMs" | "headers">;

const CLOSED_ON_REUSE =
  "The receiver closed a kept-alive connection without an answer, so the post was repeated on a new one.";

/** Many servers close an idle connection after 5 seconds, just as the first retry would reuse it. */
const AGENT_OPTIONS = { keepAlive: true, timeout: 4_000 };

/** A test resets as soon as its receiver has the webhook, often before the mock has read the answer. */
const ABORT_GRACE_MS = 100;

function outcomeOf(response: http.IncomingMessage, chunks: Buffer[], webhook: WebhookRequest): Outcome {
  const status = response.statusCode ?? 0;
  if (status === 200) return { status };
  // The decoder holds back a character that the cut has split.
  const responseBody = new StringDecoder().write(
    Buffer.concat(chunks).subarray(0, LIMITS.receiverAnswerKeptBytes),
  );
  const location = status >= 300 && status < 400 ? response.headers.location : undefined;
  const answer = { status, ...(responseBody && { responseBody }), ...(location && { location }) };
  return { ...answer, error: causeOfAnswer(answer, webhook.signer()) };
}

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
        "User-Agent": "kid-mock",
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

  /** Ends the posts in flight. One that has been sent gets a moment for its answer, which saves its connection. */
  abort(): void {
    for (const request of this.#inFlight) {
      if (request.writableFinished) setTimeout(() => request.destroy(), ABORT_GRACE_MS).unref();
      else request.destroy();
    }
    this.#inFlight.clear();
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
        ...connectOptionsFor(url),
      });
      this.#inFlight.add(request);
      let answer: { response: http.IncomingMessage; chunks: Buffer[] } | undefined;
      let error: string | undefined;
      const timeout = setTimeout(() => {
        error ??= `The receiver did not answer within ${this.timeoutMs} ms. Answer 200 first, then work.`;
        request.destroy();
      }, this.timeoutMs).unref();

      request.on("response", (response) => {
        const chunks: Buffer[] = [];
        let received = 0;
        answer = { response, chunks };
        response.on("error", () => request.destroy());
        response.on("data", (chunk: Buffer) => {
          if (received < LIMITS.receiverAnswerKeptBytes) chunks.push(chunk);
          received += chunk.length;
          if (received > LIMITS.receiverAnswerBytes) request.destroy();
        });
      });
      request.on("error", (failure: NodeJS.ErrnoException) => {
        const wasClosed = request.reusedSocket && (failure.code === "ECONNRESET" || failure.code === "EPIPE");
        // An aborted post is never repeated.
        error ??=
          wasClosed && this.#inFlight.has(request)
            ? CLOSED_ON_REUSE
            : causeOfError(failure, url, isInContainer());
      });
      request.on("close", () => {
        clearTimeout(timeout);
        this.#inFlight.delete(request);
        // A status that has arrived counts, whatever became of the connection afterwards.
        if (answer) resolve(outcomeOf(answer.response, answer.chunks, webhook));
        else resolve({ error: error ?? "The receiver closed the connection without an answer." });
      });
      request.end(webhook.body);
    });
  }
}
