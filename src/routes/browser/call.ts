import type { FastifyReply, FastifyRequest } from "fastify";
import type { Caller } from "../../flows/caller.js";
import type { World } from "../../world/world.js";

/** The answer of a handler that has sent its own. */
export const SENT = Symbol("sent");

export interface BrowserCall {
  readonly world: World;
  readonly caller: Caller;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}
