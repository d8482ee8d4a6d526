import type { FastifyError, FastifyRequest } from "fastify";
import { isPlainObject } from "../lib/normalise.js";
import type { Problem } from "../lib/refusal.js";
import type { TiedGuessId } from "../rules/guess-table.js";
import type { GuessedRefusal } from "../rules/guessed-refusals.js";

declare module "fastify" {
  interface FastifyRequest {
    /** What an API call has rested on so far, while its answer waits. */
    heldGuesses: TiedGuessId[] | undefined;
  }
}

/** For a call whose answer comes in a later turn, so that its guesses still get its id in the journal. */
export function holdGuesses(request: FastifyRequest): void {
  if (request.journal) request.heldGuesses = request.world.guesses.take();
}

function valueAt(input: unknown, path: Problem["path"]): unknown {
  return path.reduce(
    (value: unknown, step) =>
      isPlainObject(value) || Array.isArray(value) ? Reflect.get(value, step) : undefined,
    input,
  );
}

/** A schema cannot say which of its refusals are guesses, so that is read from the value that it refused. */
function guessOfProblem({ method, body, query }: FastifyRequest, { path }: Problem): TiedGuessId | undefined {
  const value = valueAt(method === "GET" ? query : body, path);
  const isQuoted = typeof value === "string" && /^(-?\d+|true|false)$/.test(value);
  if (isQuoted && method !== "GET") return "no-coercion";
  return path[0] === "age" && (isQuoted || Number.isInteger(value)) ? "invalid-age" : undefined;
}

/** Notes the guesses behind the refusal that an API call is about to get. */
export function noteRefusal(
  request: FastifyRequest,
  error: Error & Partial<FastifyError>,
  refusal: GuessedRefusal,
): void {
  const ids: (TiedGuessId | undefined)[] = [
    refusal.guess,
    request.is404 && refusal.status === 404 ? "unknown-path" : undefined,
    error.code === "FST_ERR_CTP_BODY_TOO_LARGE" ? "body-too-large" : undefined,
    ...(error.validationContext ? refusal.problems.map((problem) => guessOfProblem(request, problem)) : []),
  ];
  for (const id of ids) if (id) request.world.guesses.note(id);
}
