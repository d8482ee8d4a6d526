import { PassThrough, type Writable } from "node:stream";
import type { ChallengeRow } from "../../db/tables.js";
import { browserStatusOf } from "../../flows/browser/views.js";
import { isOverdue } from "../../flows/challenges/challenges.js";
import { ownChallenge } from "../../flows/lookups.js";
import { closeSignalOf } from "../../lib/http.js";
import { LIMITS } from "../../lib/limits.js";
import { Refusal } from "../../lib/refusal.js";
import type { Instance } from "../../runtime/instance.js";
import type { ChallengeIdRequest } from "../../schemas/api/challenges.js";
import { isFinal } from "../../schemas/challenge.js";
import { clientsOf } from "./admission.js";
import { type BrowserCall, SENT } from "./method.js";

/** Writes events until the challenge or the stream's time is over, the client leaves, or the mock is reset or stopped. */
async function follow(
  instance: Instance,
  first: ChallengeRow,
  events: Writable,
  signal: AbortSignal,
): Promise<void> {
  const { world, waits } = instance;
  const { clock } = world;
  const closesAt = clock.realNow() + LIMITS.streamMs;
  let row: ChallengeRow | undefined = first;
  let sent: string | undefined;
  const isMet = (): boolean => {
    row = world.store.challenges.find(first.id);
    return !row || isFinal(row.status) || isOverdue(world, row);
  };
  const send = (challenge: ChallengeRow): void => {
    events.write(`event: status\ndata: ${JSON.stringify(browserStatusOf(challenge))}\n\n`);
    sent = challenge.status;
  };
  // A challenge can be opened and decided in one transaction, and its row then shows only the decision.
  events.once(
    "close",
    world.changes.subscribe(`opened:${first.id}`, () => {
      if (sent === "PENDING" && events.writable) send({ ...first, status: "IN_PROGRESS" });
    }),
  );
  while (row) {
    if (row.status === sent) events.write(": ping\n\n");
    else send(row);
    const untilDeadline = (row.details.expiresAt ?? Number.POSITIVE_INFINITY) - clock.now();
    const timeoutMs = Math.min(
      LIMITS.streamPingMs,
      closesAt - clock.realNow(),
      untilDeadline + (clock.state.frozen ? LIMITS.streamPingMs : 0),
    );
    if (isFinal(row.status) || untilDeadline <= 0 || timeoutMs <= 0) return;
    const topics = [`challenge:${first.id}`, "catalog", "clock"] as const;
    const result = await waits.until({ topics, isMet, timeoutMs, signal });
    if (result === "ended" || (result === "met" && row?.status === sent)) return;
  }
}

export function streamStatus({ challengeId }: ChallengeIdRequest, call: BrowserCall): typeof SENT {
  const { world, caller, request, reply } = call;
  const { instance } = request;
  const challenge = ownChallenge(world, caller, challengeId);
  const clients = clientsOf(instance);
  if (clients.openStreams >= LIMITS.streams || instance.waits.count >= LIMITS.waitingCalls) {
    const cause = `The limit of ${LIMITS.streams} open streams, or of ${LIMITS.waitingCalls} waiting calls, is reached.`;
    throw new Refusal(429, "TOO_MANY_REQUESTS", "Too many requests").because(cause);
  }
  const events = new PassThrough();
  clients.openStreams += 1;
  follow(instance, challenge, events, closeSignalOf(reply.raw))
    .catch((error: unknown) => instance.log.error({ err: error }, "A status stream failed"))
    .finally(() => {
      clients.openStreams -= 1;
      events.end();
    });
  reply.type("text/event-stream").send(events);
  return SENT;
}
