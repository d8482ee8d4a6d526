// DPoP proofs (RFC 9449). fast-jwt is synchronous, so a proof is checked and used up in the turn of its call.
import { createPublicKey, generateKeyPairSync, hash, randomUUID } from "node:crypto";
import type * as FastJwt from "fast-jwt";
import * as z from "zod";
import { loadOnDemand } from "./package-files.js";
import { describeProblems, parse } from "./parse.js";
import { quoted } from "./refusal.js";
import { realNow } from "./timers.js";

export const PROOF_TOLERANCE_MS = 5 * 60_000;

const proofSchema = z.object({
  header: z.object({
    typ: z.literal("dpop+jwt"),
    alg: z.literal("ES256"),
    jwk: z.object({
      kty: z.literal("EC"),
      crv: z.literal("P-256"),
      x: z.string(),
      y: z.string(),
      d: z.never("must not be sent, as it is the private key").optional(),
    }),
  }),
  payload: z.object({
    htm: z.string(),
    htu: z.string(),
    iat: z.number(),
    jti: z.string(),
    nonce: z.string().optional(),
    ath: z.string().optional(),
  }),
});

export interface Proof extends Pick<z.infer<typeof proofSchema>["payload"], "jti" | "nonce" | "ath"> {
  /** The RFC 7638 thumbprint of the key that signed it. */
  readonly thumbprint: string;
}

export interface ProofTarget {
  readonly method: string;
  /** Each way to write the request's host and path. The scheme is left out, since a proxy may have ended TLS. */
  readonly locations: readonly string[];
}

/** Says what is wrong with a proof. */
export class BadProof extends Error {}

const jwt = (): typeof FastJwt => loadOnDemand("fast-jwt");

export function tokenHashOf(token: string): string {
  return hash("sha256", token, "base64url");
}

function decode(text: string): z.infer<typeof proofSchema> {
  let parts: unknown;
  try {
    parts = jwt().createDecoder({ complete: true })(text);
  } catch {
    throw new BadProof("it is not one JWS in compact form");
  }
  const parsed = parse(proofSchema, parts, { allowUnknown: true });
  if (!parsed.ok) throw new BadProof(describeProblems(parsed.problems));
  return parsed.value;
}

function checkSignature(text: string, jwk: z.infer<typeof proofSchema>["header"]["jwk"]): void {
  try {
    const key = createPublicKey({ key: jwk, format: "jwk" }).export({ type: "spki", format: "pem" });
    jwt().createVerifier({ key, algorithms: ["ES256"], clockTimestamp: realNow() })(text);
  } catch {
    throw new BadProof("it does not verify with its jwk; the signature must be the raw 64 bytes, not DER");
  }
}

function isAt(htu: string, location: string): boolean {
  const expected = `${/^https?:/i.exec(htu)?.[0]}//${location}`;
  return URL.canParse(htu) && URL.canParse(expected) && new URL(htu).href === new URL(expected).href;
}

/** Checks all that needs no memory of earlier calls, by real time. */
export function verifyProof(text: string | undefined, { method, locations }: ProofTarget): Proof {
  if (!text) throw new BadProof("the DPoP header is missing");
  const { header, payload } = decode(text);
  checkSignature(text, header.jwk);
  const { htm, htu, iat, jti, nonce, ath } = payload;
  if (htm !== method) throw new BadProof(`its htm is ${quoted(htm)}, but the call is a ${method}`);
  if (!locations.some((location) => isAt(htu, location)))
    throw new BadProof(
      `its htu is ${quoted(htu, 200)}, not this call's URL without the query (${locations[0]})`,
    );
  if (Math.abs(iat * 1000 - realNow()) > PROOF_TOLERANCE_MS)
    throw new BadProof(
      "its iat is more than 5 minutes from real time, which the mock's clock does not change",
    );
  const { crv, kty, x, y } = header.jwk;
  return { thumbprint: thumbprintOf({ crv, kty, x, y }), jti, nonce, ath };
}

function thumbprintOf({ crv, kty, x, y }: Partial<Record<"crv" | "kty" | "x" | "y", string>>): string {
  return hash("sha256", JSON.stringify({ crv, kty, x, y }), "base64url");
}

export interface DeviceKey {
  readonly thumbprint: string;
  sign(claims: { htm: string; htu: string; nonce?: string; ath?: string }): string;
}

/** A new key, as a device makes one. */
export function createDeviceKey(): DeviceKey {
  const { publicKey, privateKey } = generateKeyPairSync("ec", {
    namedCurve: "P-256",
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });
  const jwk = createPublicKey(publicKey).export({ format: "jwk" });
  const header = { alg: "ES256", typ: "dpop+jwt", jwk };
  const sign = jwt().createSigner({ key: privateKey, algorithm: "ES256", header });
  return {
    thumbprint: thumbprintOf(jwk),
    sign: (claims) => sign({ ...claims, iat: Math.floor(realNow() / 1000), jti: randomUUID() }),
  };
}
