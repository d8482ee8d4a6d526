import fc from "fast-check";
import { CARD_AGE, PLACES } from "../contract.js";
import { anyAge, anyMode, anyPick, anyPlace, maybe, mostly, picked } from "../inputs.js";
import { anyProductId } from "../products.js";
import { proveOnPage } from "./decisions.js";

/** Each way to finish a verification. It gives the most that a pass has proved. */
const ENDINGS = {
  document: async (mock, { url }, age) => (await proveOnPage(mock, url, { age, isExact: true })).finding?.age,
  estimate: async (mock, { url }, age) =>
    (await proveOnPage(mock, url, { age, isExact: false })).finding?.age,
  async card(mock, { url, criteria, jurisdiction }) {
    await mock.submit(`${url}&method=credit-card`, { outcome: "adult" });
    return criteria.ageCategory === "ADULT" ? PLACES[jurisdiction][1] : CARD_AGE;
  },
  async control(mock, { id }, age) {
    await mock.control("verifications.complete", id, { age });
    return age;
  },
  async testMethod(mock, verification, age) {
    const result = { verificationId: verification.id, status: "PASS", age: { low: age, high: age + 3 } };
    await mock.post(verification, "/test/set-age-verification-status", result);
    return age;
  },
};
const anyEnding = { ending: fc.constantFrom(...Object.keys(ENDINGS)), age: anyAge };

async function finish(mock, verification, { ending, age }) {
  const most = await ENDINGS[ending](mock, verification, age);
  const result = await mock.get(verification, "/age-verification/get-status", { id: verification.id });
  verification.status = result.status;
  if (result.status === "PASS") verification.provedAge = Math.min(most, result.age.low);
  const { product, mode, sessionId } = verification;
  return { product, mode, sessionId, verification, result };
}

export const VERIFICATIONS = {
  verify: {
    weight: 4,
    input: {
      productId: anyProductId,
      mode: anyMode,
      jurisdiction: anyPlace,
      criteria: fc.constantFrom({ age: 10 }, { age: 10 }, { age: 13 }, { age: 21 }, { ageCategory: "ADULT" }),
      session: maybe(anyPick),
      isFinished: mostly(true, false),
      ...anyEnding,
    },
    async run(mock, model, { jurisdiction, criteria, ...input }) {
      const session = input.session === undefined ? undefined : picked(model.livingSessions(), input.session);
      const {
        product = model.products.get(input.productId),
        mode = input.mode,
        id: sessionId,
      } = session ?? {};
      const request = { jurisdiction, criteria, sessionId };
      const link = await mock.post(
        { product, mode },
        "/age-verification/perform-access-age-verification",
        request,
      );
      const verification = { ...link, ...request, product, mode, status: "PENDING" };
      model.verifications.set(link.id, verification);
      return input.isFinished ? finish(mock, verification, input) : { product, mode };
    },
  },

  finishVerification: {
    weight: 2,
    input: { pick: anyPick, ...anyEnding },
    async run(mock, model, input) {
      const pending = [...model.verifications.values()].filter(({ status }) => status === "PENDING");
      return pending.length > 0 ? finish(mock, picked(pending, input.pick), input) : undefined;
    },
  },

  revokeVerification: {
    weight: 3,
    input: { pick: anyPick },
    async run(mock, model, { pick }) {
      const standing = [...model.verifications.values()].filter((each) => each.provedAge && !each.isRevoked);
      // One that nothing has used yet is rarely worth revoking.
      const signals = [...model.challenges.values(), ...model.widgets].map(
        ({ signal }) => signal?.verificationId,
      );
      const used = standing.filter(({ id, sessionId }) => sessionId || signals.includes(id));
      const verification = picked(pick < 2 ? used : standing, pick);
      if (!verification) return undefined;
      await mock.control("verifications.revoke", verification.id);
      verification.isRevoked = true;
      return {};
    },
  },
};
