import { randomBytes } from "node:crypto";
import type { FastifyRequest } from "fastify";
import { bearerOf } from "../lib/http.js";

const SIGN_INS_KEPT = 1_000;

/** Browsers share cookies between ports, so each mock on a host needs a name of its own. */
function cookieName(request: FastifyRequest): string {
  return `kid-mock-${/:(\d+)$/.exec(request.headers.host ?? "")?.[1] ?? "console"}`;
}

function ticketOf(request: FastifyRequest): string {
  const name = `${cookieName(request)}=`;
  const cookies = (request.headers.cookie ?? "").split(/; */);
  return cookies.find((cookie) => cookie.startsWith(name))?.slice(name.length) ?? "";
}

/** One cookie serves the server's own console and those of its sandboxes. */
function cookieFor(request: FastifyRequest, ticket: string): string {
  const path = URL.canParse(request.rootUrl) ? new URL(request.rootUrl).pathname : "/";
  const isSecure = request.protocol === "https" || request.headers.origin?.startsWith("https:");
  return `${cookieName(request)}=${ticket}; Path=${path}; HttpOnly; SameSite=Lax${isSecure ? "; Secure" : ""}`;
}

/** The browsers that gave the admin token. Each holds a ticket, so the token itself is in no cookie. */
export class SignIns {
  readonly #tickets = new Set<string>();

  admits(request: FastifyRequest): boolean {
    return request.access.accepts(bearerOf(request.headers)) || this.#tickets.has(ticketOf(request));
  }

  /** Returns the `Set-Cookie` value. */
  begin(request: FastifyRequest): string {
    // Not from the World: its ids can be predicted under --random-seed.
    const ticket = randomBytes(24).toString("base64url");
    const [oldest = ""] = this.#tickets;
    if (this.#tickets.size >= SIGN_INS_KEPT) this.#tickets.delete(oldest);
    this.#tickets.add(ticket);
    return cookieFor(request, ticket);
  }

  /** Returns the `Set-Cookie` value. */
  end(request: FastifyRequest): string {
    this.#tickets.delete(ticketOf(request));
    return `${cookieFor(request, "")}; Max-Age=0`;
  }
}
