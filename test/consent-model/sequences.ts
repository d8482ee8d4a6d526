import fc from "fast-check";
import { maybe } from "./inputs.js";
import { OPERATIONS } from "./operations/index.js";

const NEW = { player: undefined, signal: undefined };
const KNOWN = { player: 0, signal: undefined };
const AS_SHOWN = { correctedAge: undefined };
const YOUTH = { ...NEW, age: 15, jurisdiction: "US-CA" };
const ADULT = { ...NEW, age: 25, jurisdiction: "US-CA" };
const CONSENTED = [
  ["check", { ...NEW, age: 15, jurisdiction: "DE" }],
  ["approve", AS_SHOWN],
];
const STRICTER = { ...KNOWN, signal: { name: "apple-ios", ageLow: 13, ageHigh: 15 } };
const BY_VERIFICATION = { signal: { name: "k-id", pick: 0 } };
const LENIENT = { minimumAge: 0, automaticAgeAssurance: [] };
const PASSING = { criteria: { age: 10 }, age: 25, isFinished: true };

/**
 * Paths that are too deep to meet by chance, as `[operation, fixed inputs]`. Each operation acts on the newest
 * subject, in the first of two products unless it names the `other`. Its remaining inputs are random.
 */
const outlines = (other) => [
  // A verification outlives its session.
  [
    ["check", ADULT],
    ["verify", { session: 0, isFinished: false }],
    ["revokeSession"],
    ["finishVerification"],
  ],
  // A product changes while age assurance is open.
  [
    ["check", { ...ADULT, jurisdiction: "GB" }],
    ["editProduct"],
    ["proveOnPage"],
    ["changePermissions"],
    ["noticesWidget"],
  ],
  // A bulk request outlives a product that it names.
  [
    ["bulk", { ...ADULT, ids: [5] }],
    ["replaceProduct", { id: 5 }],
    ["replaceProduct", { id: 5 }],
    ["approve"],
  ],
  // A proved age needs consent, at the gate.
  [
    ["check", { ...ADULT, jurisdiction: "GB" }],
    ["proveOnPage", { age: 14 }],
  ],
  // An estimate is in a younger category than the claim.
  [
    ["check", { ...ADULT, age: 18, jurisdiction: "GB" }],
    ["proveOnPage", { age: 17, isExact: false }],
  ],
  // A proved age needs consent, in an upgrade.
  [
    ["editProduct", LENIENT],
    ["check", { ...ADULT, jurisdiction: "BR" }],
    ["upgradeByAge", { name: "direct-marketing", signal: undefined }],
    ["proveOnPage", { age: 12 }],
  ],
  // A move follows an approved upgrade.
  [["check", YOUTH], ["upgrade"], ["approve"], ["move", { jurisdiction: "DE" }], ["approve"]],
  // A move follows an accepted invitation.
  [["checkInBrowser", YOUTH], ["invite"], ["approveOnPage"], ["move", { jurisdiction: "DE" }], ["approve"]],
  // An adult's age check finds another age.
  [["checkInBrowser", ADULT], ["verifyAdult"], ["proveOnPage"], ["changeInBrowser"]],
  // A move is approved on the page.
  [["check", YOUTH], ["move", { jurisdiction: "DE" }], ["approveOnPage"], ["move"]],
  // The test method decides an upgrade.
  [["check", YOUTH], ["upgrade"], ["setChallengeStatus", { status: "PASS" }]],
  // The permissions widget answers an upgrade.
  [["check", { ...NEW, age: 12 }], ["approve", { grantsAll: false }], ["upgrade"], ["permissionsWidget"]],
  // A correction reaches another product.
  [
    ...CONSENTED,
    ["check", { ...KNOWN, ...other, jurisdiction: "US-CA" }],
    ["approve"],
    ["upgrade"],
    ["approve", { correctedAge: 10 }],
  ],
  // A signalled age meets an upgrade.
  [
    ...CONSENTED,
    ["check", { ...STRICTER, ...other, jurisdiction: "US-CA" }],
    ["upgrade"],
    ["approve", AS_SHOWN],
  ],
  // A signalled age meets consent.
  [...CONSENTED, ["check", { ...STRICTER, productId: 7, jurisdiction: "DE" }], ["approve", AS_SHOWN]],
  // A signalled age meets age assurance.
  [
    ...CONSENTED,
    ["check", { ...STRICTER, ...other, jurisdiction: "BR" }],
    ["upgradeByAge"],
    ["approve", AS_SHOWN],
  ],
  // Birthdays pass while challenges are open.
  [["check", { ...NEW, age: 12 }], ["wait"], ["approve"], ["upgrade"], ["wait"], ["approveOnPage"]],
  // A young player's bulk request.
  [
    ["check", { ...NEW, productId: 2, age: 10 }],
    ["approve", AS_SHOWN],
    ["bulk", { ...KNOWN, ids: [3, 4, 5] }],
    ["approve"],
  ],
  // A paired challenge fails.
  [
    ["check", { ...YOUTH, jurisdiction: "DE", through: 1 }],
    ["open"],
    ["mail"],
    ["deny"],
    ["read", { isOwner: true }],
  ],
  // A known player proves an age.
  [...CONSENTED, ["check", { ...KNOWN, ...other, jurisdiction: "GB" }], ["proveOnPage", { age: 13 }]],
  // An account is deleted with work open.
  [...CONSENTED, ["bulk", KNOWN], ["approve"], ["upgrade"], ["deleteAccount"]],
  // The essential product is approved first.
  [
    ["editProduct", { ...LENIENT, productId: 1, permissions: [{ name: "voice-chat", essential: true }] }],
    ["editProduct", LENIENT],
    ["check", { ...NEW, productId: 1, age: 12 }],
    ["approve", AS_SHOWN],
    ["check", KNOWN],
    ["approve", { grantsAll: false }],
  ],
  // A verification is revoked while a challenge is open.
  [
    ["verify", { ...PASSING, session: undefined }],
    ["check", { ...NEW, ...BY_VERIFICATION, age: 15, jurisdiction: "DE" }],
    ["revokeVerification"],
    ["approve"],
  ],
  // A verification is offered to a second session.
  [
    ["check", ADULT],
    ["verify", { ...PASSING, session: 0 }],
    ["check", { ...ADULT, ...BY_VERIFICATION }],
  ],
  // A card's result is used as a signal.
  [["verify", { ending: "card", isFinished: true }], ["gateWidget", BY_VERIFICATION], ["continueWidget"]],
  // A widget loses its session.
  [["gateWidget", { ...ADULT, kind: "e2e", isOpened: true }], ["revokeSession"], ["continueWidget"]],
  // A widget loses its player.
  [...CONSENTED, ["gateWidget", { ...KNOWN, ...other }], ["deleteAccount"], ["continueWidget"]],
  // A challenge loses its initiator.
  [["check", { ...YOUTH, jurisdiction: "DE", through: 0 }], ["replaceProduct", { id: 2 }], ["approve"]],
];

function operation(name, fixed = {}) {
  const inputs = Object.entries(OPERATIONS[name].input).map(([field, arbitrary]) => [
    field,
    field in fixed ? fc.constant(fixed[field]) : arbitrary,
  ]);
  return fc.record({ operation: fc.constant(name), ...Object.fromEntries(inputs) });
}

const anyOperation = fc.oneof(
  ...Object.entries(OPERATIONS).map(([name, { weight }]) => ({ weight, arbitrary: operation(name) })),
);

/** Now and then an operation is left out, which lets a failure shrink, or another comes between. */
function pathAlong(outline, productId) {
  const steps = outline.flatMap(([name, fixed]) => [
    fc.option(operation(name, { productId, mode: "test", pick: 0, isAny: false, ...fixed }), { freq: 30 }),
    maybe(anyOperation, 5),
  ]);
  return fc.tuple(...steps);
}

const anyPath = fc.oneof(
  ...[
    [3, 4],
    [4, 7],
    [5, 3],
  ].flatMap(([productId, otherId]) =>
    outlines({ productId: otherId }).map((outline) => pathAlong(outline, productId)),
  ),
);

export const anySequence = fc
  .array(fc.oneof({ weight: 3, arbitrary: anyOperation }, anyPath), { maxLength: 50, size: "max" })
  .map((parts) => parts.flat().filter(Boolean));
