// Which guesses the events and their delivery rest on.

import type { DeliveryRow, StoredAttempt } from "../db/tables.js";
import type { Ownership } from "../rules/webhooks/recipients.js";
import type { World } from "../world/world.js";

/** `data` is as it goes out, so a field that a quirk has removed is no guess. */
export function noteEventGuesses(
  world: World,
  { initiatorId }: Ownership,
  { eventType, url, secret }: DeliveryRow,
  data: { readonly dob?: unknown },
): void {
  const isStateChange = eventType === "Challenge.StateChange";
  if (isStateChange && data.dob) world.guesses.note("dob-on-pass");
  if (initiatorId === null) return;
  world.guesses.note(isStateChange ? "paired-event-fields" : "paired-session-events");
  if (url !== null && secret !== null) world.guesses.note("paired-secrets");
}

export function noteEndpointGuesses(world: World, { url, secret, mode, productId }: DeliveryRow): void {
  if (url === null) return;
  if (/^http:/i.test(url)) world.guesses.note("http-webhook-url");
  if (mode === "live" && (secret !== null || !world.catalog.findProduct(productId)?.webhook.liveUrl))
    world.guesses.note("live-webhook");
}

/** A timer can fire this much before its time. */
const TIMER_SLACK_MS = 1;

export function noteAttemptGuesses(
  world: World,
  delivery: DeliveryRow,
  attempt: StoredAttempt,
  timeoutMs: number,
): void {
  const { status = 0, durationMs } = attempt;
  if (durationMs + TIMER_SLACK_MS >= timeoutMs) world.guesses.note("webhook-timeout");
  if (status >= 300 && status < 400) world.guesses.note("webhook-redirect");
  if (delivery.tries > 1) world.guesses.note("webhook-retry");
}
