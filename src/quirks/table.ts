import type { QuirkName } from "../schemas/quirks.js";
import { bareErrors } from "./bare-errors.js";
import { duplicates } from "./duplicates.js";
import { earlyWebhook } from "./early-webhook.js";
import { extraFields } from "./extra-fields.js";
import { inProgress } from "./in-progress.js";
import { lateSession } from "./late-session.js";
import { nulls } from "./nulls.js";
import { outOfOrder } from "./out-of-order.js";
import type { Quirk } from "./quirk.js";
import { sparse } from "./sparse.js";
import { unknownEvents } from "./unknown-events.js";

/** In the order in which they apply: those that add or replace, then those that remove, then those that fill in. */
export const QUIRKS: Readonly<Record<QuirkName, Quirk>> = {
  "late-session": lateSession,
  "unknown-events": unknownEvents,
  "in-progress": inProgress,
  "out-of-order": outOfOrder,
  "bare-errors": bareErrors,
  sparse,
  nulls,
  "extra-fields": extraFields,
  duplicates,
  "early-webhook": earlyWebhook,
};
