import { expect } from "vitest";
import { categoryOf } from "../contract.js";

const without = (read, fields) =>
  read && Object.fromEntries(Object.entries(read).filter(([name]) => !fields.includes(name)));

/** 3. Nothing that one product claims or signals changes what another reads, unless a parent confirmed it. */
export const PRODUCTS_STAY_APART = {
  othersAreUnchanged({ model, step, changes, reached }) {
    if (step.mayChangeAll) return;
    const approved = model.approvedIn(step);
    for (const { session, before, after } of changes.filter(
      ({ session }) => session.product !== step.product,
    )) {
      const isPlayers = step.kuid !== undefined && session.kuid === step.kuid;
      const isApproved = approved.includes(session.product);
      if ((isPlayers && step.mayChangePlayer) || (isApproved && !before)) continue;
      const byParent = ["etag", "hasApproverEmail", ...(isApproved ? ["permissions"] : [])];
      const ignored = isPlayers && (step.approval || step.permissionsWidget) ? byParent : [];
      expect(without(after, ignored), `the session of ${session.product.id}`).toEqual(
        without(before, ignored),
      );
      if (isPlayers && step.finding) reached("an age is proved for a player of another product");
      if (isPlayers && step.approval) reached("a parent approves for a player of another product");
    }
  },

  storedDateIsUsed({ step, origin, storedDate, changes, reached }) {
    if (!storedDate || step.mayChangePlayer || step.finding || origin.isStale) return;
    for (const { session, after } of changes.filter(({ before }) => !before)) {
      if (session.product === step.product && origin.signal) continue;
      expect(after.dateOfBirth, `the birth date in product ${after.productId}`).toBe(storedDate);
      reached("a known player gets a new session");
    }
  },

  correctionHolds({ step, changes, reached }) {
    if (!step.approval?.correctedTo || !step.kuid || step.challenge.status !== "PASS") return;
    for (const { session, before, after } of changes.filter(({ session }) => session.kuid === step.kuid)) {
      if (after) expect(after.dateOfBirth).toBe(step.approval.correctedTo);
      if (before && session.product !== step.product)
        reached(`a correction ${after ? "changes" : "ends"} another session`);
    }
  },

  readsArePrivate({ step, reached }) {
    for (const { reader, subject, error } of step.reads ?? []) {
      const stranger = ["product", "mode"].find((field) => reader[field] !== subject[field]);
      expect(error).toBe(stranger || subject.isGone ? "NOT_FOUND" : undefined);
      reached(stranger ? `another ${stranger} reads` : "the owner reads");
    }
  },
};

const newlyVerifiedIn = (changes) =>
  changes.filter(
    ({ before, after }) =>
      after?.ageVerification &&
      JSON.stringify(after.ageVerification) !== JSON.stringify(before?.ageVerification),
  );

/** 4. A verified age is no more than a standing verification or a verified signal proved. */
export const VERIFIED_AGES_ARE_PROVED = {
  noMoreThanProved({ model, step, origin, changes, reached }) {
    const proofs = {
      "a signal": model.signalIn(origin).verifiedAge,
      "age assurance": step.finding?.age,
      "a verification": step.verification?.provedAge,
    };
    for (const { session, after } of newlyVerifiedIn(changes)) {
      const { verifiedAge } = after.ageVerification;
      const proof = Object.keys(proofs).find(
        (name) => session.product === step.product && verifiedAge <= proofs[name],
      );
      expect(proof, `the proof of ${verifiedAge}, among ${JSON.stringify(proofs)}`).toBeDefined();
      reached(`${proof} proves an age`);
    }
    const isRevoked = model.verifications.get(step.challenge?.signal?.verificationId)?.isRevoked;
    if (isRevoked && step.approval) reached("a challenge outlives its verification");
  },

  resultsSayNoMore({ step: { result, verification }, reached }) {
    if (result?.status !== "PASS") return;
    expect(result.age.low, `the age by ${result.method}`).not.toBeGreaterThan(verification.provedAge);
    if (result.method === "credit-card") reached("a card passes");
  },

  estimateLimitsCategory({ model, step, changes, reached }) {
    if (!step.finding || step.finding.isExact || step.kuid) return;
    for (const { after } of newlyVerifiedIn(changes)) {
      const category = (age) => categoryOf(after.jurisdiction, age);
      expect(category(model.ageOf(after.dateOfBirth)), after.ageStatus).not.toBeGreaterThan(
        category(step.finding.age),
      );
      reached("an estimate makes a session");
    }
  },

  backsOneSession({ model, step, origin, changes, reached }) {
    const id = step.finding ? undefined : (step.verification?.id ?? origin.signal?.verificationId);
    const others = model.livingSessions().filter(({ product }) => product === step.product);
    if (id && others.some(({ backedBy }) => backedBy === id)) reached("a verification is offered again");
    // An equal proof can take the place of the last unseen, as the clock stands still.
    const age = step.finding?.age ?? step.verification?.provedAge ?? model.signalIn(origin).verifiedAge;
    for (const session of others) {
      if (session.backedBy !== id && session.read.ageVerification?.verifiedAge === age)
        session.backedBy = undefined;
    }
    for (const { session } of newlyVerifiedIn(changes)) session.backedBy = id;
    if (id)
      expect(others.filter(({ backedBy }) => backedBy === id).length, "sessions backed").toBeLessThan(2);
  },
};
