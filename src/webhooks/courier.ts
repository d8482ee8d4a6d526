import { lookup } from "node:dns";
import http from "node:http";
import https from "node:https";
import type { LookupFunction } from "node:net";
import { LIMITS } from "../lib/limits.js";
import { causeOfError, causeOfStatus, isInContainer } from "./failure-causes.js";

export interface Outcome {
  readonly status?: number;
  /** Absent only when the receiver answered 200. */
  readonly error?: string;
}

/** The receiver closed an idle connection just as it was reused. That is no fault, so a new one is tried. */
const STALE_SOCKET: Outcome = { error: "The receiver closed a kept-alive connection." };

/** `localhost` resolves to one IP family on some machines, while the receiver may listen on the other. */
const lookUpBothLoopbacks: LookupFunction = (hostname, options, done) => {
  if (hostname !== "localhost") return lookup(hostname, options, done);
  const addresses = [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ];
  return process.nextTick(done, null, addresses);
};

/** Makes single HTTP posts over kept-alive connections, each bounded in time and memory. */
export class Courier {
  readonly #timeoutMs: number;
  readonly #plain = new http.Agent({ keepAlive: true });
  readonly #secure = new https.Agent({ keepAlive: true });
  readonly #timers = new Map<http.ClientRequest, NodeJS.Timeout>();

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
  }

  /** Never rejects: a failure is an outcome. */
  async post(address: string, headers: Readonly<Record<string, string>>, body: string): Promise<Outcome> {
    try {
      const url = new URL(address);
      const pool = url.protocol === "https:" ? this.#secure : this.#plain;
      const outcome = await this.#postOnce(url, headers, body, pool);
      return outcome === STALE_SOCKET ? await this.#postOnce(url, headers, body, false) : outcome;
    } catch (error) {
      return { error: `The URL cannot be used: ${String(error)}` };
    }
  }

  /** Ends every post in flight and every idle connection. The courier can be used again afterwards. */
  hangUp(): void {
    for (const [request, timer] of this.#timers) {
      clearTimeout(timer);
      request.destroy(new Error("kid-mock was stopped or reset"));
    }
    this.#plain.destroy();
    this.#secure.destroy();
  }

  #postOnce(
    url: URL,
    headers: Readonly<Record<string, string>>,
    body: string,
    agent: http.Agent | false,
  ): Promise<Outcome> {
    return new Promise((resolve) => {
      const options = {
        method: "POST",
        headers: { ...headers, "Content-Length": Buffer.byteLength(body) },
        agent,
        lookup: lookUpBothLoopbacks,
        autoSelectFamily: true,
        // Loopback refuses at once. Node's 250 ms would give up a good connection in a busy process.
        autoSelectFamilyAttemptTimeout: url.hostname === "localhost" ? LIMITS.waitMs : undefined,
      };
      const request = (url.protocol === "https:" ? https : http).request(url, options);
      let outcome: Outcome | undefined;
      const timer = setTimeout(() => {
        outcome ??= {
          error: `The receiver did not answer within ${this.#timeoutMs} ms. Answer 200 first, then work.`,
        };
        request.destroy();
      }, this.#timeoutMs);
      this.#timers.set(request, timer);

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
        const isStale = request.reusedSocket && (error.code === "ECONNRESET" || error.code === "EPIPE");
        outcome ??= isStale ? STALE_SOCKET : { error: causeOfError(error, url, isInContainer()) };
      });
      request.on("close", () => {
        clearTimeout(timer);
        this.#timers.delete(request);
        resolve(outcome ?? { error: "The receiver closed the connection without an answer." });
      });
      request.end(body);
    });
  }
}
