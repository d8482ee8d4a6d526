import type { Answer } from "../connection.js";
import { factAt, outcomeOf, Skip, shapeOf, textAt } from "../facts.js";
import type { Probe } from "../probe.js";
import { ADULT_AGE, ADULTS_ONLY, HOME, type Product } from "../product.js";

export const DOCUMENT = { method: "id-document", age: { low: ADULT_AGE, high: ADULT_AGE } };

interface Passed {
  readonly id: string;
  readonly decision: Answer;
  readonly result: Answer;
}

/** No method tells a key its product's id, but a verification's short link has it. */
export async function ownProductId(product: Product): Promise<number> {
  const [, id] = /[?&]pid=(\d+)/.exec(textAt((await product.verification()).body, "shortUrl")) ?? [];
  if (id === undefined)
    throw new Skip("The product's id could not be learnt from a verification's shortUrl.");
  return Number(id);
}

export async function passVerification(product: Product, given: object, started?: Answer): Promise<Passed> {
  const id = textAt((started ?? (await product.startVerification())).body, "id");
  const body = { verificationId: id, status: "PASS", ...given };
  const decision = await product.api.post("/test/set-age-verification-status", body);
  return {
    id,
    decision,
    result: await product.api.get("/age-verification/get-status", { id, includeDob: "true" }),
  };
}

export const verificationProbes: readonly Probe[] = [
  {
    id: "verification-start",
    guesses: [],
    observe: async (product) => shapeOf(await product.verification()),
  },
  {
    id: "jurisdiction-appeal",
    guesses: ["jurisdiction-appeal"],
    observe: async (product) => shapeOf(await product.startVerification(ADULTS_ONLY, "jurisdiction-appeal")),
  },
  {
    id: "no-criteria",
    guesses: ["default-criteria"],
    observe: async (product) => ({
      "trusted adult": outcomeOf(await product.startVerification({}, "perform-trusted-adult-verification")),
      "jurisdiction appeal": outcomeOf(await product.startVerification({}, "jurisdiction-appeal")),
    }),
  },
  {
    id: "minimum-age-alias",
    guesses: [],
    observe: async (product) => ({
      answer: outcomeOf(await product.startVerification({ criteria: { minimumAge: 18 } })),
    }),
  },
  {
    id: "dictated-result",
    guesses: ["dictated-result"],
    async observe(product) {
      const { decision, result } = await passVerification(product, {});
      // Whether there is a date depends on the product's first method.
      return { decision: outcomeOf(decision), ...shapeOf(result), "body.dob": null };
    },
  },
  {
    id: "document-result",
    guesses: ["dob-on-result"],
    observe: async (product) => shapeOf((await passVerification(product, DOCUMENT)).result),
  },
  {
    id: "method-names",
    guesses: ["method-names"],
    async observe(product) {
      const nameOf = async (method: string, jurisdiction: string): Promise<string> => {
        const started = await product.startVerification({ ...ADULTS_ONLY, jurisdiction });
        const { decision, result } = await passVerification(product, { ...DOCUMENT, method }, started);
        return decision.status === 200 ? String(factAt(result.body, "method")) : outcomeOf(decision);
      };
      return { AgeKey: await nameOf("age-key", HOME), CPF: await nameOf("cpf", "BR") };
    },
  },
];
