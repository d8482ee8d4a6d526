import { expect, test } from "vitest";
import { JURISDICTION_TABLE } from "../../src/rules/jurisdiction-table.js";
import { jurisdictionSchema } from "../../src/schemas/primitives.js";
import { place } from "./product.js";

test.each([
  ["US", 13, 18],
  ["US-CA", 13, 18],
  ["US-AL", 13, 19],
  ["US-NE", 13, 19],
  ["US-MS", 13, 21],
  ["BR", 13, 18],
  ["GB", 13, 18],
  ["ES", 14, 18],
  ["FR", 15, 18],
  ["DE", 16, 18],
  ["DE-BY", 16, 18],
  ["KR", 14, 19],
  ["XK", 16, 18],
  ["AQ", 16, 18],
])("%s has consent at %i and majority at %i", (code, digitalConsentAge, civilAge) => {
  expect(place({}, code)).toMatchObject({ digitalConsentAge, civilAge });
});

test.each([
  ["GB", "GB"],
  ["XK", "XK"],
  ["ps-wbk", "PS-WBK"],
  ["GB-SCT", "GB-SCT"],
  ["FR-75C", "FR-75C"],
  ["us-ca", "US-CA"],
  ...["XX", "USA", "UK", "EU", "US-ZZ", "US-", "US_CA", " US", "ſe", "__proto__"].map((code) => [
    code,
    undefined,
  ]),
])("the code %j reads as %s", (given, code) => {
  expect(jurisdictionSchema.safeParse(given).data).toBe(code);
});

test("every row has a valid code, ordered ages and its sources", () => {
  const faulty = Object.entries(JURISDICTION_TABLE).filter(
    ([code, row]) =>
      !jurisdictionSchema.safeParse(code).success ||
      row.digitalConsentAge > row.civilAge ||
      !row.consentSource ||
      !row.civilSource,
  );
  expect(faulty).toEqual([]);
});

test("every member of the European Economic Area has a row of its own", () => {
  const members = "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK";
  expect(members.split(" ").filter((code) => !(code in JURISDICTION_TABLE))).toEqual([]);
});

const SETTINGS = {
  minimumAge: 6,
  automaticAgeAssurance: ["GB", "US-TX"],
  jurisdictions: {
    US: { minimumAge: 8, civilAge: 20, bannedPermissions: ["chat"], ageAssuranceRequired: true },
    "US-TX": { digitalConsentAge: 16, minimumAge: 0, shouldDisplay: false, bannedPermissions: [] },
  },
};
const DEFAULTS = {
  digitalConsentAge: 13,
  civilAge: 18,
  minimumAge: 6,
  shouldDisplay: true,
  ageAssuranceRequired: false,
  automaticAgeAssurance: false,
  bannedPermissions: [],
  ageCollectionMethods: ["date-of-birth", "age-slider", "platform-account"],
  verificationMethods: {},
};
const IN_US = { minimumAge: 8, civilAge: 20, bannedPermissions: ["chat"], ageAssuranceRequired: true };

test.each([
  ["SE", {}],
  ["GB-WLS", { automaticAgeAssurance: true }],
  ["US", IN_US],
  ["US-MS", IN_US],
  ["US-TX", { ...IN_US, ...SETTINGS.jurisdictions["US-TX"], automaticAgeAssurance: true }],
])("a product's overrides in %s", (code, differences) => {
  const { product: _product, permissions: _permissions, ...rules } = place(SETTINGS, code);
  expect(rules).toEqual({ jurisdiction: code, ...DEFAULTS, ...differences });
});

const IN_BRAZIL = {
  profiling: 18,
  "targeted-ads": 18,
  "loot-boxes-paid-cosmetic-only": 18,
  "loot-boxes-paid-gameplay-impacting": 18,
  "direct-marketing": 12,
};

test.each([
  ["BR", IN_BRAZIL],
  ["BR-SP", IN_BRAZIL],
  ["US", {}],
])("the verified-age thresholds in %s", (code, thresholds) => {
  const { permissions } = place({ permissions: ["chat", ...Object.keys(IN_BRAZIL)] }, code);
  expect(Object.fromEntries(permissions.map((each) => [each.name, each.verifiedAgeThreshold]))).toEqual(
    thresholds,
  );
});

test.each([
  ["US", 16, 16],
  ["BR", 16, 18],
  ["BR", 21, 21],
  ["BR-SP", 21, 14],
])("in %s a product's own threshold of %i comes to %i", (code, verifiedAgeThreshold, expected) => {
  const settings = {
    permissions: [{ name: "profiling", verifiedAgeThreshold }],
    jurisdictions: { "BR-SP": { permissions: { profiling: { verifiedAgeThreshold: 14 } } } },
  };
  expect(place(settings, code).permissions[0].verifiedAgeThreshold).toBe(expected);
});
