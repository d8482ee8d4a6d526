import fc from "fast-check";
import { LIMITS } from "../../src/lib/limits.js";
import { oddText } from "./values.js";

export const encoded = (text) => encodeURIComponent(String(text).toWellFormed());

const withHeader = (name, value) => (request) => ({
  ...request,
  headers: { ...request.headers, [name]: value },
});
const withBody = (change) => (request) => ({ ...request, body: change(request.body ?? "") });
const withQuery = (query) => (request) => ({
  ...request,
  path: request.path + (request.path.includes("?") ? "&" : "?") + query,
});

const TYPES = ["", ";", "text/plain", "application/json; charset=utf-16", "multipart/form-data; boundary=x"];
const BODIES = ["", "null", "[]", "1", '"a"', "{", "{}", '{"a":1e999}', "[".repeat(5_000), "a=%zz&&="];
const QUERIES = ["%", "%ff=%c0", "=&&=", "a[]=1&a[]=2", "__proto__=1", "constructor=1", "token=x"];

/** Faults of the HTTP message itself, each a function from a request to a worse one. */
export const damage = fc.oneof(
  fc.constantFrom(...TYPES).map((type) => withHeader("content-type", type)),
  fc.constantFrom(...BODIES).map((body) => withBody(() => body)),
  fc.constantFrom(...QUERIES).map(withQuery),
  fc.tuple(oddText, oddText).map((pair) => withQuery(pair.map(encoded).join("="))),
  fc.nat(60).map((length) => withBody((body) => body.slice(0, length))),
  fc.constantFrom(
    withBody((body) => Buffer.concat([Buffer.from([0xef, 0xbb, 0xbf]), Buffer.from(body)])),
    withBody((body) => Buffer.concat([Buffer.from(body), Buffer.from([0xff, 0xc0])])),
    withBody(() => " ".repeat(LIMITS.bodyBytes + 1)),
    withHeader("content-encoding", "gzip"),
    withHeader("origin", "null"),
    withHeader("host", "a b"),
    withHeader("cookie", "%;=;a"),
    (request) => withQuery(request.path.split("?")[1] ?? "")(request),
  ),
);
