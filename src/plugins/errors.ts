import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import fp from "fastify-plugin";
import { storageCauseOf } from "../db/open.js";
import { invalidInput, quoted, Refusal } from "../lib/refusal.js";
import { stoppedMeanwhile } from "../runtime/instance.js";
import { noteRefusal } from "./guesses.js";

function refusalOfFailure(error: FastifyError, request: FastifyRequest): Refusal {
  if (request.instance?.isStopped) return stoppedMeanwhile();
  if (error.code === "FST_ERR_CTP_BODY_TOO_LARGE")
    return invalidInput(`The body is larger than the limit of ${request.routeOptions.bodyLimit} bytes`);
  if (error.code === "FST_ERR_CTP_INVALID_MEDIA_TYPE")
    return invalidInput(`Content-Type: ${quoted(request.headers["content-type"] ?? "")} is malformed`);
  if ((error.statusCode ?? 500) < 500) return invalidInput(`The request is malformed: ${error.message}`);
  const cause = storageCauseOf(error);
  request.instance.log.error({ err: error }, cause ? `The database failed: ${cause}` : "A request failed");
  const detail = cause ? `: the database failed, as ${cause}` : "";
  return new Refusal(500, "INTERNAL_ERROR", `Internal server error${detail}`).because(
    cause ?? "The mock itself failed. Its log has the stack trace.",
  );
}

/** Any failure as a refusal, for an error handler to send as JSON or as a page. */
export function refusalOf(error: FastifyError | Refusal, request: FastifyRequest): Refusal {
  const refusal = error instanceof Refusal ? error : refusalOfFailure(error, request);
  request.cause = refusal.cause;
  // Only a call of k-ID's APIs is journalled. The mock's own routes stand for nothing at k-ID.
  if (request.journal) noteRefusal(request, error, refusal);
  return refusal;
}

/** Answers with k-ID's error body. */
export function sendError(error: FastifyError | Refusal, request: FastifyRequest, reply: FastifyReply): void {
  const { status, body } = refusalOf(error, request);
  reply.code(status).send(body);
}

/** The default error handler. A route plugin that presents refusals in another way sets its own. */
export const errors = fp(async (app) => {
  app.setErrorHandler(sendError);
  app.addHook("onError", (_request, reply, _error, done) => {
    // Fastify would hang up on a body that is too large, and a client that is still sending would see
    // a broken pipe in place of the refusal. Node discards the rest of the body.
    reply.removeHeader("connection");
    done();
  });
});
