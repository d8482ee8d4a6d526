import type { VerificationRow } from "../../../db/tables.js";
import {
  dictateResult,
  liveVerification,
  revokeVerification,
  verificationUrl,
} from "../../../flows/verification/verifications.js";
import { parseOrRefuse } from "../../../lib/parse.js";
import { revocationSchema } from "../../../schemas/control.js";
import { seeOther } from "../../../ui/index.js";
import type { ConsoleCall } from "../call.js";
import { action, type ConsoleRoute, page } from "../route.js";
import { verificationListView, verificationView } from "./views.js";

function change(name: string, flow: (call: ConsoleCall, row: VerificationRow) => void): ConsoleRoute {
  return action(`/verifications/:id/${name}`, verificationView, (call) => {
    const row = liveVerification(call.world, call.param("id"));
    call.world.transact(() => flow(call, row));
    return call.goTo(`/verifications/${row.id}`);
  });
}

export const verificationRoutes: readonly ConsoleRoute[] = [
  page("/verifications", verificationListView),
  page("/verifications/:id", verificationView),
  // The link's token changes every second, which would redraw a live list as often.
  page("/verifications/:id/link", (call) =>
    seeOther(verificationUrl(call.world, call.visit.baseUrl, liveVerification(call.world, call.param("id")))),
  ),
  change("approve", ({ world }, row) => dictateResult(world, row, { status: "PASS" })),
  change("deny", ({ world }, row) => dictateResult(world, row, { status: "FAIL" })),
  change("revoke", ({ world, form }, row) =>
    revokeVerification(world, row, parseOrRefuse(revocationSchema, form.pick("reason")).reason),
  ),
];
