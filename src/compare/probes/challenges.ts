import { TimeoutError } from "../connection.js";
import { at, type Facts, factAt, outcomeOf, Skip, shapeOf, textAt } from "../facts.js";
import type { Probe } from "../probe.js";
import { ABROAD, ADULT, ADULT_AGE, challengeIdOf, HOME, type Player, type Product } from "../product.js";
import { ownProductId } from "./verification.js";

const BULK = "/challenge/create-bulk";
const CUSTOM = "/parental-consent/create-challenge";
const SCENARIO = { scenarioId: "made-up-by-kid-mock", jurisdiction: HOME };

async function openChallenge(product: Product): Promise<{ challengeId: string }> {
  return { challengeId: challengeIdOf(await product.child()) };
}

async function tooYoungPlayer(product: Product): Promise<Player> {
  const { jurisdiction } = (await product.child()).player;
  const age = (await product.age(jurisdiction, "minimumAge")) - 1;
  if (age < 0) throw new Skip("The product has no minimum age.");
  return { jurisdiction, age };
}

export const challengeProbes: readonly Probe[] = [
  {
    id: "challenge-get",
    guesses: [],
    observe: async (product) =>
      shapeOf(await product.api.get("/challenge/get", await openChallenge(product))),
  },
  {
    id: "pending-status",
    guesses: ["status-fields"],
    observe: async (product) =>
      shapeOf(await product.api.get("/challenge/get-status", await openChallenge(product))),
  },
  {
    id: "new-code",
    guesses: [],
    observe: async (product) =>
      shapeOf(await product.api.post("/challenge/generate-otp", await openChallenge(product))),
  },
  {
    id: "await-without-timeout",
    guesses: ["await-timeout"],
    async observe(product) {
      const query = await openChallenge(product);
      try {
        return shapeOf(await product.api.get("/challenge/await", query));
      } catch (error) {
        if (error instanceof TimeoutError) return { answer: "none in time" };
        throw error;
      }
    },
  },
  {
    id: "set-challenge-status",
    guesses: ["empty-answers"],
    observe: async (product) => shapeOf((await product.approval()).decision),
  },
  {
    id: "passed-status",
    guesses: ["dob-on-pass", "status-fields"],
    observe: async (product) => shapeOf((await product.approval()).status),
  },
  {
    id: "finished-challenge",
    guesses: ["finished-challenge"],
    async observe(product) {
      const { challengeId, status } = await product.approveNewChild();
      if (at(status.body, "status") !== "PASS") throw new Skip("The challenge did not pass.");
      const read = await product.api.get("/challenge/get", { challengeId });
      return {
        get: outcomeOf(read),
        "get gives a code": typeof at(read.body, "oneTimePassword") === "string",
        "generate-otp": outcomeOf(await product.api.post("/challenge/generate-otp", { challengeId })),
        "a second decision": outcomeOf(await product.decide(challengeId, "FAIL", ADULT)),
      };
    },
  },
  {
    id: "corrected-age",
    guesses: ["set-status-age"],
    async observe(product): Promise<Facts> {
      await product.skipIfClosed(ABROAD);
      const approval = await product.approveNewChild({ jurisdiction: ABROAD, age: ADULT_AGE });
      if (approval.decision.status !== 200) return { answer: outcomeOf(approval.decision) };
      const session = await product.sessionAfter(approval);
      return {
        answer: outcomeOf(approval.decision),
        ageCategory: factAt(session, "ageCategory"),
        "has the new jurisdiction": at(session, "jurisdiction") === ABROAD,
      };
    },
  },
  {
    id: "corrected-below-minimum-age",
    guesses: ["corrected-birth-date"],
    async observe(product) {
      const { decision, status } = await product.approveNewChild(await tooYoungPlayer(product));
      return { answer: outcomeOf(decision), status: factAt(status.body, "status") };
    },
  },
  {
    id: "bulk-with-kuid",
    guesses: ["bulk-answer"],
    async observe(product) {
      const { jurisdiction } = (await product.child()).player;
      const kuid = textAt(await product.consented(), "kuid");
      return shapeOf(
        await product.api.post(BULK, {
          jurisdiction,
          kuid,
          requestedProductIds: [await ownProductId(product)],
        }),
      );
    },
  },
  {
    id: "bulk-without-kuid",
    guesses: ["bulk-without-kuid"],
    async observe(product) {
      const body = { ...(await product.adult()).player, requestedProductIds: [await ownProductId(product)] };
      return { answer: outcomeOf(await product.api.post(BULK, body)) };
    },
  },
  {
    id: "bulk-too-young",
    guesses: ["bulk-too-young"],
    async observe(product) {
      const body = { ...(await tooYoungPlayer(product)), requestedProductIds: [await ownProductId(product)] };
      return { answer: outcomeOf(await product.api.post(BULK, body)) };
    },
  },
  {
    id: "made-up-scenario",
    guesses: ["any-scenario-id"],
    observe: async ({ api }) => shapeOf(await api.post(CUSTOM, SCENARIO)),
  },
  {
    id: "custom-challenge-pass",
    guesses: ["custom-challenge"],
    async observe(product) {
      const challengeId = textAt((await product.api.post(CUSTOM, SCENARIO)).body, "challengeId");
      return shapeOf((await product.approve(challengeId, ADULT)).status);
    },
  },
];
