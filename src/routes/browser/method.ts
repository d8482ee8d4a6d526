import type { FastifyReply, FastifyRequest } from "fastify";
import type * as z from "zod";
import type { Caller } from "../../flows/caller.js";
import type { World } from "../../world/world.js";
import type { Method, NOT_MODIFIED } from "../api/method.js";

export const BROWSER_PREFIX = "/fapi/v1";

/** One of the browser API's methods. Its `path` is below `/fapi/v1`. */
export interface BrowserMethod<
  Path extends string = string,
  Request extends z.ZodType = z.ZodType,
  Response extends z.ZodType = z.ZodType,
> extends Omit<Method<Request, Response>, "handle"> {
  readonly path: Path;
  /** What a call needs besides the key. Default: a client token, and a proof that goes with it. */
  readonly needs?: "nothing" | "proof";
  /** Its answer is a stream of events, each with the `response` as its data. */
  readonly isStream?: true;
  readonly bodyLimit?: number;
}

export function defineBrowserMethod<
  Path extends string,
  Request extends z.ZodType,
  Response extends z.ZodType,
>(method: BrowserMethod<Path, Request, Response>): BrowserMethod<Path, Request, Response> {
  return method;
}

/** The answer of a handler that has sent its own. */
export const SENT = Symbol("sent");

export interface BrowserCall {
  readonly world: World;
  readonly caller: Caller;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

/** It runs inside one transaction. */
export type Handler<Of extends BrowserMethod> = (
  input: z.output<Of["request"]>,
  call: BrowserCall,
) => z.input<Of["response"]> | typeof NOT_MODIFIED | typeof SENT;
