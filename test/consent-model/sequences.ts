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
const PASSING = { criteria: { age: 10 }, age: 25, isFinished: true };

/**
 * Paths that are too deep to meet by chance, as `[operation, fixed inputs]`. Each operation acts on the newest
 * subject, in the first of two products unless it names the `other`. Its remaining inputs are random.
 */
const outlines = (other) => [
  [
    ["check", ADULT],
    ["verify", { session: 0, isFinished: false }],
    ["revokeSession"],
    ["finishVerification"],
  ],
  [
    ["check", { ...ADULT, jurisdiction: "GB" }],
    ["editProduct"],
    ["proveOnPage"],
    ["changePermissions"],
    ["noticesWidget"],
  ],
  [
    ["bulk", { ...ADULT, ids: [5] }],
    ["replaceProduct", { id: 5 }],
    ["replaceProduct", { id: 5 }],
    ["approve"],
  ],
  [
    ["check", { ...ADULT, jurisdiction: "GB" }],
    ["proveOnPage", { age: 14 }],
  ],
  [
    ["check", { ...ADULT, age: 18, jurisdiction: "GB" }],
    ["proveOnPage", { age: 17, isExact: false }],
  ],
  [
    ["check", { ...ADULT, jurisdiction: "BR" }],
    ["upgradeByAge", { signal: undefined }],
    ["proveOnPage", { age: 12 }],
  ],
  [["check", YOUTH], ["upgrade"], ["approve"], ["move", { jurisdiction: "DE" }], ["approve"]],
  [["check", YOUTH], ["move", { jurisdiction: "DE" }], ["approveOnPage"], ["move"]],
  [["check", YOUTH], ["upgrade"], ["setChallengeStatus", { status: "PASS" }]],
  [["check", { ...NEW, age: 12 }], ["approve", { grantsAll: false }], ["upgrade"], ["permissionsWidget"]],
  [
    ...CONSENTED,
    ["check", { ...KNOWN, ...other }],
    ["approve"],
    ["upgrade"],
    ["approve", { correctedAge: 10 }],
  ],
  [
    ...CONSENTED,
    ["check", { ...STRICTER, ...other, jurisdiction: "US-CA" }],
    ["upgrade"],
    ["approve", AS_SHOWN],
  ],
  [...CONSENTED, ["check", { ...STRICTER, productId: 7, jurisdiction: "DE" }], ["approve", AS_SHOWN]],
  [
    ...CONSENTED,
    ["check", { ...STRICTER, ...other, jurisdiction: "BR" }],
    ["upgradeByAge"],
    ["approve", AS_SHOWN],
  ],
  [["check", { ...NEW, age: 12 }], ["wait"], ["approve"], ["upgrade"], ["wait"], ["approveOnPage"]],
  [
    ["check", { ...NEW, productId: 2, age: 10 }],
    ["approve", AS_SHOWN],
    ["bulk", { ...KNOWN, ids: [3, 4, 5] }],
    ["approve"],
  ],
  [
    ["check", { ...YOUTH, jurisdiction: "DE", through: 1 }],
    ["open"],
    ["mail"],
    ["deny"],
    ["read", { isOwner: true }],
  ],
  [...CONSENTED, ["check", { ...KNOWN, ...other, jurisdiction: "GB" }], ["proveOnPage", { age: 13 }]],
  [...CONSENTED, ["bulk", KNOWN], ["approve"], ["upgrade"], ["deleteAccount"]],
  [
    ["check", { ...NEW, productId: 1, age: 12 }],
    ["approve", AS_SHOWN],
    ["check", KNOWN],
    ["approve", { grantsAll: false }],
  ],
  [
    ["verify", { ...PASSING, session: undefined }],
    ["check", { ...NEW, ...BY_VERIFICATION, age: 15, jurisdiction: "DE" }],
    ["revokeVerification"],
    ["approve"],
  ],
  [
    ["check", ADULT],
    ["verify", { ...PASSING, session: 0 }],
    ["check", { ...ADULT, ...BY_VERIFICATION }],
  ],
  [["verify", { ending: "card", isFinished: true }], ["gateWidget", BY_VERIFICATION], ["continueWidget"]],
  [["gateWidget", { ...ADULT, kind: "e2e", isOpened: true }], ["revokeSession"], ["continueWidget"]],
  [...CONSENTED, ["gateWidget", { ...KNOWN, ...other }], ["deleteAccount"], ["continueWidget"]],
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
