import { isPlainObject } from "../lib/normalise.js";
import { notFound } from "../lib/refusal.js";
import { type Answer, isDecision, type Quirk, without } from "./quirk.js";

/** How long a session counts as just made, on the mock's clock. */
const NEW_FOR_MS = 60 * 60_000;

/** It may have been asked for by its player, and `wrapSessionGet` nests it. A 304 has no body. */
function sessionIdOf({ body, query }: Answer): string {
  const session = isPlainObject(body?.session) ? body.session : body;
  return String((session ?? query).sessionId);
}

export const lateSession: Quirk = {
  name: "late-session",
  summary: "The first /session/get of a session that a challenge has just made is 404.",
  evidence: "k-ID's integration skills",
  advice: "When /session/get answers 404 just after a PASS, wait briefly and ask again.",
  needs: "a /session/get of a session that a challenge has made",
  onEvent(event, { isNewSession, afterCommit, memory, now }) {
    const { sessionId } = event.data;
    if (isDecision(event) && typeof sessionId === "string" && isNewSession(sessionId))
      afterCommit(() => memory.unreadSessions.set(sessionId, now));
    return undefined;
  },
  onAnswer(answer, { memory: { unreadSessions }, now }) {
    if (answer.path !== "/session/get" || answer.status >= 400) return undefined;
    const id = sessionIdOf(answer);
    const madeAt = unreadSessions.get(id);
    unreadSessions.delete(id);
    if (madeAt === undefined || now - madeAt >= NEW_FOR_MS) return undefined;
    const headers = without(answer.headers, "etag") ?? answer.headers;
    return { ...answer, status: 404, headers, body: notFound("The session could not be found.").body };
  },
};
