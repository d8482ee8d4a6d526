import { expect, test } from "vitest";
import { GAME, OTHER_GAME } from "../../support/api.js";
import { startMock } from "../../support/mock.js";
import { startVerification } from "../../support/player.js";
import { changingNothing } from "../../support/stored-rows.js";

test("several verifications are revoked together or not at all, with one event for each product and mode", async () => {
  const kid = await startMock();
  const { verifications } = kid.control;
  const ids = [];
  for (const key of [GAME, OTHER_GAME, GAME, "kgs_live_game"]) {
    ids.push((await verifications.complete((await startVerification(kid, {}, undefined, key)).id)).id);
  }
  const open = await startVerification(kid);
  for (const [id, message] of [
    [open.id, `${open.id} is PENDING`],
    [ids[0], `${ids[0]} is already revoked`],
    ["unknown", '"unknown"'],
  ]) {
    const request = { verifications: [{ id: ids[0] }, { id }] };
    await changingNothing(kid, () => expect(verifications.revokeMany(request)).rejects.toThrow(message));
  }
  await expect(verifications.revokeMany({ verifications: [] })).rejects.toThrow("must not be empty");

  const reasons = ["provider-reported-error", "fraudulent-activity-detected"];
  const entries = ids.map((id, index) => ({ id, reason: reasons[index === 0 ? 0 : 1] }));
  const revoked = await verifications.revokeMany({ verifications: entries });
  expect(revoked.map(({ id, revokedFor }) => ({ id, reason: revokedFor }))).toEqual(entries);
  expect((await kid.events()).slice(ids.length)).toEqual([
    [GAME, "Verification.Revoke", { verifications: [entries[0], entries[2]] }],
    [OTHER_GAME, "Verification.Revoke", { verifications: [entries[1]] }],
    [GAME, "Verification.Revoke", { verifications: [entries[3]] }],
  ]);
});
