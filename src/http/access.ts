import { hash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { quoted, Refusal } from "../lib/refusal.js";

export function isLoopback(hostname: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(hostname);
}

export function bearerOf(headers: IncomingHttpHeaders): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
}

/** Who may use the control API and the console. */
export class Access {
  readonly #tokenHash: Buffer | undefined;
  readonly #isLoopbackOnly: boolean;
  readonly #publicUrl: URL | undefined;

  constructor(adminToken: string | undefined, isLoopbackOnly: boolean, publicUrl: URL | undefined) {
    this.#tokenHash = adminToken === undefined ? undefined : hash("sha256", adminToken, "buffer");
    this.#isLoopbackOnly = isLoopbackOnly;
    this.#publicUrl = publicUrl;
  }

  get needsToken(): boolean {
    return this.#tokenHash !== undefined;
  }

  accepts(token: string | undefined): boolean {
    return (
      !this.#tokenHash ||
      (token !== undefined && timingSafeEqual(this.#tokenHash, hash("sha256", token, "buffer")))
    );
  }

  /** Whether a browser sent this from a page that is not ours. */
  hasForeignOrigin({ origin, host }: IncomingHttpHeaders): boolean {
    if (origin === undefined || origin === this.#publicUrl?.origin) return false;
    return origin.replace(/^https?:\/\//, "").toLowerCase() !== host?.toLowerCase();
  }

  /** Keeps other web pages out: by their Origin, and by a Host name that they have pointed at loopback. */
  refuseForeign(headers: IncomingHttpHeaders): void {
    const hostname = (headers.host ?? "").replace(/:\d+$/, "").toLowerCase();
    if (this.#isLoopbackOnly && !isLoopback(hostname) && hostname !== this.#publicUrl?.hostname) {
      const message = `Host: ${quoted(hostname)} is foreign. Use localhost, or name this host in --public-url.`;
      throw new Refusal(403, "UNAUTHORIZED", message);
    }
    if (this.hasForeignOrigin(headers)) {
      throw new Refusal(403, "UNAUTHORIZED", "Origin: a page of another origin may not drive the mock.");
    }
  }
}
