// Sessions and challenges as a browser may see them. Each field is picked by name.

import { hash } from "node:crypto";
import type { ChallengeRow, SessionRow } from "../../db/tables.js";
import type { BrowserChallenge, BrowserChallengeStatus, BrowserSession } from "../../schemas/api/browser.js";
import { timestampOf } from "../../world/clock.js";
import type { World } from "../../world/world.js";
import { notePermissions } from "../guesses/sessions.js";
import { presentSession } from "../sessions/sessions.js";
import { verifiedAgeToday } from "./sessions.js";

export function browserSessionOf(world: World, row: SessionRow): BrowserSession {
  const session = presentSession(world, row);
  notePermissions(world, row, session);
  const { sessionId, ageStatus, permissions, jurisdiction, etag, hasApproverEmail } = session;
  const shown = { sessionId, ageStatus, permissions, jurisdiction, etag, hasApproverEmail };
  if (!row.ageVerification) return shown;
  const verifiedAge = verifiedAgeToday(world, row);
  if (verifiedAge !== row.ageVerification.verifiedAge) world.guesses.note("verified-age-birthday");
  return {
    ...shown,
    etag: verifiedAge === row.ageVerification.verifiedAge ? etag : hash("sha1", etag + verifiedAge),
    ageVerification: { verifiedAge, verifiedAt: row.ageVerification.verifiedAt },
  };
}

export function browserChallengeOf({ id, type }: ChallengeRow): BrowserChallenge {
  return { challengeId: id, type };
}

export function browserStatusOf({ status, type, sessionId, details }: ChallengeRow): BrowserChallengeStatus {
  const { expiresAt, requestedPermissions } = details;
  return {
    status,
    type,
    sessionId: status === "PASS" ? (sessionId ?? undefined) : undefined,
    expiresAt: expiresAt === undefined ? undefined : timestampOf(expiresAt),
    permissions: requestedPermissions?.length ? requestedPermissions : undefined,
  };
}
