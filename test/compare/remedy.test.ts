import { expect, test, vi } from "vitest";
import { RUN_VARIABLE, RunHost } from "../../src/runtime/run-channel.js";
import { startMock } from "../support/mock.js";
import { compareWith, having, probesNamed, seedWith, startStub, WITHOUT_JURISDICTIONS } from "./support.js";

const remediesOf = (comparison) =>
  Object.fromEntries(having(comparison, "differs").map(({ id, remedy }) => [id, remedy]));

const WRAP = "`wrapSessionGet: true` at the top of the seed";
const READS = "`targetHeaderOnReads: true` on the organization";

test("with the settings that each change a few answers, each difference names its own", async () => {
  const seed = seedWith({ wrapSessionGet: true, organization: { targetHeaderOnReads: true } });
  const kid = await startMock({ seed, strict: true, quirks: ["sparse", "late-session"] });
  expect(remediesOf(await compareWith(kid, { target: "8", probes: WITHOUT_JURISDICTIONS }))).toEqual({
    "session-get": `Use ${WRAP}.`,
    "header-on-challenge-reads": `Use ${READS}.`,
    "header-on-session-get": `Use ${READS}.`,
    "unknown-field": "Use `--strict`.",
    "lower-case-jurisdiction": "Use `--strict`.",
    "session-id-alias": "Use `--strict`.",
    "challenge-id-alias": "Use `--strict`.",
    "minimum-age-alias": "Use `--strict`.",
    "set-guardian-permissions": "Use `--strict`.",
    "header-on-other-methods": "Use `--strict`.",
    "passed-status": "Use `--quirks sparse`.",
    "document-result": "Use `--quirks sparse`.",
    "session-just-made": "Use `--quirks late-session`.",
  });
});

test.each([
  ["extra-fields", ["adult-check", "error-body"]],
  ["bare-errors", ["bad-key", "error-body"]],
])("the quirk %s is named for what it changes", async (quirk, ids) => {
  const kid = await startMock({ seed: seedWith(), quirks: [quirk] });
  const comparison = await compareWith(kid, { probes: probesNamed("adult-check", "bad-key", "error-body") });
  expect(remediesOf(comparison)).toEqual(
    Object.fromEntries(ids.map((id) => [id, `Use \`--quirks ${quirk}\`.`])),
  );
});

test("under kid-mock run, the mocks of the comparison stay out of the run", async () => {
  const kid = await startMock({ seed: seedWith() });
  const run = new RunHost(["bare-errors"]);
  vi.stubEnv(RUN_VARIABLE, run.file);
  const comparison = await compareWith(kid, { probes: probesNamed("number-as-text") });
  expect(run.close()).toEqual({ quirk: new Set(), guess: new Set() });
  expect(having(comparison, "same")).toHaveLength(1);
});

test("a difference that needs two settings names both", async () => {
  const kid = await startMock({
    seed: seedWith(),
    strict: true,
    quirks: ["bare-errors", "sparse", "extra-fields"],
  });
  expect(
    remediesOf(await compareWith(kid, { probes: probesNamed("unknown-field", "passed-status") })),
  ).toEqual({
    "unknown-field": "Use `--strict` and `--quirks bare-errors`.",
    "passed-status": "Use `--quirks sparse,extra-fields`.",
  });
});

test("other ages in a jurisdiction give its override, and upset no other probe", async () => {
  const jurisdictions = {
    "US-CA": { digitalConsentAge: 15, civilAge: 19 },
    KR: { shouldDisplay: false, ageAssuranceRequired: true, ageCollectionMethods: ["date-of-birth"] },
  };
  const probes = [
    ...WITHOUT_JURISDICTIONS,
    ...probesNamed("jurisdiction-US-CA", "jurisdiction-US", "jurisdiction-KR"),
  ];
  const comparison = await compareWith(await startMock({ seed: seedWith({ product: { jurisdictions } }) }), {
    probes,
  });
  expect(remediesOf(comparison)).toEqual({
    "jurisdiction-US-CA":
      "Use `jurisdictions: { US-CA: { digitalConsentAge: 15, civilAge: 19 } }` on the product.",
    "jurisdiction-KR":
      'Use `jurisdictions: { KR: { shouldDisplay: false, ageAssuranceRequired: true, ageCollectionMethods: ["date-of-birth"] } }` on the product.',
  });
});

test("an answer that no setting gives has no remedy, and one that a setting half gives says so", async () => {
  const ages = { digitalConsentAge: 14, civilAge: 18, shouldDisplay: true, ageAssuranceRequired: false };
  const stub = await startStub((response, { url }) => {
    const requirements = {
      ...ages,
      approvedAgeCollectionMethods: ["palm"],
      ...(url.endsWith("GB") && { civilAge: "many" }),
    };
    if (url.includes("get-requirements")) response.end(JSON.stringify(requirements));
    else response.writeHead(url.includes("/challenge/") ? 400 : 422).end();
  });
  const probes = probesNamed("number-as-text", "unknown-id", "jurisdiction-GB", "jurisdiction-DE");
  expect(remediesOf(await compareWith(stub, { probes }))).toEqual({
    "number-as-text": "None: no setting makes the mock agree.",
    "unknown-id": "Use `--quirks bare-errors`. No setting makes the mock agree on the rest.",
    "jurisdiction-DE":
      "Use `jurisdictions: { DE: { digitalConsentAge: 14 } }` on the product. No setting makes the mock agree on the rest.",
    "jurisdiction-GB": "None: no setting makes the mock agree.",
  });
});
