import { hash, randomBytes } from "node:crypto";
import { BadProof, PROOF_TOLERANCE_MS, type Proof, tokenHashOf } from "../lib/dpop.js";
import { LIMITS } from "../lib/limits.js";
import { realNow } from "../lib/timers.js";
import type { Trust } from "../rules/clients.js";
import type { ClientChallenge, ClientToken } from "../schemas/api/browser.js";
import { timestampOf } from "../world/clock.js";

const NONCE_LIFE_MS = 5 * 60_000;
const TOKEN_LIFE_MS = 15 * 60_000;

/** Entries that all live equally long, by real time. When it is full, the oldest makes room. */
class ExpiringMap<Value> {
  readonly #entries = new Map<string, { readonly value: Value; readonly expiresAt: number }>();

  constructor(
    private readonly lifeMs: number,
    private readonly limit: number,
    private readonly onEvict?: (value: Value) => void,
  ) {}

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    return entry && realNow() < entry.expiresAt ? entry.value : undefined;
  }

  /** Gives the time at which the entry expires. */
  add(key: string, value: Value): number {
    const now = realNow();
    for (const [oldKey, old] of this.#entries) {
      const isLive = now < old.expiresAt;
      if (isLive && this.#entries.size < this.limit) break;
      this.#entries.delete(oldKey);
      if (isLive) this.onEvict?.(old.value);
    }
    this.#entries.set(key, { value, expiresAt: now + this.lifeMs });
    return now + this.lifeMs;
  }

  delete(key: string): void {
    this.#entries.delete(key);
  }
}

export interface Client extends Trust {
  /** The product, mode and origin or app that it was issued to. */
  readonly audience: string;
  readonly thumbprint: string;
}

function randomToken(prefix: string): string {
  return prefix + randomBytes(24).toString("base64url");
}

/** The nonces, client tokens and used proofs of the browser API. The SDKs mint a new token when theirs is gone. */
export class Clients {
  openStreams = 0;
  readonly #nonces = new ExpiringMap<string>(NONCE_LIFE_MS, LIMITS.clientNonces);
  readonly #tokens = new ExpiringMap<Client>(TOKEN_LIFE_MS, LIMITS.clientTokens);
  /** A proof that is forgotten early could be replayed, so its token goes with it. */
  readonly #proofs = new ExpiringMap<string>(2 * PROOF_TOLERANCE_MS, LIMITS.usedProofs, (token) =>
    this.#tokens.delete(token),
  );

  issueNonce(audience: string): ClientChallenge {
    const nonce = randomToken("");
    return { nonce, expiresAt: timestampOf(this.#nonces.add(nonce, audience)) };
  }

  issueToken(client: Client): ClientToken {
    const clientToken = randomToken("kgc_");
    const expiresAt = timestampOf(this.#tokens.add(clientToken, client));
    return { clientToken, expiresAt, trustLevel: client.trustLevel };
  }

  /** Uses up the proof and its nonce. */
  attest(audience: string, proof: Proof, trust: Trust): ClientToken {
    const { nonce, thumbprint } = proof;
    if (nonce === undefined) throw new BadProof("it has no nonce; get one from /client/challenge");
    if (this.#nonces.get(nonce) !== audience)
      throw new BadProof("its nonce is unknown, used, expired, or of another product, mode or origin");
    this.#useUp(proof, "");
    this.#nonces.delete(nonce);
    return this.issueToken({ ...trust, audience, thumbprint });
  }

  find(token: string): Client | undefined {
    return this.#tokens.get(token);
  }

  /** Uses up a proof that must go with this token. */
  acceptProof(token: string, client: Client, proof: Proof): void {
    if (proof.thumbprint !== client.thumbprint)
      throw new BadProof("it is signed by another device key than the one that the token is bound to");
    if (proof.ath !== tokenHashOf(token))
      throw new BadProof("its ath is not the base64url SHA-256 of the client token");
    this.#useUp(proof, token);
  }

  #useUp({ thumbprint, jti }: Proof, token: string): void {
    const id = hash("sha256", thumbprint + jti, "base64url");
    if (this.#proofs.get(id) !== undefined)
      throw new BadProof("its jti was used before; each call needs a new proof");
    this.#proofs.add(id, token);
  }
}
