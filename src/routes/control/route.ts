import type * as z from "zod";
import type { Visit } from "../../http/visit.js";
import type { Instance } from "../../runtime/instance.js";
import type { World } from "../../world/world.js";

export const CONTROL_PREFIX = "/_mock";

export interface ControlCall<Query, Body> {
  readonly visit: Visit;
  readonly instance: Instance;
  readonly world: World;
  readonly query: Query;
  readonly body: Body;
  /** The body as it came, for a flow that checks it by itself. */
  json(): Record<string, unknown>;
  bytes(): Buffer;
  param(name: string): string;
  /** A path parameter that is a number; any other text names nothing, and gives 404. */
  numberParam(name: string): number;
  departure(): AbortSignal;
}

/** One route of the control API. The door and the OpenAPI document are both made from these. */
export interface ControlRoute<
  Query extends z.ZodType = z.ZodType,
  Body extends z.ZodType = z.ZodType,
  Response extends z.ZodType = z.ZodType,
> {
  readonly verb: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below `/_mock`, with `:name` for a parameter. */
  readonly path: string;
  readonly summary: string;
  readonly description?: string;
  readonly query?: Query;
  readonly body?: Body;
  /** Only describes the body, which the handler takes through `json()`. A `patch` is any part of the shape. */
  readonly describedBody?: { readonly schema: z.ZodType; readonly as: "new" | "patch" };
  readonly example?: object;
  /** Without one, the answer is 204. */
  readonly response?: Response;
  readonly creates?: true;
  /** A SQLite file goes in or comes out, not JSON. */
  readonly file?: "in" | "out";
  readonly maxBodyBytes?: number;
  /** It can answer 408. */
  readonly waits?: true;
  /** Open to anyone. */
  readonly isPublic?: true;
  handle(call: ControlCall<z.output<Query>, z.output<Body>>): Answer<Response> | Promise<Answer<Response>>;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a handler with no response schema returns nothing
type Answer<Response extends z.ZodType> = z.input<Response> | Buffer | void;

export function defineRoute<Query extends z.ZodType, Body extends z.ZodType, Response extends z.ZodType>(
  route: ControlRoute<Query, Body, Response>,
): ControlRoute {
  return route;
}

/** A page of a list that is held in memory, in the order of its ids. */
export function pageOf<Item extends { id: number }>(
  items: readonly Item[],
  { after = 0, limit }: { after?: number | undefined; limit: number },
): Item[] {
  return items
    .filter(({ id }) => id > after)
    .sort((first, second) => first.id - second.id)
    .slice(0, limit);
}
