import type { FastifyReply, FastifyRequest } from "fastify";
import type { Page } from "./render-page.js";

/** The fields of a plain form post. */
export function formOf(request: FastifyRequest): URLSearchParams {
  return new URLSearchParams(request.rawBody?.toString());
}

/** The first value of a query parameter, if it has one. */
export function queryValue(request: FastifyRequest, name: string): string | undefined {
  const value = (request.query as Record<string, string | string[] | undefined>)[name];
  return (Array.isArray(value) ? value[0] : value) || undefined;
}

export function paramValue(request: FastifyRequest, name: string): string {
  return (request.params as Record<string, string>)[name] ?? "";
}

export function sendPage(reply: FastifyReply, { status, headers, body }: Page): FastifyReply {
  return reply.code(status).headers(headers).send(body);
}

/** After a form post, so that reloading the next page repeats nothing. */
export function seeOther(location: string): Page {
  return { status: 303, headers: { location, "cache-control": "no-store" }, body: "" };
}
