import { at, outcomeOf, Skip, shapeOf, textAt } from "../facts.js";
import type { Probe } from "../probe.js";
import { ADULT, type Check, challengeIdOf, HOME, type Product, sessionIdOf } from "../product.js";
import { ownProductId } from "./verification.js";

/** The largest 32-bit id, which no product is likely to have. */
const UNKNOWN_PRODUCT = "2147483647";

async function targetsChild(product: Product): Promise<Check> {
  const check = await product.findChild(await product.usableTarget());
  if (at(check.answer.body, "challenge.type") === "CHALLENGE_PARENTAL_CONSENT") return check;
  throw new Skip("The target did not ask the child for consent.");
}

export const targetProbes: readonly Probe[] = [
  {
    id: "header-from-ordinary-product",
    guesses: ["target-header-checks"],
    async observe(product) {
      const answer = await product.targetCheck();
      if (answer.status !== 403)
        throw new Skip("It needs the key of a product that is no Account System Product.");
      return { "a valid id": outcomeOf(answer), "no id": outcomeOf(await product.check(ADULT, "abc")) };
    },
  },
  {
    id: "malformed-target",
    guesses: ["target-header-checks"],
    async observe(product) {
      const id = await product.usableTarget();
      const values = {
        empty: "",
        zero: "0",
        text: "abc",
        "plus sign": `+${id}`,
        "leading zero": `0${id}`,
        fraction: `${id}.0`,
      };
      const facts: Record<string, string> = {};
      for (const [name, value] of Object.entries(values))
        facts[name] = outcomeOf(await product.check(ADULT, value));
      return facts;
    },
  },
  {
    id: "unknown-target",
    guesses: ["target-header-checks"],
    async observe(product) {
      await product.usableTarget();
      return { answer: outcomeOf(await product.check(ADULT, UNKNOWN_PRODUCT)) };
    },
  },
  {
    id: "account-system-as-target",
    guesses: ["target-header-checks"],
    async observe(product) {
      await product.usableTarget();
      return { answer: outcomeOf(await product.check(ADULT, String(await ownProductId(product)))) };
    },
  },
  {
    id: "header-on-other-methods",
    guesses: ["target-header-ignored"],
    async observe(product) {
      await product.usableTarget();
      // A method that looked at the header would refuse this value.
      const answer = await product.api.get(
        "/age-gate/get-requirements",
        { jurisdiction: HOME },
        { target: "abc" },
      );
      return { answer: outcomeOf(answer) };
    },
  },
  {
    id: "targets-challenge",
    guesses: ["foreign-id"],
    async observe(product) {
      const { api, target } = product;
      const check = await targetsChild(product);
      const id = { challengeId: challengeIdOf(check) };
      return {
        ...shapeOf(check.answer),
        "generate-otp with the header": outcomeOf(await api.post("/challenge/generate-otp", id, { target })),
        "generate-otp without it": outcomeOf(await api.post("/challenge/generate-otp", id)),
        "get without it": outcomeOf(await api.get("/challenge/get", id)),
      };
    },
  },
  {
    id: "header-on-challenge-reads",
    guesses: ["target-header-on-reads", "target-header-ignored"],
    async observe(product) {
      const { api, target } = product;
      const id = { challengeId: challengeIdOf(await targetsChild(product)) };
      return {
        get: outcomeOf(await api.get("/challenge/get", id, { target })),
        "get-status": outcomeOf(await api.get("/challenge/get-status", id, { target })),
      };
    },
  },
  {
    id: "header-on-session-get",
    guesses: ["target-header-on-reads", "target-header-ignored"],
    async observe(product) {
      const target = await product.usableTarget();
      const answer = await product.targetCheck();
      if (at(answer.body, "status") !== "PASS")
        throw new Skip(`The target does not let an adult straight in, in ${HOME}.`);
      return {
        answer: outcomeOf(
          await product.api.get("/session/get", { sessionId: sessionIdOf({ answer }) }, { target }),
        ),
      };
    },
  },
  {
    id: "decision-by-initiator",
    guesses: ["set-status-initiator-key"],
    async observe(product) {
      const check = await targetsChild(product);
      return { answer: outcomeOf(await product.decide(challengeIdOf(check), "FAIL", check.player)) };
    },
  },
  {
    id: "kuid-in-target",
    guesses: ["kuid-new-product", "second-approval"],
    async observe(product) {
      const target = await product.usableTarget();
      const { player } = await product.child();
      const kuid = textAt(await product.sessionAfter(await product.approveNewChild()), "kuid");
      const check = async (): Promise<unknown> =>
        (await product.check({ jurisdiction: player.jurisdiction, kuid }, target)).body;
      const sessionAfter = async (challenge: unknown): Promise<unknown> => {
        const { status } = await product.decide(textAt(challenge, "challenge.challengeId"), "PASS", player);
        if (status !== 200) throw new Skip("The key may not decide the target's challenge.");
        return at(await check(), "session");
      };
      const [first, second] = [await check(), await check()];
      if (at(first, "challenge.type") !== "CHALLENGE_PARENTAL_CONSENT")
        throw new Skip("The target did not ask the child for consent.");
      const [session, later] = [await sessionAfter(first), await sessionAfter(second)];
      return {
        "keeps the kuid": at(session, "kuid") === kuid,
        "a second approval keeps the session": at(later, "sessionId") === at(session, "sessionId"),
      };
    },
  },
];
