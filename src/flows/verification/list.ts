import type { Selection } from "../../db/records.js";
import type { VerificationRow } from "../../db/tables.js";
import type { World } from "../../world/world.js";
import { hasLapsed } from "./verifications.js";

/** So that a short page does not cost a query for every few lapsed rows. */
const BATCH_SIZE = 200;

/** Lapsed verifications are unknown everywhere else, so a page is filled up past them. */
export function liveVerifications(world: World, selection: Selection<VerificationRow>): VerificationRow[] {
  const { limit = Infinity, newestFirst } = selection;
  const live: VerificationRow[] = [];
  let batch = { ...selection, limit: BATCH_SIZE };
  while (live.length < limit) {
    const rows = world.store.verifications.list(batch);
    live.push(...rows.filter((row) => !hasLapsed(world, row)));
    const last = rows[BATCH_SIZE - 1];
    if (!last) break;
    batch = { ...batch, [newestFirst ? "before" : "after"]: last.seq };
  }
  return live.slice(0, limit);
}
