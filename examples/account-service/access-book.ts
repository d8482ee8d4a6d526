import type { AgeGateCheckResponse, WebhookEvent } from "kid-mock";

export interface Access {
  state: "prohibited" | "waiting" | "allowed" | "denied" | "revoked";
  challengeId?: string;
  consentUrl?: string;
  sessionId?: string;
}

function accessAfter(answer: AgeGateCheckResponse): Access {
  if (answer.status === "PASS") return { state: "allowed", sessionId: answer.session.sessionId };
  if (answer.status === "PROHIBITED") return { state: "prohibited" };
  return { state: "waiting", challengeId: answer.challenge.challengeId, consentUrl: answer.challenge.url };
}

/** Who may play what. A real service would keep this in its database. */
export class AccessBook {
  private readonly entries = new Map<string, Access>();
  /** A `PASS` that had to be retried can arrive after its session was deleted. */
  private readonly deletedSessions = new Set<string>();

  find(key: string): Access | undefined {
    const access = this.entries.get(key);
    return access?.sessionId && this.deletedSessions.has(access.sessionId) ? { state: "revoked" } : access;
  }

  record(key: string, answer: AgeGateCheckResponse): Access {
    const access = accessAfter(answer);
    this.entries.set(key, access);
    return access;
  }

  /**
   * An event can arrive twice, late, or about an id that this service never saw. Only a final status changes
   * anything, and each change forgets the id that it came by, so a repeat matches nothing.
   */
  apply({ eventType, data }: WebhookEvent): void {
    if (eventType === "Session.Delete") this.deletedSessions.add(data.id);
    for (const [key, { challengeId }] of this.entries) {
      if (eventType !== "Challenge.StateChange" || data.id !== challengeId) continue;
      if (data.status === "PASS") this.entries.set(key, { state: "allowed", sessionId: data.sessionId });
      if (data.status === "FAIL") this.entries.set(key, { state: "denied" });
    }
  }
}
