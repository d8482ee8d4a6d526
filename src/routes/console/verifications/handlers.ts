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
import type { PageHandler } from "../../pages.js";
import type { ConsoleCall } from "../call.js";
import { action, page } from "../render-view.js";
import { verificationListView, verificationView } from "./views.js";

function change(flow: (call: ConsoleCall, row: VerificationRow) => void): PageHandler {
  return action(verificationView, (call) => {
    const row = liveVerification(call.world, call.param("id"));
    call.world.transact(() => flow(call, row));
    return call.goTo(`/verifications/${row.id}`);
  });
}

export const list = page(verificationListView);
export const show = page(verificationView);
// The link's token changes every second, which would redraw a live list as often.
export const link = page((call) =>
  seeOther(verificationUrl(call.world, call.request.baseUrl, liveVerification(call.world, call.param("id")))),
);
export const approve = change(({ world }, row) => dictateResult(world, row, { status: "PASS" }));
export const deny = change(({ world }, row) => dictateResult(world, row, { status: "FAIL" }));
export const revoke = change(({ world, form }, row) =>
  revokeVerification(world, row, parseOrRefuse(revocationSchema, form.pick("reason")).reason),
);
