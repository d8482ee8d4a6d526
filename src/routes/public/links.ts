import type { TokenKind } from "../../world/tokens.js";
import type { PageCall } from "./call.js";
import { PageRefusal } from "./scope.js";

export function invalidLink(): PageRefusal {
  const text =
    "It is incomplete, was changed, or belongs to another page. Check that you copied all of it, or ask for a new one.";
  return new PageRefusal(400, "This link is not valid", text);
}

export function expiredLink(noun: "link" | "code" | "request" = "link"): PageRefusal {
  return new PageRefusal(
    410,
    `This ${noun} has expired`,
    "Go back to the game or app and ask for a new one.",
  );
}

/** A genuine link whose subject has gone, as after a reset or a revocation. */
function orphanedLink(): PageRefusal {
  const text = "What it was for no longer exists. Go back to the game or app and start again.";
  return new PageRefusal(404, "This link no longer works", text);
}

export interface FollowedLink<Row> {
  readonly token: string;
  readonly row: Row;
  /** Left to the page, since a finished flow has more to say than that its link is old. */
  readonly isExpired: boolean;
}

/** The row that the request's `?token=` names. */
export function followLink<Row>(
  call: PageCall,
  kind: TokenKind,
  records: { find(id: string): Row | undefined },
): FollowedLink<Row> {
  const token = call.query("token") ?? "";
  const reading = call.world.tokens.read(kind, token);
  if (reading.state === "invalid") throw invalidLink();
  const row = records.find(reading.subject);
  if (!row) throw orphanedLink();
  return { token, row, isExpired: reading.state === "expired" };
}
