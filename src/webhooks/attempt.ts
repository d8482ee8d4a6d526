import type { StoredAttempt } from "../db/tables.js";
import type { Attempt } from "../schemas/delivery.js";
import type { Clock } from "../world/clock.js";
import type { Courier } from "./courier.js";
import { signatureOf } from "./signature.js";

export interface Parcel {
  readonly url: string;
  readonly secret: string | null;
  readonly eventType: string;
  readonly body: string;
}

/** Signs afresh and posts once. The attempt is dated `lateMs` ago, when it fell due. */
export async function attemptDelivery(
  courier: Courier,
  clock: Clock,
  parcel: Parcel,
  lateMs: number,
): Promise<StoredAttempt> {
  const headers: Record<string, string> = {
    "Content-Type": "application/json",
    "X-Event-Type": parcel.eventType,
  };
  if (parcel.secret !== null) {
    // Real time, or a receiver's freshness check would fail whenever the mock's clock is moved.
    const timestamp = String(Math.floor(clock.realNow() / 1000));
    headers["X-Signature-Timestamp"] = timestamp;
    headers["X-Signature-Hmac-Sha256"] = signatureOf(parcel.secret, timestamp, parcel.body);
  }
  const at = new Date(clock.now() - lateMs).toISOString();
  const started = performance.now();
  const outcome = await courier.post(parcel.url, headers, parcel.body);
  return { at, ...outcome, durationMs: Math.round(performance.now() - started), headers };
}

export function droppedAttempt(clock: Clock): StoredAttempt {
  return { at: clock.iso(), error: "Dropped by a fault: nothing was sent.", durationMs: 0, headers: {} };
}

/** The headers are kept for the console alone. */
export function presentAttempt({ headers: _sent, ...attempt }: StoredAttempt): Attempt {
  return attempt;
}
