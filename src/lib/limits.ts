const KIB = 1024;
const MIB = 1024 * KIB;
export const DAY_MS = 24 * 60 * 60_000;

/** Every bound on input and on what is kept. docs/limits.md gives them in words. */
export const LIMITS = {
  bodyBytes: MIB,
  seedBytes: 4 * MIB,
  seedTokens: 1_000_000,
  snapshotBytes: 512 * MIB,
  nesting: 32,
  listLength: 1_000,
  entries: 250_000,
  nameLength: 200,
  urlLength: 2_048,
  textLength: 10_000,
  yamlAliases: 1_000,
  waitingCalls: 1_000,
  waitMs: 300_000,
  sandboxes: 500,
  sandboxIdleMs: 60 * 60_000,
  faults: 1_000,
  pageSize: 100_000,
  warningsPerCall: 20,
  journalEntries: 5_000,
  journalBodyLength: 8 * KIB,
  emails: 10_000,
  finishedDeliveries: 50_000,
  attemptsPerDelivery: 50,
  receiverAnswerBytes: 64 * KIB,
  receiverAnswerKeptBytes: KIB,
  deliveriesInFlightPerProduct: 8,
} as const;
