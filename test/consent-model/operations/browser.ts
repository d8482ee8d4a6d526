import fc from "fast-check";
import { expect } from "vitest";
import { PARENT } from "../../support/parent-pages.js";
import { anyChild, childOf } from "../inputs.js";
import { anyProductId, LOOT_BOXES } from "../products.js";
import { onSession } from "./requests.js";

const anyName = fc.constantFrom("voice-chat", "forums", "public-profile", "direct-marketing", LOOT_BOXES);

/** What a player's device asks of the browser API. */
export const BROWSER = {
  checkInBrowser: {
    weight: 4,
    input: {
      productId: anyProductId,
      age: anyChild.age,
      jurisdiction: anyChild.jurisdiction,
      mode: anyChild.mode,
    },
    async run(mock, model, input) {
      const step = { product: model.products.get(input.productId), ...childOf(model, input) };
      const check = { jurisdiction: step.jurisdiction, dateOfBirth: step.claimed };
      const { status, challenge, session, claimToken } = await mock.fromDevice(
        step,
        "/age-gate/check",
        check,
      );
      if (claimToken) {
        const claimed = await mock.post(step, "/client/claim", { claimToken });
        expect([claimed.challengeId, claimed.sessionId]).toEqual([
          challenge?.challengeId,
          session?.sessionId,
        ]);
      }
      return { ...step, gate: { hasSession: false, answer: challenge?.type ?? status } };
    },
  },

  /** Only what the player manages may change, and a threshold must have been met. */
  changeInBrowser: onSession(
    2,
    { name: anyName, enabled: fc.boolean() },
    async (mock, model, input, step) => {
      const { name, enabled } = input;
      const { permissions, ageVerification } = model.sessions.get(step.sessionId).read;
      const { managedBy, verifiedAgeThreshold = 0 } = permissions.find((each) => each.name === name);
      const isAllowed =
        managedBy === "PLAYER" && (!enabled || (ageVerification?.verifiedAge ?? 0) >= verifiedAgeThreshold);
      const answer = await mock.fromDevice(step, "/session/change", {
        sessionId: step.sessionId,
        name,
        enabled,
      });
      const expected = permissions.map((each) => (each.name === name ? { ...each, enabled } : each));
      expect(answer.error ?? answer.permissions).toEqual(isAllowed ? expected : "INVALID_INPUT");
    },
  ),

  upgradeInBrowser: onSession(1, { name: anyName }, async (mock, _model, { name }, step) => {
    await mock.fromDevice(step, "/session/upgrade", {
      sessionId: step.sessionId,
      requestedPermissions: [{ name }],
    });
    return { names: [name] };
  }),

  verifyAdult: onSession(
    1,
    {},
    async (mock, _model, _input, step) => {
      await mock.fromDevice(step, "/session/verify-age", { sessionId: step.sessionId });
    },
    ({ ageStatus }) => ageStatus === "LEGAL_ADULT",
  ),

  invite: onSession(
    2,
    {},
    async (mock, _model, _input, step) => {
      await mock.fromDevice(step, "/challenge/invite-parent", {
        sessionId: step.sessionId,
        parentEmail: PARENT,
      });
    },
    ({ managedBy }) => managedBy === "PLAYER",
  ),

  /** Names that the product has keep their settings, so the invariants must go on holding as they are. */
  declare: {
    weight: 1,
    input: { productId: anyProductId },
    async run(mock, model, { productId }) {
      const product = model.products.get(productId);
      const declaration = {
        permissions: product.permissions.map(({ name }) => ({ name })),
        supportEmail: PARENT,
      };
      expect(await mock.fromDevice({ product, mode: "test" }, "/declare", declaration)).toEqual({});
      return {};
    },
  },
};
