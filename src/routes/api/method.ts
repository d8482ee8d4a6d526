import type * as z from "zod";
import type { Caller } from "../../flows/caller.js";
import type { Instance } from "../../runtime/instance.js";
import type { Credential } from "../../world/catalog.js";
import type { World } from "../../world/world.js";

export const API_PREFIX = "/api/v1";
export const NOT_MODIFIED = Symbol("304");

/** How we know a method's shape: from k-ID's docs, from working clients, or not at all. */
export type Evidence = "documented" | "client" | "assumed";

export interface Call {
  readonly world: World;
  readonly caller: Caller;
  readonly credential: Credential;
  readonly instance: Instance;
  /** Aborts when the client goes away. */
  closeSignal(): AbortSignal;
  /** Whether the last poll of a challenge was too recent. This one counts only if the call succeeds. */
  isFastPoll(challengeId: string): boolean;
}

/** An answer that waits. It starts once the call has been accepted, outside any transaction. */
type Later<Answer> = () => Promise<Answer>;

/** One of k-ID's methods. Its Fastify route and its row in the fidelity table are made from this. */
export interface Method<Request extends z.ZodType = z.ZodType, Response extends z.ZodType = z.ZodType> {
  readonly verb: "GET" | "POST";
  /** Below `/api/v1`. */
  readonly path: string;
  readonly summary: string;
  readonly description?: string;
  /** Its group in the OpenAPI document, which the table of methods gives it. */
  readonly tags?: readonly string[];
  readonly tagDescription?: string;
  readonly evidence: { readonly request: Evidence; readonly response: Evidence };
  /** k-ID's docs do not list it; only its clients show it. */
  readonly undocumented?: true;
  /** What to use instead. */
  readonly deprecated?: string;
  /** `on-reads`: only for an organization with `targetHeaderOnReads`. */
  readonly targetHeader?: "always" | "on-reads";
  /** The field that some of k-ID's examples call `id`. */
  readonly idMeans?: string;
  /** Another spelling of the path in k-ID's docs. */
  readonly pathAlias?: string;
  readonly canBeUnmodified?: true;
  readonly request: Request;
  readonly response: Response;
  readonly example: z.input<Request>;
  /** Runs inside one transaction. */
  handle(
    input: z.output<Request>,
    call: Call,
  ): z.input<Response> | typeof NOT_MODIFIED | Later<z.input<Response>>;
}

export function defineMethod<Request extends z.ZodType, Response extends z.ZodType>(
  method: Method<Request, Response>,
): Method {
  return method;
}

/** In an example, stands where the id from an earlier answer goes. */
export function liveId(field: string): string {
  return `<${field}>`;
}
