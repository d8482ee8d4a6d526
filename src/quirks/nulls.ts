import type * as z from "zod";
import { EVENT_DATA } from "../schemas/events.js";
import type { Quirk } from "./quirk.js";

/** k-ID's guide gives each to one half of a pair alone, and receivers tell the halves apart by that. */
const PAIRING_FIELDS = ["onBehalfOfProductId", "initiatedByProductId"];

export const nulls: Quirk = {
  name: "nulls",
  summary: "An absent optional field of an event is null.",
  evidence: "documented",
  advice: "Accept null wherever a field of an event is optional, and read it as absent.",
  needs: "an event of a challenge or a verification that lacks an optional field",
  onEvent(event) {
    const shape: z.ZodRawShape = EVENT_DATA[event.eventType].shape;
    const absent = Object.keys(shape).filter(
      (name) => event.data[name] === undefined && !PAIRING_FIELDS.includes(name),
    );
    if (absent.length === 0) return undefined;
    return [{ ...event, data: { ...event.data, ...Object.fromEntries(absent.map((name) => [name, null])) } }];
  },
};
