import { jsonBodyOf, queryOf } from "../../http/json.js";
import { LIMITS } from "../../lib/limits.js";
import { describeProblems, fieldName, parse } from "../../lib/parse.js";
import { invalidInput, quoted } from "../../lib/refusal.js";
import type { Exchange } from "./exchange.js";
import type { Method } from "./method.js";

function withoutIdAlias(
  exchange: Exchange,
  field: string,
  input: Record<string, unknown>,
): Record<string, unknown> {
  const { id, ...rest } = input;
  if (!id || rest[field]) return input;
  exchange.warn({
    code: "FIELD_ALIAS",
    message: `Only some of k-ID's examples call this parameter id. Use ${field}.`,
  });
  return { ...rest, [field]: id };
}

/** The call's query or body, checked against the method's schema, with a warning for each liberty taken. */
export function readInput(exchange: Exchange, method: Method): unknown {
  const { request } = exchange;
  const fromText = method.verb === "GET";
  const given = fromText ? queryOf(request) : jsonBodyOf(request);
  const input = method.idMeans ? withoutIdAlias(exchange, method.idMeans, given) : given;
  const parsed = parse(method.request, input, { fromText, allowUnknown: true });
  if (!parsed.ok) throw invalidInput(describeProblems(parsed.problems));

  const { jurisdiction } = parsed.value as { jurisdiction?: string };
  if (jurisdiction !== undefined && jurisdiction !== input.jurisdiction) {
    const message = `k-ID is not known to take ${quoted(String(input.jurisdiction))}. Send ${jurisdiction}, in upper case.`;
    exchange.warn({ code: "LOWER_CASE_JURISDICTION", message });
  }
  // Half the allowance, so that these cannot crowd out a warning of another kind.
  for (const { path, nearest } of parsed.unknownFields.slice(0, LIMITS.warningsPerCall / 2)) {
    const message = `${fieldName(path)} is not a field of this method, and was ignored. Remove it, or correct it: the nearest field is ${nearest}.`;
    exchange.warn({ code: "UNKNOWN_FIELD", message });
  }
  if (!fromText && request.url.includes("?")) {
    for (const name of Object.keys(queryOf(request)).slice(0, 1)) {
      const message = `The query (${fieldName([name])}) was ignored. This method takes its fields in the JSON body.`;
      exchange.warn({ code: "UNKNOWN_FIELD", message });
    }
  }
  return parsed.value;
}
