import type { Records } from "../../db/records.js";
import type { ChallengeRow, SessionRow, VerificationRow } from "../../db/tables.js";
import { existing } from "../../flows/lookups.js";
import { presentSession } from "../../flows/sessions/sessions.js";
import { presentResult } from "../../flows/verification/verifications.js";
import type { ChallengeRecord, SessionRecord, VerificationRecord } from "../../schemas/control.js";
import type { World } from "../../world/world.js";

export function challengeRecordOf(row: ChallengeRow): ChallengeRecord {
  const { id, productId, mode, type, status, jurisdiction } = row;
  return {
    id,
    productId,
    mode,
    initiatedByProductId: row.initiatorId ?? undefined,
    type,
    status,
    jurisdiction,
    dateOfBirth: row.dateOfBirth ?? undefined,
    sessionId: row.sessionId ?? undefined,
    kuid: row.kuid ?? undefined,
    approverEmail: row.approverEmail ?? undefined,
  };
}

export function sessionRecordOf(world: World, row: SessionRow): SessionRecord {
  const { id, productId, mode, initiatorId } = row;
  return {
    id,
    productId,
    mode,
    initiatedByProductId: initiatorId ?? undefined,
    ...presentSession(world, row),
  };
}

export function verificationRecordOf(row: VerificationRow): VerificationRecord {
  const { productId, mode, jurisdiction, requiredAge, challengeId, revokedFor } = row;
  return {
    ...presentResult(row, true),
    productId,
    mode,
    jurisdiction,
    requiredAge,
    challengeId: challengeId ?? undefined,
    revokedFor: revokedFor ?? undefined,
  };
}

/** For rows whose ids are not in order, so that `after` must be looked up. */
export function positionOf<Row extends { id: string; seq: number }>(
  records: Records<Row, "seq">,
  noun: string,
  after: string | undefined,
): number | undefined {
  return after === undefined ? undefined : existing(records, noun, after).seq;
}

/** A page of a list that is held in memory, in the order of its ids. */
export function pageOf<Item extends { id: number }>(
  items: readonly Item[],
  { after = 0, limit }: { after?: number | undefined; limit: number },
): Item[] {
  return items
    .filter(({ id }) => id > after)
    .sort((first, second) => first.id - second.id)
    .slice(0, limit);
}
