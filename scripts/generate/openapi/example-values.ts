import type { RouteOptions } from "fastify";
import { liveId } from "../../../src/routes/api/method.js";
import { BROWSER_PREFIX } from "../../../src/routes/browser/method.js";
import type { JsonSchema } from "../json-schema.js";

/** Where a reader gets the value, and the POST that makes one: its path, its body, and the field of its answer. */
type LiveValue = readonly [source: string, path: string, body: object, field: string];

const CHILD = { jurisdiction: "US-CA", age: 10 };
const APPROVE = [
  "/_mock/challenges/<challengeId>/approve",
  { approverEmail: "parent@example.com", permissions: [] },
] as const;

/** What each placeholder in an example, such as `<challengeId>`, stands for. */
const LIVE_VALUES: Readonly<Record<string, LiveValue>> = {
  challengeId: [
    "the `challengeId` from `/age-gate/check`",
    "/api/v1/age-gate/check",
    CHILD,
    "challenge.challengeId",
  ],
  sessionId: [
    "the `sessionId` of an approved challenge, from `/challenge/get-status`",
    ...APPROVE,
    "sessionId",
  ],
  adultSessionId: [
    "the `sessionId` from `/age-gate/check` for an adult",
    "/api/v1/age-gate/check",
    { ...CHILD, age: 30 },
    "session.sessionId",
  ],
  passedChallengeId: ["the id of an approved challenge", ...APPROVE, "id"],
  claimToken: [
    "the `claimToken` from `/fapi/v1/age-gate/check`",
    "/fapi/v1/age-gate/check",
    CHILD,
    "claimToken",
  ],
  kuid: ["a child's `kuid`, from `/session/get`", ...APPROVE, "kuid"],
  verificationId: [
    "the `id` from a method that starts a verification",
    "/api/v1/age-verification/perform-access-age-verification",
    { jurisdiction: "US-CA", criteria: { ageCategory: "ADULT" } },
    "id",
  ],
  passedVerificationId: [
    "the `id` of a verification that has passed",
    "/_mock/verifications/<verificationId>/complete",
    {},
    "id",
  ],
  widgetId: [
    "the `id` from a method that makes a widget's link",
    "/api/v1/widget/generate-e2e-url",
    { jurisdiction: "US-CA" },
    "id",
  ],
  refreshToken: [
    "the `refreshToken` from `/auth/issue-token`",
    "/api/v1/auth/issue-token",
    { clientId: "device-1" },
    "refreshToken",
  ],
  sandboxId: ["the `id` from `POST /_mock/sandboxes`", "/_mock/sandboxes", {}, "id"],
};

/** A path's parameter, by the noun before it. An example that deletes spares what the other examples need. */
const PATH_PARAMETERS: Readonly<
  Record<string, readonly [description: string, example: unknown, spare?: unknown]>
> = {
  organizations: ["The organization.", 1, 2],
  products: ["The product.", 12345, 88888],
  keys: ["The key itself.", "kgs_test_game", "kgs_live_game"],
  deliveries: ["The `id` from `GET /_mock/deliveries`.", 1],
  faults: ["The `id` from `POST /_mock/faults`.", 1],
  challenges: ["The challenge.", liveId("challengeId")],
  sessions: ["The session.", liveId("sessionId")],
  players: ["The player.", liveId("kuid")],
  verifications: ["The verification.", liveId("verificationId")],
  sandboxes: ["The sandbox.", liveId("sandboxId")],
};

export function pathParameterOf(noun: string, { method, url }: RouteOptions): JsonSchema {
  const [description, example, spare = example] = PATH_PARAMETERS[noun] ?? [];
  const deletesIt = method === "DELETE" && url.split("/").at(-2) === noun;
  return description ? { description, examples: [deletesIt ? spare : example] } : {};
}

function placeholdersIn(example: unknown): [string, LiveValue][] {
  const text = JSON.stringify(example);
  return Object.entries(LIVE_VALUES)
    .map(([name, value]): [string, LiveValue] => [liveId(name), value])
    .filter(([placeholder]) => text.includes(placeholder));
}

/** Tells the reader what to put in place of the example's placeholders. */
export function placeholderHint(example: unknown): string {
  return placeholdersIn(example)
    .map(([placeholder, [source]]) => `To try it, replace \`${placeholder}\` with ${source}.`)
    .join(" ");
}

/** The headers with which the built-in game calls that URL, of either API. */
export async function headersFor(url: string): Promise<object> {
  const { origin, pathname: path } = new URL(url);
  if (!path.startsWith(BROWSER_PREFIX)) return { authorization: "Bearer kgs_test_game" };
  return call(`${origin}/_mock/browser-headers`, "POST", { key: "kgp_test_game", path });
}

/** One JSON call to a running mock, by default as the built-in game. It must succeed. */
export async function call<Answer>(
  url: string,
  verb: string,
  input: object,
  headers: object = {},
): Promise<Answer> {
  const isGet = verb === "GET";
  const response = await fetch(isGet ? `${url}?${new URLSearchParams(Object.entries(input))}` : url, {
    method: verb,
    headers: { ...(await headersFor(url)), "content-type": "application/json", ...headers },
    body: isGet ? undefined : JSON.stringify(input),
  });
  if (!response.ok)
    throw new Error(`The example ${verb} ${url} got ${response.status}: ${await response.text()}`);
  return (await response.json()) as Answer;
}

/** Makes each value that the example needs in the mock at that URL. */
export async function withLiveValues<Example>(url: string, example: Example): Promise<Example> {
  let text = JSON.stringify(example);
  for (const [placeholder, [, path, body, field]] of placeholdersIn(example)) {
    const answer = await call(url + (await withLiveValues(url, path)), "POST", body);
    const value = field.split(".").reduce((parent, step) => Object(parent)[step], answer);
    text = text.replaceAll(placeholder, String(value));
  }
  return JSON.parse(text);
}
