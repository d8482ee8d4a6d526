import { expect, test } from "vitest";
import { GAME, KEYS, TEN_YEAR_OLD } from "../../support/api.js";
import { startMock } from "../../support/mock.js";
import { rawCall } from "../../support/raw-call.js";
import { expectInvalid, expectRefusal } from "../../support/stored-rows.js";

const authorization = `Bearer ${KEYS[GAME]}`;
const JSON_TYPE = "application/json";
const VALID = JSON.stringify(TEN_YEAR_OLD);
const invalidJurisdiction = (code) =>
  `jurisdiction: invalid jurisdiction "${code}"; use an ISO 3166 code such as GB or US-CA`;

function postCheck(kid, type, bytes) {
  const headers = { authorization, ...(type && { "content-type": type }) };
  return rawCall(`${kid.apiUrl}/age-gate/check`, "POST", headers, bytes);
}

test.each([
  ["no content type", undefined, VALID, "Content-Type: must be application/json"],
  ["plain text", "text/plain", VALID, 'Content-Type: must be application/json, not "text/plain"'],
  [
    "a form",
    "application/x-www-form-urlencoded",
    "age=10",
    'Content-Type: must be application/json, not "application/x-www-form-urlencoded"',
  ],
  ["a malformed content type", "json", VALID, expect.stringMatching(/^Content-Type: /)],
  ["no body", JSON_TYPE, undefined, expect.stringMatching(/^The body is not valid JSON: /)],
  ["malformed JSON", JSON_TYPE, '{"age": 10,}', expect.stringMatching(/^The body is not valid JSON: /)],
  ["a list", JSON_TYPE, "[]", "The body must be a JSON object"],
  ["null", JSON_TYPE, "null", "The body must be a JSON object"],
  ["Latin-1", JSON_TYPE, Buffer.from('{"kuid":"é"}', "latin1"), "The body is not valid UTF-8"],
  ["half a surrogate pair", JSON_TYPE, '{"kuid":"\\ud800"}', "kuid: is not valid Unicode text"],
  [
    "deep nesting",
    JSON_TYPE,
    `{"options":${"[".repeat(5_000)}${"]".repeat(5_000)}}`,
    "options: is nested more than 32 levels deep",
  ],
  [
    "an oversize body",
    JSON_TYPE,
    VALID.padEnd(1024 * 1024 + 1),
    "The body is larger than the limit of 1048576 bytes",
  ],
])("%s is refused", async (_name, type, bytes, message) => {
  const kid = await startMock();
  await expectInvalid(kid, () => postCheck(kid, type, bytes), message);
});

test("a content type may name its character set", async () => {
  const kid = await startMock();
  const { status, headers } = await postCheck(kid, "Application/JSON; charset=UTF-8", VALID);
  expect([status, headers["content-type"]]).toEqual([200, ["application/json; charset=utf-8"]]);
});

test.each([
  [{ jurisdiction: undefined }, "jurisdiction must be provided"],
  [{ jurisdiction: null }, "jurisdiction must be provided"],
  [{ jurisdiction: "" }, "jurisdiction must be provided"],
  ...["XX", "USA", "UK", "US-ZZ"].map((code) => [{ jurisdiction: code }, invalidJurisdiction(code)]),
  [{ jurisdiction: 1 }, "jurisdiction: must be a string, not 1"],
  [{ age: "9" }, 'age: must be a number, not the string "9"'],
  [{ age: 9.5 }, "age: must be a whole number, not 9.5"],
  [{ age: true }, "age: must be a number, not true"],
  [{ age: -1 }, "age: must be at least 0"],
  [{ age: 151 }, "age: must be at most 150"],
  [{ age: null, dateOfBirth: 2015 }, "dateOfBirth: must be a string, not 2015"],
  [{ age: null, dateOfBirth: "2015-03-20T00:00:00Z" }, "dateOfBirth: must be YYYY, YYYY-MM or YYYY-MM-DD"],
  [{ kuid: "k".repeat(201) }, "kuid: must be at most 200 characters long"],
  [{ platformAgeSignal: "xbox" }, 'platformAgeSignal: must be an object, not the string "xbox"'],
  [
    { platformAgeSignal: { name: "apple-ios", ageLow: "18", ageHigh: 25 } },
    'platformAgeSignal.ageLow: must be a number, not the string "18"',
  ],
  [
    { options: { playerAgeAssurance: { redirectUrl: "/done" } } },
    "options.playerAgeAssurance.redirectUrl: must be an absolute URL or an app link such as myapp://done",
  ],
  [{ jurisdiction: "XX", age: [] }, `${invalidJurisdiction("XX")}; age: must be a number, not a list`],
])("a check with %j is refused: %s", async (fields, message) => {
  const kid = await startMock();
  await expectInvalid(
    kid,
    () => kid.as(GAME).post("/age-gate/check", { ...TEN_YEAR_OLD, ...fields }),
    message,
  );
});

const NO_CHALLENGE_ID = "challengeId: challenge id must be provided";
const NO_SESSION_ID = "sessionId: session id must be provided";

test.each([
  ["/age-gate/get-requirements", "", "jurisdiction must be provided"],
  [
    "/age-gate/get-requirements",
    "jurisdiction=US&jurisdiction=GB",
    "jurisdiction: must be a string, not a list",
  ],
  [
    "/age-gate/get-default-permissions",
    "jurisdiction=US&age=ten",
    'age: must be a number, not the string "ten"',
  ],
  [
    "/age-gate/get-default-permissions",
    "jurisdiction=US&age=9&dateOfBirth=2020",
    "Provide either dateOfBirth or age, not both",
  ],
  ["/challenge/get", "", NO_CHALLENGE_ID],
  ["/challenge/get", "id=x", NO_CHALLENGE_ID],
  ["/challenge/get-status", "challengeId=", NO_CHALLENGE_ID],
  ["/challenge/await", "timeout=1", NO_CHALLENGE_ID],
  ["/challenge/await", "challengeId=x&timeout=181", "timeout: must be at most 180"],
  ["/challenge/await", "challengeId=x&timeout=-1", "timeout: must be at least 0"],
  ["/challenge/await", "challengeId=x&timeout=0.5", "timeout: must be a whole number, not 0.5"],
])("GET %s?%s is refused: %s", async (path, query, message) => {
  const kid = await startMock();
  await expectInvalid(kid, () => kid.as(GAME).get(path, query), message);
});

test.each([
  ["/age-gate/check-age-category", { age: 10 }, "jurisdiction must be provided"],
  ["/challenge/send-email", { email: 1 }, `${NO_CHALLENGE_ID}; email: must be a string, not 1`],
  ["/challenge/generate-otp", {}, NO_CHALLENGE_ID],
  [
    "/challenge/create-bulk",
    { ...TEN_YEAR_OLD, requestedProductIds: [GAME, "12346"] },
    'requestedProductIds[1]: must be a number, not the string "12346"',
  ],
  ["/parental-consent/create-challenge", { jurisdiction: "US" }, "scenarioId: scenario id must be provided"],
  [
    "/session/upgrade",
    { sessionId: "x", requestedPermissions: ["voice-chat"] },
    'requestedPermissions[0]: must be an object, not the string "voice-chat"',
  ],
  [
    "/session/upgrade",
    { requestedPermissions: [{}] },
    `${NO_SESSION_ID}; requestedPermissions[0].name must be provided`,
  ],
  [
    "/session/set-guardian-managed-permissions",
    { sessionId: "x" },
    "enabledPermissions: enabled permissions must be provided",
  ],
  ["/session/update-jurisdiction", { sessionId: "x", jurisdiction: "UK" }, invalidJurisdiction("UK")],
  ["/session/delete", {}, NO_SESSION_ID],
  ["/auth/issue-token", {}, "clientId: client id must be provided"],
  ["/auth/refresh-token", {}, "refreshToken: refresh token must be provided"],
  [
    "/test/set-challenge-status",
    { challengeId: "x", status: "PENDING" },
    'status: must be one of PASS, FAIL, not the string "PENDING"; age must be provided; jurisdiction must be provided',
  ],
])("POST %s with %j is refused", async (path, body, message) => {
  const kid = await startMock();
  await expectInvalid(kid, () => kid.as(GAME).post(path, body), message);
});

test.each([
  ["GET", "/api/v1/age-gate/check", "POST /api/v1/age-gate/check"],
  ["POST", "/api/v1/agegate/check", "POST /api/v1/age-gate/check"],
  ["POST", "/api/v1/age-gate/check/", "POST /api/v1/age-gate/check"],
  ["GET", "/api/v2/session/get", "GET /api/v1/session/get"],
  ["GET", "/challenge/get-status", "GET /api/v1/challenge/get-status"],
])("%s %s is no method, and the answer names %s", async (verb, path, nearest) => {
  const kid = await startMock();
  const message = `There is no method ${verb} "${path}". The nearest is ${nearest}.`;
  await expectRefusal(kid, () => rawCall(kid.url + path, verb, { authorization }), 404, "NOT_FOUND", message);
});
