import { hash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { FastifyRequest } from "fastify";
import fp from "fastify-plugin";
import { forwardedOf } from "../lib/forwarded.js";
import { isLoopback } from "../lib/http.js";
import { quoted, Refusal } from "../lib/refusal.js";
import { SignIns } from "./sign-ins.js";

declare module "fastify" {
  interface FastifyRequest {
    readonly access: AdminAccess;
  }
  interface FastifyContextConfig {
    /** The route needs no admin token. */
    isPublic?: boolean;
  }
}

interface AdminAccessOptions {
  readonly adminToken: string | undefined;
  readonly isLoopbackOnly: boolean;
  readonly publicUrl: URL | undefined;
  readonly trustProxy: boolean;
}

/** Who may use the routes that need no API key and no secret link. */
export class AdminAccess {
  readonly signIns = new SignIns();

  constructor(private readonly options: AdminAccessOptions) {}

  get needsToken(): boolean {
    return this.options.adminToken !== undefined;
  }

  accepts(token: string | undefined): boolean {
    const { adminToken } = this.options;
    if (adminToken === undefined) return true;
    const digest = (text: string): Buffer => hash("sha256", text, "buffer");
    return token !== undefined && timingSafeEqual(digest(adminToken), digest(token));
  }

  /** Whether a browser sent this from a page that is not ours. */
  hasForeignOrigin(headers: IncomingHttpHeaders): boolean {
    const { origin, host } = headers;
    if (origin === undefined || origin === this.options.publicUrl?.origin) return false;
    // A page of another origin cannot set this header: that needs a preflight, which no guarded route allows.
    const hosts = [host, this.options.trustProxy ? forwardedOf(headers).host : undefined];
    return !hosts.some((each) => each?.toLowerCase() === origin.replace(/^https?:\/\//, "").toLowerCase());
  }

  /** Keeps out a web page whose owner has pointed its host name at loopback. It can forge any forwarded header. */
  refuseForeignHost(request: FastifyRequest): void {
    const { isLoopbackOnly, publicUrl } = this.options;
    const hostname = (request.headers.host ?? "").replace(/:\d+$/, "").toLowerCase();
    if (!isLoopbackOnly || isLoopback(hostname) || hostname === publicUrl?.hostname) return;
    const message = `Host: ${quoted(hostname)} is foreign. Use localhost, or name this host in --public-url.`;
    throw new Refusal(403, "UNAUTHORIZED", message);
  }

  /** Keeps other web pages out, by their Host and by their Origin. */
  refuseForeign(request: FastifyRequest): void {
    this.refuseForeignHost(request);
    if (this.hasForeignOrigin(request.headers))
      throw new Refusal(403, "UNAUTHORIZED", "Origin: a page of another origin may not drive the mock.");
  }
}

export const adminAccess = fp(async (app) => {
  app.decorateRequest("access", {
    getter(): AdminAccess {
      return this.raw.state.access;
    },
  });
});
