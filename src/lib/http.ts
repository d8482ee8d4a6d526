import type { IncomingHttpHeaders, ServerResponse } from "node:http";
import { isLocalhostName } from "./localhost.js";

export const CONTROL_PREFIX = "/_mock";
export const JSON_TYPE = "application/json; charset=utf-8";

export function isLoopback(hostname: string): boolean {
  return isLocalhostName(hostname) || /^(127(\.\d{1,3}){3}|::1|\[::1\])$/.test(hostname);
}

export function bearerOf(headers: IncomingHttpHeaders): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
}

export function withoutQuery(url: string): string {
  const end = url.indexOf("?");
  return end < 0 ? url : url.slice(0, end);
}

/** Aborts when the client goes away. */
export function closeSignalOf(response: ServerResponse): AbortSignal {
  if (response.destroyed) return AbortSignal.abort();
  const controller = new AbortController();
  response.once("close", () => controller.abort());
  return controller.signal;
}
