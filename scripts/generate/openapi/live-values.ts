import { liveId } from "../../../src/routes/api/method.js";
import { call, succeeding } from "./example-calls.js";

interface LiveValue {
  /** Where a reader gets one. */
  readonly source: string;
  /** Makes one in the mock at that URL. */
  make(url: string): Promise<string>;
}

async function fieldOf(field: string, url: string, input: object): Promise<string> {
  return String((await succeeding(call<Record<string, unknown>>(url, "POST", input)))[field]);
}

async function openChallenge(url: string): Promise<string> {
  const check = { jurisdiction: "US-CA", age: 10 };
  const answer = call<{ challenge: { challengeId: string } }>(`${url}/api/v1/age-gate/check`, "POST", check);
  return (await succeeding(answer)).challenge.challengeId;
}

async function fromApproval(field: string, url: string): Promise<string> {
  const approval = { approverEmail: "parent@example.com", permissions: [] };
  return fieldOf(field, `${url}/_mock/challenges/${await openChallenge(url)}/approve`, approval);
}

function openVerification(url: string): Promise<string> {
  const request = { jurisdiction: "US-CA", criteria: { ageCategory: "ADULT" } };
  return fieldOf("id", `${url}/api/v1/age-verification/perform-access-age-verification`, request);
}

/** What each placeholder in an example, such as `<challengeId>`, stands for. */
const LIVE_VALUES: Readonly<Record<string, LiveValue>> = {
  challengeId: { source: "the `challengeId` from `/age-gate/check`", make: openChallenge },
  sessionId: {
    source: "the `sessionId` of an approved challenge, from `/challenge/get-status`",
    make: (url) => fromApproval("sessionId", url),
  },
  kuid: { source: "a child's `kuid`, from `/session/get`", make: (url) => fromApproval("kuid", url) },
  verificationId: { source: "the `id` from a method that starts a verification", make: openVerification },
  passedVerificationId: {
    source: "the `id` of a verification that has passed",
    make: async (url) =>
      fieldOf("id", `${url}/_mock/verifications/${await openVerification(url)}/complete`, {}),
  },
  widgetId: {
    source: "the `id` from a method that makes a widget's link",
    make: (url) => fieldOf("id", `${url}/api/v1/widget/generate-e2e-url`, { jurisdiction: "US-CA" }),
  },
  refreshToken: {
    source: "the `refreshToken` from `/auth/issue-token`",
    make: (url) => fieldOf("refreshToken", `${url}/api/v1/auth/issue-token`, { clientId: "device-1" }),
  },
  sandboxId: {
    source: "the `id` from `POST /_mock/sandboxes`",
    make: (url) => fieldOf("id", `${url}/_mock/sandboxes`, {}),
  },
};

function placeholdersIn(example: unknown): [string, LiveValue][] {
  const text = JSON.stringify(example);
  return Object.entries(LIVE_VALUES)
    .map(([name, value]): [string, LiveValue] => [liveId(name), value])
    .filter(([placeholder]) => text.includes(placeholder));
}

/** Tells the reader what to put in place of the example's placeholders. */
export function placeholderHint(example: unknown): string {
  return placeholdersIn(example)
    .map(([placeholder, { source }]) => `To try it, replace \`${placeholder}\` with ${source}.`)
    .join(" ");
}

export async function withLiveValues<Example>(url: string, example: Example): Promise<Example> {
  let text = JSON.stringify(example);
  for (const [placeholder, { make }] of placeholdersIn(example)) {
    text = text.replaceAll(placeholder, await make(url));
  }
  return JSON.parse(text);
}
