import type {} from "@fastify/swagger";
import type * as z from "zod";
import type { ErrorBody } from "../lib/refusal.js";

/** Headers of an answer, by name. */
export type AnswerHeaders = Readonly<Record<string, { readonly type: string; readonly description: string }>>;

/** An error response that routes share. One with no example has no body. */
export interface DescribedRefusal {
  readonly status: number;
  readonly description: string;
  readonly example?: ErrorBody;
  readonly headers?: AnswerHeaders;
}

// What a route's `schema` can tell the OpenAPI document, besides what @fastify/swagger reads there.
declare module "fastify" {
  interface FastifySchema {
    /** A body or a query that works. */
    example?: unknown;
    /** Describes a body that a flow checks by itself. A `patch` is any part of the shape. */
    describedBody?: { readonly schema: z.ZodType; readonly as: "new" | "patch" };
    /** Describes request headers that a hook checks by itself. */
    describedHeaders?: z.ZodType;
    /** A request with no body counts as one with `{}`. */
    takesEmptyBody?: boolean;
    answerHeaders?: AnswerHeaders;
    /** By their names among the document's components. */
    refusals?: Readonly<Record<string, DescribedRefusal>>;
    /** Defines the schemes that `security` names. */
    securitySchemes?: Readonly<Record<string, object>>;
    /** Describes the first of `tags`. */
    tagDescription?: string;
  }
}
