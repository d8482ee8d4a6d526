import { createHmac, timingSafeEqual } from "node:crypto";
import { realNow } from "../lib/timers.js";

export function signatureOf(secret: string, timestamp: string, body: string | Uint8Array): string {
  return createHmac("sha256", secret).update(timestamp).update(body).digest("hex");
}

/** Dated in real time, or a receiver's freshness check would fail whenever the mock's clock is moved. */
export function signatureHeaders(secret: string, body: string): Record<string, string> {
  const timestamp = String(Math.floor(realNow() / 1000));
  return {
    "X-Signature-Timestamp": timestamp,
    "X-Signature-Hmac-Sha256": signatureOf(secret, timestamp, body),
  };
}

export interface SignedRequest {
  /** The product's webhook secret. */
  readonly secret: string;
  /** The body exactly as it arrived, before any JSON parsing. */
  readonly body: string | Uint8Array;
  /** Node's `request.headers`, or a Fetch `Headers`. */
  readonly headers:
    | { get(name: string): string | null }
    | Readonly<Record<string, string | readonly string[] | undefined>>;
  /** Also refuse a timestamp further than this from real time. Default: any age passes. */
  readonly toleranceSeconds?: number;
}

function headerOf(headers: SignedRequest["headers"], name: string): string | undefined {
  const value =
    typeof headers.get === "function"
      ? headers.get(name)
      : Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
  return typeof value === "string" ? value : undefined;
}

/** Whether a webhook carries a good signature. It works on k-ID's own webhooks as on the mock's. */
export function verifyWebhookSignature({ secret, body, headers, toleranceSeconds }: SignedRequest): boolean {
  if (typeof body !== "string" && !ArrayBuffer.isView(body)) {
    throw new TypeError("body must be the raw string or bytes that arrived, not parsed JSON");
  }
  const timestamp = headerOf(headers, "x-signature-timestamp");
  const signature = headerOf(headers, "x-signature-hmac-sha256");
  if (!timestamp || !/^\d+$/.test(timestamp) || !signature || !/^[\da-f]{64}$/.test(signature)) return false;
  if (toleranceSeconds !== undefined && Math.abs(realNow() / 1000 - Number(timestamp)) > toleranceSeconds) {
    return false;
  }
  return timingSafeEqual(Buffer.from(signature), Buffer.from(signatureOf(secret, timestamp, body)));
}
