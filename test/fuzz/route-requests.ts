import fc from "fast-check";
import { ASP, BUNDLE_GAME, GAME, KEYS, OTHER_GAME } from "../support/api.js";
import { exampleOf, filledPath } from "../support/openapi.js";
import { damage, encoded } from "./damage.js";
import { mostly, valuesOf } from "./schema-values.js";
import { oddValue, plausibleValues } from "./values.js";

const bearer = (key) => ({ authorization: `Bearer ${key}` });
const forTarget = (key, target) => ({ ...bearer(key), "kid-target-product-id": target });

const credentials = mostly(
  fc.constant(bearer(KEYS[GAME])),
  fc.constantFrom(
    ...[GAME, BUNDLE_GAME, OTHER_GAME, ASP, "", "007", "é", ["1", "2"]].map((id) => forTarget(KEYS[ASP], id)),
    ...[KEYS[ASP], KEYS[OTHER_GAME], "kgs_live_game", "__proto__", "a.b.c", ""].map(bearer),
    forTarget(KEYS[GAME], GAME),
    {},
  ),
  4,
);

/** These replace headers of a call that the subject has signed. */
const deviceCredentials = mostly(
  fc.constant({}),
  fc.constantFrom(
    ...["", "a.b.c", "e30.e30.", "bnVsbA.bnVsbA.AA", "é", ["a", "b"]].map((dpop) => ({ dpop })),
    ...["", "__proto__", ["a", "b"]].map((token) => ({ "kid-client": token })),
    ...["null", "http://[", "https://é.example", "http://localhost"].map((origin) => ({ origin })),
    ...[KEYS[GAME], "kgp_test_bundle", "__proto__"].map(bearer),
    { "kid-app-id": "" },
  ),
  4,
);

const isOfBrowser = ({ path }) => path.startsWith("/fapi/");

/** A call that is told to wait would do so, so the times that it would accept are made short. */
function withoutWaiting(query) {
  const isAccepted = (value, limit) => Number(asText(value)) > 0 && Number(asText(value)) <= limit;
  const { timeout, timeoutMs, waitFor } = query;
  return {
    ...query,
    ...(isAccepted(timeout, 180) && { timeout: 0 }),
    ...((isAccepted(timeoutMs, 300_000) || (waitFor !== undefined && !timeoutMs)) && { timeoutMs: 1 }),
  };
}

function asText(value) {
  return typeof value === "string" ? value : JSON.stringify(value);
}

function fieldsIn(operation, place) {
  const parameters = operation.parameters.filter((parameter) => parameter.in === place);
  return {
    type: "object",
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
}

/** Replaces one value, found by stepping down from the top. */
function replacedAt(value, [step, ...deeper], oddity) {
  const keys =
    typeof value === "object" && value ? Object.keys(value).filter((key) => value[key] !== undefined) : [];
  if (step === undefined || keys.length === 0) return oddity;
  const key = keys[step % keys.length];
  const inner = replacedAt(value[key], deeper, oddity);
  return Array.isArray(value) ? value.with(Number(key), inner) : { ...value, [key]: inner };
}

/** A generated input, or the example with two generated fields, or that with one value made odd or left out. */
function variationsOf(example, generated) {
  const near = fc.tuple(generated, fc.nat()).map(([input, pick]) => {
    const entries = Object.entries(input ?? {}).filter(([, value]) => value !== undefined);
    return { ...example, ...Object.fromEntries(entries.slice(pick % entries.length).slice(0, 2)) };
  });
  const spoiled = fc
    .tuple(near, fc.array(fc.nat(), { minLength: 1, maxLength: 4 }), fc.option(oddValue, { nil: undefined }))
    .map(([input, steps, oddity]) => replacedAt(input, steps, oddity));
  return fc.oneof(generated, near, near, spoiled);
}

function damagedCopies(snapshot) {
  const flipped = fc
    .array(fc.tuple(fc.nat(snapshot.length - 1), fc.nat(255)), { maxLength: 200 })
    .map((flips) => {
      const copy = Buffer.from(snapshot);
      for (const [at, byte] of flips) copy[at] = byte;
      return copy;
    });
  return fc.oneof(
    flipped,
    fc.nat(snapshot.length).map((length) => snapshot.subarray(0, length)),
  );
}

function textsOf(fields) {
  const given = Object.entries(fields ?? {}).filter(([, value]) => value !== undefined);
  return given.slice(0, 20).map(([name, value]) => [name, asText(value)]);
}

function mediaOf(operation) {
  const [[type, media] = []] = Object.entries(operation.requestBody?.content ?? {});
  return { type, schema: media?.schema };
}

function requestOf(operation, { params, query, headers, body }) {
  const { type } = mediaOf(operation);
  const search = textsOf(withoutWaiting({ ...query })).map((pair) => pair.map(encoded).join("="));
  const path = filledPath(operation, Object.fromEntries(textsOf(params)));
  return {
    verb: operation.verb,
    ...(isOfBrowser(operation) && { signFor: operation.path }),
    path: search.length > 0 ? `${path}?${search.join("&")}` : path,
    headers: { ...headers, ...(type && { "content-type": type }) },
    body: type === "application/json" ? JSON.stringify(body) : body,
  };
}

function liveExampleOf(operation, { ids, snapshot }) {
  const text = JSON.stringify(exampleOf(operation));
  const example = JSON.parse(text.replace(/<(\w+)>/g, (placeholder, name) => ids[name]?.[0] ?? placeholder));
  const takesFile = operation.requestBody && example.body === undefined;
  return {
    ...example,
    headers: isOfBrowser(operation) ? {} : bearer(KEYS[GAME]),
    ...(takesFile && { body: snapshot }),
  };
}

/** The operation's own example, with the fixture's ids. */
export function exampleRequestTo(operation, fixture) {
  return requestOf(operation, liveExampleOf(operation, fixture));
}

/** Requests to one operation of the document. One in `damageOdds + 1` is also damaged as HTTP. */
export function requestsTo(operation, fixture, damageOdds = 4) {
  const example = liveExampleOf(operation, fixture);
  const root = operation.path.replace(/\/\{.*/, "").replaceAll("/", ".");
  const vary = (given, schema) => variationsOf(given, valuesOf(schema, root, plausibleValues(fixture.ids)));
  const parameters = (given, place) => {
    const schema = fieldsIn(operation, place);
    return Object.keys(schema.properties).length === 0 ? fc.constant({}) : vary(given, schema);
  };
  const bodies = () =>
    Buffer.isBuffer(example.body)
      ? damagedCopies(example.body)
      : vary(example.body, mediaOf(operation).schema);

  const sound = fc
    .record({
      // A path that names nothing keeps the body from being looked at.
      params: mostly(
        parameters(example.params, "path"),
        fc.constant(example.params),
        operation.requestBody ? 1 : 9,
      ),
      query: parameters(example.query, "query"),
      headers: isOfBrowser(operation) ? deviceCredentials : credentials,
      body: operation.requestBody ? bodies() : fc.constant(undefined),
    })
    .map((parts) => requestOf(operation, parts));
  const damaged = fc.tuple(sound, damage).map(([request, worsen]) => worsen(request));
  return mostly(sound, damaged, damageOdds);
}
