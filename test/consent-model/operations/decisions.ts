import fc from "fast-check";
import { PARENT } from "../../support/parent-pages.js";
import { bornAgo, isAssurance, isOpen } from "../contract.js";
import { anyAge, anyPick, anyPlace, maybe, mostly, picked } from "../inputs.js";

export const anyAnswer = {
  correctedAge: maybe(anyAge, 3),
  keepsBundle: mostly(true, false),
  grantsAll: fc.boolean(),
};
export const anyFinding = { age: anyAge, isExact: fc.boolean() };

export function stepAbout(model, challenge) {
  const { product, mode, initiator, sessionId } = challenge;
  const kuid = model.sessions.get(sessionId)?.kuid ?? challenge.kuid;
  return { product, mode, initiator, sessionId, kuid, challenge };
}

/** An operation on a challenge: an open one that suits it, or now and then any at all. */
function onChallenge(weight, input, act, suits = () => true) {
  return {
    weight,
    input: { ...input, pick: anyPick, isAny: fc.constantFrom(...Array(9).fill(false), true) },
    async run(mock, model, values) {
      const challenges = [...model.challenges.values()].filter(suits);
      const challenge = picked(values.isAny ? challenges : challenges.filter(isOpen), values.pick);
      if (!challenge) return undefined;
      const step = stepAbout(model, challenge);
      const wasOpen = isOpen(challenge);
      const facts = await act(mock, model, values, step);
      return { ...step, ...(wasOpen && facts) };
    },
  };
}

/** A yes from outside the pages. For age assurance it stands for a document with that date. */
function approvalOf(model, challenge, { productIds, correctedTo }) {
  if (!isAssurance(challenge))
    return { approval: { productIds, correctedTo }, mayChangePlayer: !!correctedTo };
  const dateOfBirth = correctedTo ?? model.dateShownFor(challenge);
  return { finding: { age: dateOfBirth ? model.ageOf(dateOfBirth) : Infinity, isExact: true } };
}

/** Fills in the consent form. It comes back once if the corrected date changes what is asked. */
export async function approveOnPage(mock, model, url, { correctedAge, keepsBundle, grantsAll }) {
  const correctedTo = correctedAge && model.newBirthDate(correctedAge);
  let page = await mock.open(url);
  for (let tries = 0; tries < 2 && page.fields.dateOfBirth; tries++) {
    const isKept = ([name]) =>
      name === "product" ? keepsBundle : grantsAll || !name.startsWith("permission:");
    const fields = Object.fromEntries(Object.entries(page.fields).filter(isKept));
    const answer = { decision: "approve", email: PARENT, ...(correctedTo && { dateOfBirth: correctedTo }) };
    page = await mock.submit(page.action, { ...fields, ...answer });
    if (page.status >= 400) continue;
    const approval = { productIds: (fields.product ?? []).map(Number), correctedTo };
    return { approval, mayChangePlayer: correctedTo !== undefined };
  }
  return {};
}

export async function proveOnPage(mock, url, { age, isExact }) {
  const method = isExact ? "id-document" : "age-estimation-scan";
  const { status } = await mock.submit(`${url}&method=${method}`, { outcome: "age", age });
  return status < 400 ? { finding: { age, isExact } } : {};
}

const urlOf = async (mock, { product, mode, challenge }) =>
  (await mock.get({ product, mode }, "/challenge/get", { challengeId: challenge.id })).url;

/** How a challenge is answered. */
export const DECISIONS = {
  open: onChallenge(2, {}, async (mock, _model, _input, { challenge }) => {
    await mock.control("challenges.open", challenge.id);
  }),

  deny: onChallenge(1, {}, async (mock, _model, _input, { challenge }) => {
    await mock.control("challenges.deny", challenge.id);
  }),

  approve: onChallenge(10, anyAnswer, async (mock, model, input, { challenge }) => {
    const correctedTo = input.correctedAge && model.newBirthDate(input.correctedAge);
    const productIds = input.keepsBundle ? undefined : [];
    const permissions = input.grantsAll ? undefined : [];
    await mock.control("challenges.approve", challenge.id, {
      dateOfBirth: correctedTo,
      productIds,
      permissions,
    });
    return approvalOf(model, challenge, { productIds, correctedTo });
  }),

  approveOnPage: onChallenge(
    4,
    anyAnswer,
    async (mock, model, input, step) => approveOnPage(mock, model, await urlOf(mock, step), input),
    (challenge) => !isAssurance(challenge),
  ),

  proveOnPage: onChallenge(
    8,
    anyFinding,
    async (mock, _model, input, step) => proveOnPage(mock, await urlOf(mock, step), input),
    isAssurance,
  ),

  setChallengeStatus: onChallenge(
    4,
    {
      status: mostly("PASS", "FAIL"),
      age: maybe(anyAge, 3),
      place: maybe(anyPlace, 3),
      asInitiator: fc.boolean(),
    },
    async (
      mock,
      model,
      { status, place, asInitiator, ...input },
      { challenge, product, initiator, kuid },
    ) => {
      const shown = model.dateShownFor(challenge);
      const age = input.age ?? (shown ? model.ageOf(shown) : 14);
      const request = {
        challengeId: challenge.id,
        status,
        age,
        jurisdiction: place ?? challenge.jurisdiction,
      };
      const caller = { product: asInitiator && model.exists(initiator) ? initiator : product, mode: "test" };
      const { error } = await mock.post(caller, "/test/set-challenge-status", request);
      if (error || status === "FAIL") return {};
      if (isAssurance(challenge)) return { finding: { age, isExact: true } };
      if (shown && model.ageOf(shown) === age) return { approval: {} };
      // A birth date that agrees with the age is kept, and the player's may be one.
      const stored = kuid ? model.players.get(kuid)?.dateOfBirth : shown;
      const isNew = shown && stored && model.ageOf(stored) !== age;
      return {
        approval: { correctedTo: isNew ? bornAgo(model.today, age) : undefined },
        mayChangePlayer: true,
      };
    },
  ),
};
