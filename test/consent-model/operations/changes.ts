import fc from "fast-check";
import { anyPick, picked } from "../inputs.js";
import { anyProductId, anyRules, DELETABLE_IDS, settingsOf } from "../products.js";
import { onSession } from "./requests.js";

const DAY_SECONDS = 24 * 60 * 60;
const RETRY_SECONDS = 15;

async function advance(mock, model, seconds) {
  model.now = (await mock.control("clock.advance", seconds)).now;
  return { mayChangeAll: true };
}

/** What happens between a product's requests. */
export const CHANGES = {
  changePermissions: onSession(1, { asParent: fc.boolean() }, async (mock, _model, { asParent }, step) => {
    const { sessionId } = step;
    if (asParent) await mock.control("sessions.permissions", sessionId, { enabled: [] });
    else
      await mock.post(step, "/session/set-guardian-managed-permissions", {
        sessionId,
        enabledPermissions: [],
      });
  }),

  revokeSession: onSession(3, { asParent: fc.boolean() }, async (mock, _model, { asParent }, step) => {
    if (asParent) await mock.control("sessions.revoke", step.sessionId);
    else await mock.post(step, "/session/delete", { sessionId: step.sessionId });
    return { isRevocation: true };
  }),

  deleteAccount: {
    weight: 1,
    input: { pick: anyPick },
    async run(mock, model, { pick }) {
      const player = picked([...model.players.values()], pick);
      if (!player) return undefined;
      await mock.control("players.delete", player.kuid);
      model.players.delete(player.kuid);
      return { kuid: player.kuid, mayChangePlayer: true, isAccountDeletion: true };
    },
  },

  editProduct: {
    weight: 2,
    input: { productId: anyProductId, ...anyRules },
    async run(mock, model, { productId, ...rules }) {
      await mock.control("products.update", productId, rules);
      Object.assign(model.products.get(productId), rules);
      return { mayChangeAll: true };
    },
  },

  /** A stranger of the other organization takes the id, while the deleted product's retries are still to come. */
  replaceProduct: {
    weight: 1,
    input: { id: fc.constantFrom(...DELETABLE_IDS) },
    async run(mock, model, { id }) {
      const old = model.products.get(id);
      const stranger = {
        ...old,
        organizationId: old.organizationId === 1 ? 2 : 1,
        essential: undefined,
        essentialProductId: undefined,
        bundledProductIds: [],
        webhookUrl: `${old.webhookUrl}/successor`,
      };
      await mock.control("products.delete", id);
      await mock.control("products.create", settingsOf(stranger));
      model.replaceProduct(old, stranger);
      return advance(mock, model, RETRY_SECONDS);
    },
  },

  wait: {
    weight: 1,
    input: { seconds: fc.constantFrom(3_600, 200 * DAY_SECONDS, 366 * DAY_SECONDS) },
    run: (mock, model, { seconds }) => advance(mock, model, seconds),
  },
};
