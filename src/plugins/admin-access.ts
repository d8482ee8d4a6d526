import { hash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { FastifyRequest } from "fastify";
import fp from "fastify-plugin";
import { isLoopback } from "../lib/http.js";
import { quoted, Refusal } from "../lib/refusal.js";

declare module "fastify" {
  interface FastifyInstance {
    access: AdminAccess;
  }
  interface FastifyContextConfig {
    /** The route needs no admin token. */
    isPublic?: boolean;
  }
}

export interface AdminAccessOptions {
  readonly adminToken: string | undefined;
  readonly isLoopbackOnly: boolean;
  readonly publicUrl: URL | undefined;
}

/** Who may use the routes that need no API key and no secret link. */
class AdminAccess {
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
  hasForeignOrigin({ origin, host }: IncomingHttpHeaders): boolean {
    if (origin === undefined || origin === this.options.publicUrl?.origin) return false;
    return origin.replace(/^https?:\/\//, "").toLowerCase() !== host?.toLowerCase();
  }

  /** Keeps out a web page whose owner has pointed its host name at loopback. */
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

export const adminAccess = fp<AdminAccessOptions>(async (app, options) => {
  app.decorate("access", new AdminAccess(options));
});
