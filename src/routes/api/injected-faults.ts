import { departureOf } from "../../http/visit.js";
import { Refusal } from "../../lib/refusal.js";
import type { Fault } from "../../schemas/faults.js";
import type { Exchange } from "./exchange.js";

/** The body that k-ID gives with that status, as far as that is known. */
function refusalWith(status: number): Refusal {
  if (status >= 500) return new Refusal(status, "INTERNAL_ERROR", "Internal server error");
  if (status === 401 || status === 403) return new Refusal(status, "UNAUTHORIZED", "Unauthorized");
  return new Refusal(
    status,
    status === 404 ? "NOT_FOUND" : "INVALID_INPUT",
    "Refused by a fault set in /_mock/faults",
  );
}

/** Resolves to whether the call goes on to be served. */
export async function applyFault(exchange: Exchange, { delayMs, drop, status }: Fault): Promise<boolean> {
  if (delayMs) {
    const signal = departureOf(exchange.reply.raw);
    const result = await exchange.visit.instance.waits.until({ topics: [], timeoutMs: delayMs, signal });
    // After a reset, a call from before it must not touch the new data or its journal.
    if (result === "ended") {
      exchange.reply.hijack().raw.destroy();
      return false;
    }
  }
  if (status !== undefined) throw refusalWith(status);
  if (drop) exchange.drop();
  return !drop;
}
