import type { RouteOptions } from "fastify";
import { type KidMock, startKidMock } from "../../../src/index.js";
import { TARGET_HEADER } from "../../../src/rules/acting-product.js";
import type { ChallengeAnswer } from "../../../src/schemas/api/age-gate.js";
import type { WebhookEvent } from "../../../src/schemas/events.js";
import { call, withLiveValues } from "./example-values.js";

export const DEFAULT_URL = "http://localhost:4543";

export type Examples = Readonly<Record<string, { readonly summary?: string; readonly value: unknown }>>;

/** Examples of what comes back are taken from a running mock, so that none can differ from what it sends. */
interface Recording {
  readonly answers: ReadonlyMap<RouteOptions, Examples | undefined>;
  readonly events: readonly WebhookEvent[];
}

async function recordAnswers(
  kid: KidMock,
  { method, url: path, schema }: RouteOptions,
): Promise<Examples | undefined> {
  await kid.control.reset();
  const url = kid.url + path;
  const example = await withLiveValues(kid.url, schema?.example);
  if (!example || /"<\w+>"/.test(JSON.stringify(example))) return undefined;
  const value = await call(url, String(method), example);
  if (path !== "/api/v1/age-gate/check") return { example: { summary: "The answer to the example", value } };
  const adult = await call(url, "POST", { jurisdiction: "US-CA", age: 30 });
  const tooYoung = await call(
    url,
    "POST",
    { jurisdiction: "US-CA", age: 5 },
    { authorization: "Bearer kgs_test_other" },
  );
  // Tools that mock from the document answer with the first.
  return {
    CHALLENGE: { summary: "A child needs a parent's consent", value },
    PASS: { summary: "An adult gets a session at once", value: adult },
    PROHIBITED: { summary: "A child below the product's minimum age", value: tooYoung },
  };
}

/** No product has a webhook URL, so the events are captured and nothing is sent. */
async function recordEvents(kid: KidMock): Promise<WebhookEvent[]> {
  const { control, apiUrl } = kid;
  await control.reset();
  await control.products.update(12345, { webhook: { legacyEvents: true } });

  for (const headers of [{ authorization: "Bearer kgs_test_account", [TARGET_HEADER]: "12345" }, {}]) {
    const child = { jurisdiction: "US-CA", age: 10 };
    const { challenge } = await call<ChallengeAnswer>(`${apiUrl}/age-gate/check`, "POST", child, headers);
    const approval = { approverEmail: "parent@example.com" };
    const { sessionId, kuid } = await control.challenges.approve(challenge.challengeId, approval);
    await call(`${kid.url}/_mock/sessions/${sessionId}/permissions`, "POST", { enabled: [] });
    await control.players.delete(String(kuid));
  }

  await control.verifications.revoke(await withLiveValues(kid.url, "<passedVerificationId>"));
  const scenario = { scenarioId: "tournament-entry", jurisdiction: "US-CA" };
  const { challengeId } = await call<{ challengeId: string }>(
    `${apiUrl}/parental-consent/create-challenge`,
    "POST",
    scenario,
  );
  await control.challenges.approve(challengeId);

  // The Test event cannot be captured: it exists only to be sent.
  const test: WebhookEvent = { eventType: "Test", data: { id: "7f3b1c52-9a4e-4d08-b6f1-2c8e5a90d417" } };
  return [...(await control.deliveries.list()).map(({ body }) => body), test];
}

/** Nonces and client tokens are random, and a stream is no JSON. */
function hasRepeatableAnswer({ config: { apiMethod, browserMethod } = {} }: RouteOptions): boolean {
  return browserMethod ? !browserMethod.needs && !browserMethod.isStream : apiMethod !== undefined;
}

/** It calls each of k-ID's methods that has an example whose placeholders it can fill. */
export async function recordExamples(routes: readonly RouteOptions[]): Promise<Recording> {
  const kid = await startKidMock({ now: "2030-06-15T12:00:00Z", randomSeed: 1, publicUrl: DEFAULT_URL });
  try {
    const answers = new Map<RouteOptions, Examples | undefined>();
    for (const route of routes.filter(hasRepeatableAnswer))
      answers.set(route, await recordAnswers(kid, route));
    return { answers, events: await recordEvents(kid) };
  } finally {
    await kid.close();
  }
}
