import type { ChallengeRow } from "../../../db/tables.js";
import { ageOf } from "../../../flows/access.js";
import type { Product } from "../../../schemas/seed.js";
import type { World } from "../../../world/world.js";
import type { ConsoleCall } from "../call.js";
import type { ApiRequest } from "./api-request.js";

export const EXAMPLE_PARENT = "parent@example.com";
/** Stands in the curl lines until there is a challenge. */
export const CHALLENGE_PLACEHOLDER = "CHALLENGE_ID";

/** Who acts for whom in the guide, and how far it has come. */
export interface Plan {
  readonly account: Product;
  readonly key: string;
  readonly game: Product;
  readonly jurisdiction: string;
  readonly age: string;
  /** Once the first call has made it. */
  readonly challenge: ChallengeRow | undefined;
}

function testKeyOf(product: Product): string | undefined {
  return product.apiKeys.find(({ mode }) => mode === "test")?.key;
}

/** The products worth offering. Whether a chosen two go together is for the API to say. */
export function candidates({ catalog }: World): { accounts: Product[]; games: Product[] } {
  return {
    accounts: catalog.products.filter((product) => product.accountSystem && testKeyOf(product)),
    games: catalog.products.filter((product) => !product.accountSystem),
  };
}

/** Read from the link, or from the posted step. Nothing if the set-up has no two products to pair. */
export function planOf(call: ConsoleCall): Plan | undefined {
  const { world } = call;
  const given = (name: string): string | undefined => call.typed.text(name) || call.query(name);
  const challenge = world.store.challenges.find(given("challenge") ?? "");
  const { accounts, games } = candidates(world);
  const gameBeside = (account: Product): Product | undefined =>
    games.find(({ organizationId }) => organizationId === account.organizationId);
  const accountId = challenge?.initiatorId ?? Number(given("account"));
  const account = accounts.find(({ id }) => id === accountId) ?? accounts.find(gameBeside);
  const gameId = challenge?.productId ?? Number(given("game"));
  const game = games.find(({ id }) => id === gameId) ?? (account && gameBeside(account));
  const key = account && testKeyOf(account);
  if (!account || !key || !game) return undefined;
  const knownAge = challenge?.dateOfBirth ? ageOf(world, { dateOfBirth: challenge.dateOfBirth }) : undefined;
  const jurisdiction = challenge?.jurisdiction ?? given("jurisdiction") ?? "US-CA";
  return { account, key, game, challenge, jurisdiction, age: String(knownAge ?? given("age") ?? 10) };
}

export const STEP_NAMES = ["check", "mail", "approve"] as const;
export type StepName = (typeof STEP_NAMES)[number];

export function requestsOf({
  key,
  game,
  jurisdiction,
  challenge,
  ...plan
}: Plan): Record<StepName, ApiRequest> {
  const challengeId = challenge?.id ?? CHALLENGE_PLACEHOLDER;
  // Anything but digits goes as typed, for the API to refuse.
  const age = /^\d+$/.test(plan.age) ? Number(plan.age) : plan.age;
  return {
    check: { path: "/age-gate/check", key, targetId: game.id, body: { jurisdiction, age } },
    mail: {
      path: "/challenge/send-email",
      key,
      targetId: game.id,
      body: { challengeId, email: EXAMPLE_PARENT },
    },
    approve: {
      path: "/test/set-challenge-status",
      key,
      body: { challengeId, status: "PASS", age, jurisdiction, approverEmail: EXAMPLE_PARENT },
    },
  };
}
