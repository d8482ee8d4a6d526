import type { FastifyReply, FastifyRequest } from "fastify";
import { pathOf } from "../../http/door.js";
import { JSON_TYPE } from "../../http/json.js";
import { type Visit, visitOf } from "../../http/visit.js";
import { LIMITS } from "../../lib/limits.js";
import { excerptOf, type Journal } from "../../runtime/journal.js";
import { unicodeEscape } from "../../runtime/log.js";
import type { Product } from "../../schemas/seed.js";
import type { Warning } from "../../schemas/warning.js";
import type { Credential } from "../../world/catalog.js";

export const WARNING_HEADER = "Kid-Mock-Warning";
const WARNING_HEADER_LENGTH = 400;

/** A header carries only ASCII, and clients refuse a large one. The journal has the full text. */
function headerText({ code, message }: Warning): string {
  const ascii = message.replace(/[^ -~]/g, unicodeEscape);
  return `${code}: ${ascii}`.slice(0, WARNING_HEADER_LENGTH);
}

/** One API call, from its arrival to its entry in the journal. */
export class Exchange {
  readonly visit: Visit;
  readonly warnings: Warning[] = [];
  credential: Credential | undefined;
  target: Product | undefined;
  /** As it was on arrival: a call from before a reset stays out of the new one. */
  readonly #journal: Journal;

  constructor(
    readonly request: FastifyRequest,
    readonly reply: FastifyReply,
  ) {
    this.visit = visitOf(request);
    this.#journal = this.visit.instance.journal;
  }

  warn(warning: Warning): void {
    if (this.warnings.length < LIMITS.warningsPerCall) this.warnings.push(warning);
  }

  answer(status: number, body?: unknown): void {
    this.reply.send(this.#prepare(status, body));
  }

  /** Sends once the other calls that have arrived are served: sockets are much cheaper to write in a burst. */
  answerWithOthers(status: number, body?: unknown): void {
    const text = this.#prepare(status, body);
    setImmediate(() => this.reply.send(text));
  }

  drop(): void {
    this.#record(undefined, undefined);
    this.reply.hijack().raw.destroy();
  }

  #prepare(status: number, body: unknown): string | undefined {
    const { request, reply, warnings } = this;
    const text = body === undefined ? undefined : JSON.stringify(body);
    if (text !== undefined) reply.header("content-type", JSON_TYPE);
    if (status === 429) reply.header("retry-after", "1");
    if (warnings.length > 0) reply.header(WARNING_HEADER, warnings.map(headerText));
    if (request.headers.origin !== undefined) {
      reply.header("access-control-allow-origin", "*");
      reply.header("access-control-expose-headers", `${WARNING_HEADER}, Retry-After`);
    }
    this.#record(status, text);
    reply.code(status);
    return text;
  }

  #record(status: number | undefined, response: string | undefined): void {
    const { request, visit, credential } = this;
    const path = pathOf(request);
    const call = {
      at: visit.instance.world.clock.now(),
      method: request.method,
      path,
      query: excerptOf(request.url.slice(path.length + 1)),
      productId: credential?.product.id,
      targetProductId: this.target?.id,
      mode: credential?.mode,
      body: Buffer.isBuffer(request.body) ? excerptOf(request.body) : undefined,
      status,
      response: excerptOf(response),
      warnings: this.warnings,
    };
    visit.instance.recordCall(call, this.#journal);
  }
}
