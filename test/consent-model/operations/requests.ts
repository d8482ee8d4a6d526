import fc from "fast-check";
import {
  anyChild,
  anyMode,
  anyPick,
  anyPlace,
  anySignal,
  childOf,
  maybe,
  mostly,
  picked,
  signalOf,
} from "../inputs.js";
import { anyProductId, LOOT_BOXES } from "../products.js";

/** The product, and the Account System Product of its organization that acts for it, if one is picked. */
function callerOf(model, { productId, through }) {
  const product = model.products.get(productId);
  const systems = [...model.products.values()].filter(
    ({ accountSystem, organizationId }) => accountSystem && organizationId === product.organizationId,
  );
  const isDirect = through === undefined || product.accountSystem;
  return { product, initiator: isDirect ? undefined : picked(systems, through) };
}
const anyCaller = { productId: anyProductId, through: maybe(fc.nat(1)) };

/** An operation on a living session. What it starts is the product's own, whoever began the session. */
export function onSession(weight, input, act, suits = () => true) {
  return {
    weight,
    input: { ...input, pick: anyPick },
    async run(mock, model, values) {
      const living = model.livingSessions();
      const suitable = living.filter(({ read }) => suits(read, values));
      const session = picked(suitable.length > 0 ? suitable : living, values.pick);
      if (!session) return undefined;
      const { id: sessionId, product, mode, kuid, read } = session;
      const step = { product, mode, kuid, sessionId, jurisdiction: read.jurisdiction };
      return { ...step, ...(await act(mock, model, values, step)) };
    },
  };
}

const upgradeTo = (step, names) => ({
  sessionId: step.sessionId,
  requestedPermissions: names.map((name) => ({ name })),
});

/** What a product asks of k-ID. */
export const REQUESTS = {
  check: {
    weight: 12,
    input: { ...anyCaller, ...anyChild },
    async run(mock, model, input) {
      const step = { ...callerOf(model, input), ...childOf(model, input) };
      const { jurisdiction, kuid, claimed: dateOfBirth, signal: platformAgeSignal } = step;
      const hasSession = model.sessionOf(kuid, step.product) !== undefined;
      const body = await mock.post(step, "/age-gate/check", {
        jurisdiction,
        kuid,
        dateOfBirth,
        platformAgeSignal,
      });
      return { ...step, gate: body.status && { hasSession, answer: body.challenge?.type ?? body.status } };
    },
  },

  bulk: {
    weight: 2,
    input: { productId: anyProductId, ids: fc.subarray([3, 4, 5], { minLength: 1 }), ...anyChild },
    async run(mock, model, { ids, ...input }) {
      const requested = ids.map((id) => model.products.get(id));
      const step = { ...callerOf(model, input), ...childOf(model, input), signal: undefined, requested };
      const { jurisdiction, kuid, claimed: dateOfBirth } = step;
      const request = { jurisdiction, requestedProductIds: ids, ...(kuid ? { kuid } : { dateOfBirth }) };
      return { ...step, isRefused: "error" in (await mock.post(step, "/challenge/create-bulk", request)) };
    },
  },

  upgrade: onSession(
    5,
    { names: fc.constantFrom(["public-profile"], ["forums"], ["voice-chat", "public-profile"]) },
    async (mock, _model, { names }, step) => {
      await mock.post(step, "/session/upgrade", upgradeTo(step, names));
      return { names };
    },
    ({ ageStatus }) => ageStatus !== "LEGAL_ADULT",
  ),

  upgradeByAge: onSession(
    3,
    { name: mostly("direct-marketing", LOOT_BOXES), signal: maybe(anySignal, 3) },
    async (mock, model, input, step) => {
      const signal = signalOf(model, input.signal);
      await mock.post(step, "/session/upgrade", {
        ...upgradeTo(step, [input.name]),
        platformAgeSignal: signal,
      });
      return { signal, names: [input.name] };
    },
    ({ jurisdiction }) => jurisdiction === "BR",
  ),

  move: onSession(
    4,
    { jurisdiction: fc.oneof(fc.constant("DE"), anyPlace) },
    async (mock, _model, { jurisdiction }, step) => {
      await mock.post(step, "/session/update-jurisdiction", { sessionId: step.sessionId, jurisdiction });
      return { jurisdiction };
    },
    ({ ageStatus }) => ageStatus === "DIGITAL_YOUTH",
  ),

  mail: {
    weight: 1,
    input: { pick: anyPick, through: maybe(fc.nat(1)), isCode: fc.boolean() },
    async run(mock, model, { pick, through, isCode }) {
      const challenge = picked([...model.challenges.values()], pick);
      if (!challenge) return undefined;
      const caller = {
        ...callerOf(model, { productId: challenge.product.id, through }),
        mode: challenge.mode,
      };
      if (isCode) await mock.post(caller, "/challenge/generate-otp", { challengeId: challenge.id });
      else
        await mock.post(caller, "/challenge/send-email", {
          challengeId: challenge.id,
          email: "a@example.com",
        });
      return caller;
    },
  },

  read: {
    weight: 2,
    input: {
      ...anyCaller,
      isOwner: fc.boolean(),
      mode: fc.oneof(anyMode, fc.constant("live")),
      pick: anyPick,
    },
    async run(mock, model, input) {
      const reads = [];
      for (const [path, field, subjects] of [
        ["/challenge/get", "challengeId", model.challenges],
        ["/challenge/get-status", "challengeId", model.challenges],
        ["/session/get", "sessionId", model.sessions],
      ]) {
        const subject = picked([...subjects.values()], input.pick);
        if (!subject) continue;
        const productId = input.isOwner ? subject.product.id : input.productId;
        const reader = { ...callerOf(model, { ...input, productId }), mode: input.mode };
        reads.push({ reader, subject, error: (await mock.get(reader, path, { [field]: subject.id })).error });
      }
      return reads.length > 0 ? { reads } : undefined;
    },
  },
};
