import type { Evidence } from "../../src/routes/api/method.js";
import { EVENT_DATA, type EventType } from "../../src/schemas/events.js";

interface EventNote {
  readonly summary: string;
  readonly description?: string;
  /** How we know its fields, and how we know when it is sent. */
  readonly evidence: { readonly payload: Evidence; readonly trigger: Evidence };
  readonly deprecated?: true;
}

const documented = { payload: "documented", trigger: "documented" } as const;
const assumedTrigger = { payload: "documented", trigger: "assumed" } as const;

export const EVENT_NOTES: Readonly<Record<EventType, EventNote>> = {
  "Challenge.StateChange": {
    summary: "A challenge was opened, passed or failed",
    description:
      "Only `PASS` carries `sessionId`, and `dob`, `approverEmail` and `kuid` where they are known.",
    evidence: documented,
  },
  "Session.ChangePermissions": {
    summary: "A parent or a passed upgrade changed a session's permissions",
    description: "Read the new ones with `/session/get`. A birthday changes a session without this event.",
    evidence: documented,
  },
  "Session.Delete": { summary: "A session was revoked or deleted", evidence: documented },
  "Account.Delete": {
    summary: "A parent deleted a child's account",
    description:
      "Each product with a session gets one, after its `Session.Delete`. That order, and the pairing, are assumed.",
    evidence: documented,
  },
  "Verification.Result": { summary: "A verification passed or failed", evidence: documented },
  "Verification.Revoke": { summary: "A passed verification was withdrawn", evidence: documented },
  "AgeAssurance.Result": {
    summary: "A verification passed or failed, and the product has `webhook.legacyEvents` on",
    description: "It is sent beside `Verification.Result`, which replaces it.",
    evidence: assumedTrigger,
    deprecated: true,
  },
  "ParentalConsent.Granted": {
    summary: "A custom challenge passed",
    description: "k-ID's integration skills describe it; its API reference does not.",
    evidence: assumedTrigger,
  },
  Test: {
    summary: "A receiver is being tested",
    description: "With a secret it is sent twice, once wrongly signed. Answer that copy with 401.",
    evidence: documented,
  },
};

/** Whether it goes out twice when an Account System Product began its subject. */
export function isPairable(eventType: EventType): boolean {
  return "onBehalfOfProductId" in EVENT_DATA[eventType].shape;
}
