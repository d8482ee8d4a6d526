import type { FastifyRequest } from "fastify";
import { LIMITS } from "../../lib/limits.js";
import { normalise, type UnknownField } from "../../lib/normalise.js";
import { fieldName } from "../../lib/parse.js";
import { invalidInput, quoted } from "../../lib/refusal.js";
import { jsonBodyOf } from "../../plugins/validation.js";
import { isRefusedWhenStrict } from "../../schemas/warning.js";
import type { Method } from "./method.js";

export type Fields = Record<string, unknown>;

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
}

export function refuseIfStrict({ instance, warnings }: FastifyRequest): void {
  const messages = instance.settings.strict ? warnings.filter(isRefusedWhenStrict).map((w) => w.message) : [];
  if (messages.length > 0) throw invalidInput(`Refused by --strict: ${messages.join(" ")}`);
}
