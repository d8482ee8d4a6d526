import type { FastifyRequest } from "fastify";
import type * as z from "zod";
import { parseJsonBody, refuseOtherContentType } from "../../lib/json-body.js";
import { LIMITS } from "../../lib/limits.js";
import { normalise, type UnknownField } from "../../lib/normalise.js";
import { fieldName } from "../../lib/parse.js";
import { invalidInput, quoted, Refusal } from "../../lib/refusal.js";
import { isRefusedWhenStrict } from "../../schemas/warning.js";
import type { Method } from "./method.js";

export type Fields = Record<string, unknown>;

function jsonBodyOf({ headers, rawBody = Buffer.alloc(0) }: FastifyRequest): Fields {
  refuseOtherContentType(headers);
  return parseJsonBody(rawBody, headers);
}

/** The call's query or body, ready for its schema. */
export function readFields(
  request: FastifyRequest,
  { verb, idMeans }: Pick<Method, "verb" | "idMeans">,
): Fields {
  const given = verb === "GET" ? { ...(request.query as Fields) } : jsonBodyOf(request);
  if (!idMeans || !given.id || given[idMeans]) return given;
  const message = `Only some of k-ID's examples call this parameter id. Use ${idMeans}.`;
  request.warn({ code: "FIELD_ALIAS", message });
  const { id, ...rest } = given;
  return { ...rest, [idMeans]: id };
}

/** Warns of each thing that the schema corrected or ignored on the way from `given` to `valid`. */
export function warnOfLeniency(
  request: FastifyRequest,
  method: Pick<Method, "verb" | "request">,
  given: Fields,
  valid: Fields,
): void {
  if (valid.jurisdiction !== undefined && valid.jurisdiction !== given.jurisdiction) {
    const message = `k-ID is not known to take ${quoted(String(given.jurisdiction))}. Send ${valid.jurisdiction}, in upper case.`;
    request.warn({ code: "LOWER_CASE_JURISDICTION", message });
    request.world.guesses.note("lower-case-jurisdiction");
  }
  const unknownFields: UnknownField[] = [];
  normalise(method.request, given, [], { fromText: false, unknownFields });
  // Half the allowance, so that these cannot crowd out a warning of another kind.
  for (const { path, nearest } of unknownFields.slice(0, LIMITS.warningsPerCall / 2)) {
    const message = `${fieldName(path)} is not a field of this method, and was ignored. Remove it, or correct it: the nearest field is ${nearest}.`;
    request.warn({ code: "UNKNOWN_FIELD", message });
  }
  const [ignored] = method.verb === "POST" ? Object.keys(request.query as Fields) : [];
  if (ignored !== undefined) {
    const message = `The query (${fieldName([ignored])}) was ignored. This method takes its fields in the JSON body.`;
    request.warn({ code: "UNKNOWN_FIELD", message });
  }
  if (unknownFields.length > 0 || ignored !== undefined) request.world.guesses.note("unknown-field");
}

/** A field may be missing because it was sent under another name or in another place, so the refusal names those. */
export function withIgnoredFields(refusal: Refusal, request: FastifyRequest): Refusal {
  const { givenFields, method, headers, routeOptions } = request;
  const schema = (routeOptions.schema?.body ?? routeOptions.schema?.querystring) as z.ZodType | undefined;
  if (!schema || !givenFields || !refusal.message.includes("must be provided")) return refusal;
  const unknownFields: UnknownField[] = [];
  normalise(schema, givenFields, [], { fromText: false, unknownFields });
  const ignored = unknownFields.slice(0, 5);
  const [inQuery] = method === "POST" ? Object.keys(request.query as Fields) : [];
  const causes = [
    ignored.length > 0 &&
      `The call has ${ignored.map(({ path }) => fieldName(path)).join(", ")}, which this method does not read.`,
    inQuery !== undefined &&
      `The query has ${fieldName([inQuery])}, but this method takes its fields in the JSON body.`,
    method === "GET" &&
      Number(headers["content-length"]) > 0 &&
      "The call has a body, but this method takes its fields in the query.",
  ];
  const hints = ignored.flatMap(({ path, spelling }) =>
    spelling ? `; ${fieldName(path)} was sent, but the field is spelt ${spelling}` : [],
  );
  const explained = new Refusal(refusal.status, refusal.code, refusal.message + hints.join(""));
  return causes.some(Boolean) ? explained.because(causes.filter(Boolean).join(" ")) : refusal;
}

export function refuseIfStrict({ instance, world, warnings }: FastifyRequest): void {
  const messages = instance.settings.strict ? warnings.filter(isRefusedWhenStrict).map((w) => w.message) : [];
  if (messages.length === 0) return;
  // This refusal is the mock's own, and rests on no guess about k-ID.
  world.guesses.rollBackTo(0);
  throw invalidInput(`Refused by --strict: ${messages.join(" ")}`);
}
