import type * as FastJwt from "fast-jwt";
import { loadOnDemand } from "../lib/package-files.js";
import type { Clock } from "./clock.js";

export type TokenKind = "consent" | "assurance" | "verification" | "widget" | "access" | "refresh";

/** A token that is tampered with, of another kind or from another instance is `invalid`. */
type TokenReading =
  { readonly state: "valid" | "expired"; readonly subject: string } | { readonly state: "invalid" };

interface Claims {
  readonly kind: TokenKind;
  readonly sub: string;
  readonly iat: number;
  readonly exp: number;
  readonly jti?: string | undefined;
}

/** The JWTs in links, and access tokens. They expire on the mock's clock. */
export class Tokens {
  #codec: { sign(claims: Claims): string; verify(token: string): Claims } | undefined;

  constructor(
    private readonly secret: string,
    private readonly clock: Clock,
  ) {}

  issue(kind: TokenKind, subject: string, lifeMs: number, uniqueId?: string): string {
    const iat = Math.floor(this.clock.now() / 1000);
    return this.#jwt().sign({ kind, sub: subject, iat, exp: iat + Math.floor(lifeMs / 1000), jti: uniqueId });
  }

  read(kind: TokenKind, token: string): TokenReading {
    const { verify } = this.#jwt();
    let claims: Claims;
    try {
      claims = verify(token);
    } catch {
      return { state: "invalid" };
    }
    // Base64 has spare bits, so a changed last character can decode to the same signature.
    const signature = token.slice(token.lastIndexOf(".") + 1);
    const isCanonical = Buffer.from(signature, "base64url").toString("base64url") === signature;
    if (claims.kind !== kind || !isCanonical) return { state: "invalid" };
    return { state: this.clock.now() < claims.exp * 1000 ? "valid" : "expired", subject: claims.sub };
  }

  #jwt(): { sign(claims: Claims): string; verify(token: string): Claims } {
    if (!this.#codec) {
      const { createSigner, createVerifier } = loadOnDemand<typeof FastJwt>("fast-jwt");
      this.#codec = {
        sign: createSigner({ key: this.secret, algorithm: "HS256" }),
        verify: createVerifier({ key: this.secret, algorithms: ["HS256"], ignoreExpiration: true }),
      };
    }
    return this.#codec;
  }
}
