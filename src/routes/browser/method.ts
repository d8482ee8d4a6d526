import type * as z from "zod";
import type { Method, NOT_MODIFIED } from "../api/method.js";
import type { BrowserCall, SENT } from "./call.js";
import type * as handlers from "./handlers.js";

export const BROWSER_PREFIX = "/fapi/v1";

type Handler<Request extends z.ZodType, Response extends z.ZodType> = (
  input: z.output<Request>,
  call: BrowserCall,
) => z.input<Response> | typeof NOT_MODIFIED | typeof SENT;

/** One of the browser API's methods. Its `path` is below `/fapi/v1`. */
export interface BrowserMethod<Request extends z.ZodType = z.ZodType, Response extends z.ZodType = z.ZodType>
  extends Omit<Method<Request, Response>, "handle"> {
  /** What a call needs besides the key. Default: a client token, and a proof that goes with it. */
  readonly needs?: "nothing" | "proof";
  /** Its answer is a stream of events, each with the `response` as its data. */
  readonly isStream?: true;
  readonly bodyLimit?: number;
  /** Picks it from the handlers, which are loaded on the first call. It runs inside one transaction. */
  handler(loaded: typeof handlers): Handler<Request, Response>;
}

export function defineBrowserMethod<Request extends z.ZodType, Response extends z.ZodType>(
  method: BrowserMethod<Request, Response>,
): BrowserMethod {
  return method as BrowserMethod;
}
