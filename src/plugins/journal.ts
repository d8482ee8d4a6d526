import type { FastifyRequest } from "fastify";
import fp from "fastify-plugin";
import type { Caller } from "../flows/caller.js";
import { LIMITS } from "../lib/limits.js";
import { excerptOf, type Journal } from "../runtime/journal.js";
import { unicodeEscape } from "../runtime/log.js";
import type { Warning } from "../schemas/warning.js";

declare module "fastify" {
  interface FastifyRequest {
    /** The journal of the data that the call began on. A call that a reset cuts short leaves no trace. */
    journal: Journal | undefined;
    /** On whose behalf the call runs, once its key and its target have been accepted. */
    caller: Caller | undefined;
    /** Why the call was refused, where its answer does not say. */
    cause: string | undefined;
    /** Taken as the call begins to run, so that it comes before what it causes. Without one, it counts from its answer. */
    sequence: number | undefined;
    warnings: Warning[];
    warn(warning: Warning): void;
    explain(cause: string): void;
  }
}

export const WARNING_HEADER = "Kid-Mock-Warning";
export const CAUSE_HEADER = "Kid-Mock-Cause";
const HEADER_LENGTH = 400;

/** A header carries only ASCII, and clients refuse a large one. The journal has the full text. */
function headerText(text: string): string {
  return text.replace(/[^ -~]/g, unicodeEscape).slice(0, HEADER_LENGTH);
}

/** A caller whose warnings and causes go to this request. */
export function callerAs(
  request: FastifyRequest,
  { product, initiatorId, mode }: Pick<Caller, "product" | "initiatorId" | "mode">,
): Caller {
  const { baseUrl, warn, explain } = request;
  return { product, initiatorId, mode, baseUrl, warn: warn.bind(request), explain: explain.bind(request) };
}

/** A call that was dropped has no status. */
export function recordCall(request: FastifyRequest, status: number | undefined, answer: unknown): void {
  const { instance, credential, caller, url } = request;
  if (instance.isStopped || request.journal !== instance.journal) return;
  for (const id of request.heldGuesses ?? []) instance.world.guesses.note(id);
  instance.recordCall({
    at: instance.world.clock.now(),
    sequence: request.sequence ?? instance.world.store.nextSequence(),
    method: request.method,
    path: request.path,
    query: url.includes("?") ? excerptOf(url.slice(url.indexOf("?") + 1)) : undefined,
    productId: credential?.product.id,
    targetProductId: caller?.initiatorId ? caller.product.id : undefined,
    mode: credential?.mode,
    // A call that was turned away for its key or by a fault never had its body looked at.
    body: caller || request.is404 ? excerptOf(request.rawBody) : undefined,
    status,
    response: typeof answer === "string" ? excerptOf(answer) : undefined,
    cause: request.cause,
    warnings: request.warnings,
    quirks: request.quirks,
  });
}

/** Records each call as it is answered, and sends its warnings and its cause in headers. */
export const journal = fp(async (app) => {
  for (const name of ["journal", "caller", "sequence", "cause", "warnings", "heldGuesses"])
    app.decorateRequest(name);
  app.decorateRequest("warn", function (warning: Warning): void {
    if (this.warnings.length < LIMITS.warningsPerCall) this.warnings.push(warning);
  });
  app.decorateRequest("explain", function (cause: string): void {
    this.cause = cause;
  });
  app.addHook("onRequest", (request, _reply, done) => {
    request.warnings = [];
    request.journal = request.instance.journal;
    done();
  });
  // If a reset came while the body was arriving, the call runs on the new data.
  app.addHook("preValidation", (request, _reply, done) => {
    request.journal = request.instance.journal;
    request.sequence = request.world.store.nextSequence();
    done();
  });
  app.addHook("onSend", (request, reply, payload, done) => {
    // A request for a sandbox that is gone has no journal.
    if (!request.journal) return done();
    if (request.warnings.length > 0)
      reply.header(
        WARNING_HEADER,
        request.warnings.map(({ code, message }) => headerText(`${code}: ${message}`)),
      );
    if (request.cause) reply.header(CAUSE_HEADER, headerText(request.cause));
    recordCall(request, reply.statusCode, payload);
    done();
  });
});
