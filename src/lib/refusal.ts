import * as z from "zod";

export const errorBodySchema = z.strictObject({
  error: z.enum([
    "INVALID_INPUT",
    "NOT_FOUND",
    "INVALID_EMAIL",
    "AGE_CONFLICT",
    "UNAUTHORIZED",
    "INTERNAL_ERROR",
    "TIMEOUT",
    "CLIENT_TOKEN_INVALID",
    "CLAIM_TOKEN_INVALID",
    "CANNOT_RESOLVE_JURISDICTION",
    "TOO_MANY_REQUESTS",
  ]),
  errorMessage: z.string(),
});
export type ErrorBody = z.infer<typeof errorBodySchema>;
export type ErrorCode = ErrorBody["error"];

/** What is wrong with one field, or with the input as a whole if the path is empty. */
export interface Problem {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

/** An expected "no" to a request. Each route plugin presents it in its own way. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  declare cause: string | undefined;

  constructor(
    readonly status: number,
    readonly code: ErrorCode,
    message: string,
    /** For forms, which mark their fields. It is no part of the body. */
    readonly problems: readonly Problem[] = [{ path: [], message }],
  ) {
    super(message);
  }

  /** Adds the real reason, for the journal and the log, where k-ID's body gives none. */
  because(cause: string): this {
    this.cause = cause;
    return this;
  }

  /** k-ID's API answers an unknown id with 400, where the pages and the control API say 404. */
  get ordinaryStatus(): number {
    return this.code === "NOT_FOUND" ? 404 : this.status;
  }

  get body(): ErrorBody {
    return { error: this.code, errorMessage: this.message };
  }
}

export function invalidInput(message: string): Refusal {
  return new Refusal(400, "INVALID_INPUT", message);
}

export function notFound(message: string): Refusal {
  return new Refusal(400, "NOT_FOUND", message);
}

/** A mistake in flags, options or files: shown as one message, with no stack trace. */
export class SetupError extends Error {
  override readonly name = "SetupError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Quotes a caller's text in a message, cut short so that a huge value cannot flood an answer or a log. */
export function quoted(text: string, length = 80): string {
  return JSON.stringify(text.length > length ? `${text.slice(0, length)}…` : text);
}
