import {
  type AgeGateCheckRequest,
  type AgeGateCheckResponse,
  connectKidMock,
  KidMockError,
  type SeedInput,
  startKidMock,
  verifyWebhookSignature,
  type WebhookEvent,
} from "kid-mock";

// Each expected error shows that a type has not decayed to `any`.
const seed: SeedInput = { organizations: [{ id: 1, name: "Studio", products: [{ id: 2, name: "Game" }] }] };
// @ts-expect-error: an organization needs a name
export const badSeed: SeedInput = { organizations: [{ id: 1 }] };

export const request: AgeGateCheckRequest = { jurisdiction: "US-CA", age: 10 };
// @ts-expect-error: an age is a number
export const badRequest: AgeGateCheckRequest = { jurisdiction: "US-CA", age: "10" };

export function linkOf(answer: AgeGateCheckResponse): string {
  // @ts-expect-error: only a CHALLENGE has one
  return answer.status === "CHALLENGE" ? answer.challenge.url : answer.challenge;
}

export function targetOf(event: WebhookEvent): number | undefined {
  // @ts-expect-error: a Test event is never paired
  if (event.eventType === "Test") return event.data.onBehalfOfProductId;
  return event.eventType === "Challenge.StateChange" ? event.data.onBehalfOfProductId : undefined;
}

export async function firstEvent(): Promise<WebhookEvent | undefined> {
  await using kid = await startKidMock({ seed, now: new Date(), strict: true });
  // @ts-expect-error: there is no such option
  await startKidMock({ prot: 1 });
  // @ts-expect-error: there is no such state
  await kid.control.deliveries.list({ state: "lost" });
  const [deleted] = await kid.control.deliveries.list({ eventType: "Account.Delete" });
  deleted?.body.data.kuid satisfies string | undefined;
  // @ts-expect-error: an Account.Delete has no status
  deleted?.body.data.status;
  return (await connectKidMock(kid.url, { adminToken: kid.adminToken }).deliveries.list())[0]?.body;
}

export const statusOf = (error: unknown): number => (error instanceof KidMockError ? error.status : 0);
export const isSigned: boolean = verifyWebhookSignature({ secret: "s", body: "{}", headers: new Headers() });
