import { isUtf8 } from "node:buffer";
import type { FastifyReply, FastifyRequest } from "fastify";
import { isPlainObject } from "../lib/normalise.js";
import { invalidInput, messageOf, quoted } from "../lib/refusal.js";
import { bytesOf } from "./door.js";

export const JSON_TYPE = "application/json; charset=utf-8";

export function jsonBodyOf(request: FastifyRequest): Record<string, unknown> {
  const type = request.headers["content-type"];
  if (type === undefined || !/^application\/json\s*(;|$)/i.test(type)) {
    throw invalidInput(
      `Content-Type: must be application/json${type === undefined ? "" : `, not ${quoted(type)}`}`,
    );
  }
  const bytes = bytesOf(request);
  if (!isUtf8(bytes)) throw invalidInput("The body is not valid UTF-8");
  let body: unknown;
  try {
    body = JSON.parse(bytes.toString());
  } catch (error) {
    throw invalidInput(`The body is not valid JSON: ${messageOf(error)}`);
  }
  if (!isPlainObject(body)) throw invalidInput("The body must be a JSON object");
  return body;
}

export function queryOf(request: FastifyRequest): Record<string, unknown> {
  return { ...(request.query as object) };
}

export function sendJson(reply: FastifyReply, status: number, body: unknown): void {
  reply.code(status).header("content-type", JSON_TYPE).send(JSON.stringify(body));
}
