import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import { storageCauseOf } from "../db/open.js";
import { LIMITS } from "../lib/limits.js";
import { invalidInput, Refusal } from "../lib/refusal.js";
import { visitOf } from "./visit.js";

interface DoorStyle {
  /** Presents any failure in the door's own way. */
  refuse(refusal: Refusal, request: FastifyRequest, reply: FastifyReply): void;
  unknownPath(request: FastifyRequest): Refusal;
}

function refusalOf(error: unknown, request: FastifyRequest): Refusal {
  if (error instanceof Refusal) return error;
  const { instance } = visitOf(request);
  if (instance.isStopped)
    return new Refusal(404, "NOT_FOUND", "The mock or sandbox was stopped during this request");
  const { code, statusCode, message } = error as { code?: string; statusCode?: number; message?: string };
  if (code === "FST_ERR_CTP_BODY_TOO_LARGE") {
    return invalidInput(`The body is larger than the limit of ${request.routeOptions.bodyLimit} bytes`);
  }
  if (code === "FST_ERR_CTP_INVALID_MEDIA_TYPE") return invalidInput("Content-Type: it is malformed");
  if (statusCode !== undefined && statusCode < 500)
    return invalidInput(`The request is malformed: ${message}`);
  const storageCause = storageCauseOf(error);
  instance.log.error(
    { err: error },
    storageCause ? `The database failed: ${storageCause}` : "A request failed",
  );
  const cause = storageCause ? `: the database failed, as ${storageCause}` : "";
  return new Refusal(500, "INTERNAL_ERROR", `Internal server error${cause}`);
}

/** Routes carry no Fastify schemas, and naming compilers keeps Fastify from loading its own. */
function noCompiler(): never {
  throw new Error("Routes are checked with zod, not with Fastify's schemas");
}

/** A Fastify instance that never listens: the front desk hands it its requests. Bodies arrive as bytes. */
export function createDoor(style: DoorStyle): FastifyInstance {
  const fail = (error: unknown, request: FastifyRequest, reply: FastifyReply): void => {
    // Fastify would hang up on a body that is too large, and a client that is still sending would see
    // a broken pipe in place of the refusal. Node discards the rest of the body.
    reply.removeHeader("connection");
    style.refuse(refusalOf(error, request), request, reply);
  };
  const door = Fastify({
    bodyLimit: LIMITS.bodyBytes,
    // A link checker's HEAD must not open a challenge.
    exposeHeadRoutes: false,
    routerOptions: { maxParamLength: LIMITS.urlLength },
    schemaController: { compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler } },
    frameworkErrors: fail,
  });
  door.removeAllContentTypeParsers();
  door.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
  door.setErrorHandler(fail);
  door.setNotFoundHandler((request, reply) => fail(style.unknownPath(request), request, reply));
  return door;
}

export function pathOf(request: FastifyRequest): string {
  const end = request.url.indexOf("?");
  return end < 0 ? request.url : request.url.slice(0, end);
}

export function bytesOf(request: FastifyRequest): Buffer {
  return Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
}

export function paramValue(request: FastifyRequest, name: string): string {
  return (request.params as Record<string, string>)[name] ?? "";
}

/** k-ID's API answers an unknown id with 400, where the pages and the control API say 404. */
export function ordinaryStatusOf({ code, status }: Refusal): number {
  return code === "NOT_FOUND" ? 404 : status;
}
