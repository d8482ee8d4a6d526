import { once } from "node:events";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { GAME, KEYS, TEN_YEAR_OLD } from "../../support/api.js";
import { controlAt, invalid, send } from "../../support/control.js";
import { captureLog } from "../../support/log.js";
import { startMock } from "../../support/mock.js";

const VALID = JSON.stringify(TEN_YEAR_OLD);
const FORM = { "content-type": "application/x-www-form-urlencoded" };

function check(kid, body, more = {}, query = "") {
  const headers = { authorization: `Bearer ${KEYS[GAME]}`, "content-type": "application/json", ...more };
  return send(`${kid.apiUrl}/age-gate/check${query}`, { method: "POST", headers, body });
}

test.each([
  ['Content-Encoding: "gzip"', gzipSync(VALID), { "content-encoding": "gzip" }],
  ["compressed with gzip", gzipSync(VALID), {}],
  ["byte order mark", `\ufeff${VALID}`, {}],
  ["UTF-16", Buffer.from(VALID, "utf16le"), {}],
  ["UTF-16", Buffer.from(`\ufeff${VALID}`, "utf16le").swap16(), {}],
  [
    'charset as "iso-8859-1"',
    Buffer.from('{"a":"é"}', "latin1"),
    { "content-type": "application/json; charset=iso-8859-1" },
  ],
  ['not "application/octet-stream"', VALID, { "content-type": "application/octet-stream" }],
  ['"json" is malformed', VALID, { "content-type": "json" }],
  ["percent-encoded", encodeURIComponent(VALID), {}],
  ["a form", "jurisdiction=US-CA&age=10", {}],
  ["single quotes", "{'age': 10}", {}],
  ["encoded twice", JSON.stringify(VALID), {}],
  ["it is empty", "", {}],
  ["Jurisdiction was sent, but the field is spelt jurisdiction", '{"Jurisdiction":"GB","Age":30}', {}],
  [
    "date_of_birth was sent, but the field is spelt dateOfBirth",
    '{"jurisdiction":"GB","date_of_birth":"2000"}',
    {},
  ],
])("a refused body is named: %s", async (words, body, headers) => {
  expect(await check(await startMock(), body, headers)).toEqual(invalid(expect.stringContaining(words)));
});

test("the cause of a missing field names what came in its place", async () => {
  const kid = await startMock();
  expect(await check(kid, `{"data":${VALID}}`, {}, "?jurisdiction=GB")).toEqual(
    invalid("jurisdiction must be provided"),
  );
  expect((await kid.control.requests.list())[0].cause).toBe(
    "The call has data, which this method does not read. The query has jurisdiction, but this method takes its fields in the JSON body.",
  );
});

test.each([
  { expect: "100-continue" },
  { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "AAMAAABkAAQAAP__" },
  { "transfer-encoding": "chunked", "content-type": 'application/json; charset="UTF-8"' },
])("a call with %j is served", async (headers) => {
  expect(await check(await startMock(), VALID, headers)).toMatchObject({
    status: 200,
    body: { status: "CHALLENGE" },
  });
});

test("the log tells of a client that speaks another protocol", async () => {
  const log = captureLog();
  const kid = await startMock({ logLevel: "warn" });
  await expect(fetch(`https://127.0.0.1:${kid.port}`)).rejects.toThrow();
  await once(connect(kid.port, "127.0.0.1").end("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n").resume(), "close");
  expect(log).toEqual([
    expect.stringContaining("sent TLS, but this port serves plain HTTP"),
    expect.stringContaining("sent HTTP/2"),
  ]);
});

test.each([
  ["POST //_mock/reset", "POST /_mock/reset", "two slashes"],
  ["POST /mock/reset", "POST /_mock/reset", ""],
  ["GET /__mock/clock", "GET /_mock/clock", ""],
  ["GET /health", "GET /_mock/health", ""],
  ["GET /api/v1/sessions/get", "GET /api/v1/session/get", ""],
  ["POST /api/v1age-gate/check", "POST /api/v1/age-gate/check", ""],
  ["POST /API/V1/Age-Gate/Check", "POST /api/v1/age-gate/check", ""],
  ["GET /api/v1/api/v1/session/get", "GET /api/v1/session/get", "twice"],
  ["POST /_mock/_mock/reset", "POST /_mock/reset", "twice"],
  ["POST /_mock/api/v1/age-gate/check", "POST /api/v1/age-gate/check", ""],
  ["POST /api/v1/_mock/challenges/7/approve", "POST /_mock/challenges/:id/approve", "not below /api/v1"],
  ["POST /undefined/age-gate/check", "POST /api/v1/age-gate/check", "not set"],
  ["GET /api/v1/s/1f/session/get", "GET /api/v1/session/get", "sandbox"],
  ["GET /api/v1/session/get%3FsessionId=1", "GET /api/v1/session/get", "question mark"],
  ["POST /api/v1/client/attest", "POST /fapi/v1/client/attest", ""],
])("%s is pointed to %s", async (line, nearest, words) => {
  const [method, path] = line.split(" ");
  const { status, body } = await send((await startMock()).url + path, { method });
  const [sent, hint] = body.errorMessage.split(` The nearest is ${nearest}.`);
  expect([status, sent]).toEqual([404, expect.stringContaining(`${method} "${path}"`)]);
  expect(hint, body.errorMessage).toEqual(words ? expect.stringContaining(words) : "");
});

test("the control API takes curl's unlabelled JSON, but not from a web page, and k-ID's API does not", async () => {
  const kid = await startMock();
  const advance = (headers, body = '{"advanceSeconds": 5}') =>
    controlAt(kid.url)("POST /clock", body, headers);
  expect((await advance(FORM)).body).toEqual({ now: "2030-06-15T12:00:05.000Z", frozen: true });
  expect((await advance({})).body).toEqual({ now: "2030-06-15T12:00:10.000Z", frozen: true });
  expect(await advance(FORM, "advanceSeconds=5")).toEqual(invalid(expect.stringContaining("a form")));
  expect((await advance({ ...FORM, origin: "https://other.example" })).status).toBe(403);
  expect((await advance({ ...FORM, origin: kid.url })).status).toBe(400);
  expect((await check(kid, VALID, FORM)).status).toBe(400);
});
