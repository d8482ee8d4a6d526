import { expect } from "vitest";
import { accessAgeOf, essentialPermissionsOf, gateAnswer, minimumAgeOf } from "../contract.js";

/** The sessions that a step made, or whose birth date or place it changed. */
function settledIn(changes) {
  return changes.filter(
    ({ before, after }) =>
      after && (before?.dateOfBirth !== after.dateOfBirth || before.jurisdiction !== after.jurisdiction),
  );
}

/** 1. No session exists for a child who is too young, or who needs consent and has none. */
export const CONSENT_IS_NEVER_SKIPPED = {
  oldEnough({ model, changes }) {
    for (const { session, after } of settledIn(changes)) {
      const minimumAge = minimumAgeOf(session.product, after.jurisdiction);
      expect(model.ageOf(after.dateOfBirth), `the age in product ${after.productId}`).not.toBeLessThan(
        minimumAge,
      );
    }
  },

  consented({ model, changes, reached }) {
    for (const { session, before, after } of settledIn(changes)) {
      const age = model.ageOf(after.dateOfBirth);
      if (age >= accessAgeOf(session.product, after.jurisdiction)) continue;
      expect(session.hasConsent, `consent to ${after.productId} at ${age} in ${after.jurisdiction}`).toBe(
        true,
      );
      if (!before) reached("a new session needs consent");
      else
        reached(
          `a session needs consent at its new ${before.dateOfBirth === after.dateOfBirth ? "place" : "age"}`,
        );
    }
  },

  /** Without this, a mock that let nobody in would pass. */
  gateAnswers({ model, step, storedDate, reached }) {
    const dateOfBirth = step.kuid ? storedDate : step.claimed;
    if (!step.gate || !dateOfBirth) return;
    const { age: signalled = Infinity, verifiedAge } = model.signalIn(step);
    const child = { ...step.gate, age: Math.min(model.ageOf(dateOfBirth), signalled), verifiedAge };
    expect(step.gate.answer).toBe(gateAnswer(step.product, step.jurisdiction, child));
    reached(`the gate answers ${step.gate.answer}`);
  },

  stricterAgeHolds({ model, step, origin, changes, reached }) {
    if (!origin.signalledDate || origin.isStale || step.mayChangePlayer || step.finding?.isExact) return;
    for (const { session, before, after } of changes) {
      if (before || session.product !== step.product) continue;
      expect(model.ageOf(after.dateOfBirth)).not.toBeGreaterThan(model.ageOf(origin.signalledDate));
      if (step.challenge && step.kuid) reached("a known player's stricter signal goes through a challenge");
    }
  },

  bulkRefusesTooYoung({ model, step, storedDate, reached }) {
    const dateOfBirth = step.kuid ? storedDate : step.claimed;
    if (!step.requested || !dateOfBirth) return;
    if (step.requested.every((each) => model.ageOf(dateOfBirth) >= minimumAgeOf(each, step.jurisdiction)))
      return;
    expect(step.isRefused, "a bulk request for a child who is too young is refused").toBe(true);
    reached("a bulk request names a product that the child is too young for");
  },
};

/** 2. When a consent makes a session, the essential product's session exists beside it. */
export const ESSENTIAL_PRODUCT_COMES_ALONG = {
  hasSession({ model, step, consented, reached }) {
    for (const { session } of consented.filter(({ session }) => session.product.essential)) {
      const { id, essential } = session.product;
      expect(
        model.sessionOf(session.kuid, essential),
        `a session of ${essential.id} beside ${id}`,
      ).toBeDefined();
      reached(`an essential product comes with ${step.challenge.type}`);
    }
  },

  permissionsAreRequired({ changes, consented, reached }) {
    for (const { session, after } of consented) {
      const required = essentialPermissionsOf(session.product).map(({ name }) => name);
      const managed = after.permissions.filter(
        (each) => each.managedBy === "GUARDIAN" && required.includes(each.name),
      );
      expect(managed.filter(({ enabled }) => !enabled)).toEqual([]);
      const isEarlier = ({ session: { product, kuid }, before }) =>
        before && product === session.product.essential && kuid === session.kuid;
      if (managed.length > 0 && changes.some(isEarlier))
        reached("the essential product was approved earlier");
    }
  },
};
