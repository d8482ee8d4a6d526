import { type KidMock, startKidMock } from "../../../src/index.js";
import type { Method } from "../../../src/routes/api/method.js";
import { METHODS } from "../../../src/routes/api/method-table.js";
import { TARGET_HEADER } from "../../../src/rules/acting-product.js";
import type { WebhookEvent } from "../../../src/schemas/events.js";
import { bearer, call, EXAMPLE_ACCOUNT_SYSTEM, EXAMPLE_GAME, succeeding } from "./example-calls.js";
import { withLiveValues } from "./live-values.js";
import type { Examples } from "./operation.js";

export const DEFAULT_URL = "http://localhost:4543";

/** Examples of what comes back are taken from a running mock, so that none can differ from what it sends. */
interface Recording {
  readonly answers: ReadonlyMap<Method, Examples>;
  readonly events: readonly WebhookEvent[];
}

/** The other outcomes of the age gate. Tools that mock from the document answer with the first, the challenge. */
async function checkOutcomes(url: string): Promise<Examples> {
  const adult = call(url, "POST", { jurisdiction: "US-CA", age: 30 });
  const session = await succeeding(adult);
  const withMinimumAge = bearer("kgs_test_other");
  const refusal = await succeeding(call(url, "POST", { jurisdiction: "US-CA", age: 5 }, withMinimumAge));
  return {
    PASS: { summary: "An adult gets a session at once", value: session },
    PROHIBITED: { summary: "A child below the product's minimum age", value: refusal },
  };
}

async function recordAnswers(kid: KidMock, method: Method): Promise<Examples> {
  await kid.control.reset();
  const url = kid.apiUrl + method.path;
  const value = await succeeding(
    call(url, method.verb, await withLiveValues(kid.url, method.example as object)),
  );
  if (method.path !== "/age-gate/check") return { example: { summary: "The answer to the example", value } };
  return { CHALLENGE: { summary: "A child needs a parent's consent", value }, ...(await checkOutcomes(url)) };
}

/** No product has a webhook URL, so the events are captured and nothing is sent. */
async function recordEvents(kid: KidMock): Promise<WebhookEvent[]> {
  const { control, apiUrl } = kid;
  await control.reset();
  await control.products.update(EXAMPLE_GAME.id, { webhook: { legacyEvents: true } });

  const forGame = {
    ...bearer(EXAMPLE_ACCOUNT_SYSTEM.key),
    [TARGET_HEADER]: `${EXAMPLE_GAME.id}`,
  };
  for (const headers of [forGame, undefined]) {
    const child = { jurisdiction: "US-CA", age: 10 };
    const { challenge } = await succeeding(
      call<{ challenge: { challengeId: string } }>(`${apiUrl}/age-gate/check`, "POST", child, headers),
    );
    const approval = { approverEmail: "parent@example.com" };
    const { sessionId, kuid } = await control.challenges.approve(challenge.challengeId, approval);
    await succeeding(call(`${kid.url}/_mock/sessions/${sessionId}/permissions`, "POST", { enabled: [] }));
    await control.players.delete(String(kuid));
  }

  await control.verifications.revoke(await withLiveValues(kid.url, "<passedVerificationId>"));
  const scenario = { scenarioId: "tournament-entry", jurisdiction: "US-CA" };
  const { challengeId } = await succeeding(
    call<{ challengeId: string }>(`${apiUrl}/parental-consent/create-challenge`, "POST", scenario),
  );
  await control.challenges.approve(challengeId);

  // The Test event cannot be captured: it exists only to be sent.
  const test: WebhookEvent = { eventType: "Test", data: { id: "7f3b1c52-9a4e-4d08-b6f1-2c8e5a90d417" } };
  return [...(await control.deliveries.list()).map(({ body }) => body), test];
}

export async function recordExamples(): Promise<Recording> {
  const kid = await startKidMock({ now: "2030-06-15T12:00:00Z", randomSeed: 1, publicUrl: DEFAULT_URL });
  try {
    const answers = new Map<Method, Examples>();
    for (const method of METHODS) answers.set(method, await recordAnswers(kid, method));
    return { answers, events: await recordEvents(kid) };
  } finally {
    await kid.close();
  }
}
