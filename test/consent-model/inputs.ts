import fc from "fast-check";

/** The first value three times in four. */
export const mostly = (usual, ...others) =>
  fc.oneof(
    { weight: 3, arbitrary: fc.constant(usual) },
    { weight: 1, arbitrary: fc.constantFrom(...others) },
  );

export const maybe = (arbitrary, oneIn = 2) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });

/** Ages crowd between the consent ages, where the paths differ. */
export const anyAge = fc.constantFrom(14, 14, 14, 15, 13, 12, 10, 10, 7, 17, 18, 25, 25);
export const anyPlace = fc.constantFrom("US-CA", "US-CA", "GB", "GB", "BR", "BR", "DE", "KR");
export const anyMode = fc.constantFrom(...Array(7).fill("test"), "live");

export const anyPick = fc.constantFrom(0, 0, 0, 0, 1, 1, 2, 3, 5);
/** Counts from the newest, which keeps a sequence busy with one child for a while. */
export const picked = (list, pick) => list.at(-1 - (pick % list.length));

const range = (name, declarationType) =>
  anyAge.map((ageLow) => ({ name, declarationType, ageLow, ageHigh: ageLow + 2 }));

/** A `k-id` signal has a pick in place of its verification, which `signalOf` fills in. */
export const anySignal = fc.oneof(
  fc.constantFrom("teen", "teen", "child", "adult").map((category) => ({ name: "xbox", category })),
  range("apple-ios", "selfDeclared"),
  fc.oneof(range("apple-ios", "governmentIDChecked"), range("google-play", "VERIFIED")),
  { weight: 3, arbitrary: anyPick.map((pick) => ({ name: "k-id", pick })) },
);

export function signalOf(model, signal) {
  if (signal?.name !== "k-id") return signal;
  const verification = picked([...model.verifications.values()], signal.pick);
  return verification && { name: "k-id", verificationId: verification.id };
}

/** Who comes to a gate: a player who is known if there is one, or else a new child. */
export const anyChild = {
  age: anyAge,
  jurisdiction: anyPlace,
  mode: anyMode,
  player: maybe(anyPick),
  signal: maybe(anySignal),
};

export function childOf(model, { age, jurisdiction, mode, player: pick, signal }) {
  const player = pick === undefined ? undefined : picked([...model.players.values()], pick);
  return {
    jurisdiction,
    mode: player?.mode ?? mode,
    kuid: player?.kuid,
    claimed: model.newBirthDate(age),
    signal: signalOf(model, signal),
  };
}
