import { expect, test } from "vitest";
import { rangeOfSignal, readSignal, refuseAgeConflict } from "../../src/rules/signals.js";
import { refusalOf } from "./product.js";

const US = { digitalConsentAge: 13, civilAge: 18 };
const KOREA = { digitalConsentAge: 14, civilAge: 19 };

test.each([
  ["xbox", "child", [0, 12], [0, 13]],
  ["xbox", "teen", [13, 17], [14, 18]],
  ["xbox", "adult", [18, 100], [19, 100]],
  ["meta-horizon", "CH", [10, 12], [10, 13]],
  ["meta-horizon", "TN", [13, 17], [14, 18]],
  ["meta-horizon", "AD", [18, 100], [19, 100]],
  ["k-id", "digital-minor", [0, 12], [0, 13]],
  ["k-id", "digital-youth", [13, 17], [14, 18]],
  ["k-id", "adult", [18, 100], [19, 100]],
])("%s %s is %j in the US and %j in Korea", (name, category, ...ranges) => {
  expect([US, KOREA].map((bounds) => rangeOfSignal({ name, category }, bounds))).toEqual(
    ranges.map(([low, high]) => ({ low, high })),
  );
});

test("where consent comes with majority, the middle category is that one age", () => {
  const bounds = { digitalConsentAge: 18, civilAge: 18 };
  expect(rangeOfSignal({ name: "xbox", category: "teen" }, bounds)).toEqual({ low: 18, high: 18 });
});

const BOUNDS = "ageLow and ageHigh must satisfy 0 <= ageLow <= ageHigh <= 100";
const NAMES = "use one of apple-ios, google-play, xbox, meta-horizon, k-id";

test.each([
  [{ category: "adult" }, "Platform name must be provided"],
  [{ name: "steam" }, `Unknown platform name "steam"; ${NAMES}`],
  [{ name: "constructor" }, `Unknown platform name "constructor"; ${NAMES}`],
  [{ name: "apple-ios", category: "adult" }, "Platform must have age range specified"],
  [{ name: "google-play" }, "Platform must have age range specified"],
  [
    { name: "xbox", category: "teen", ageLow: 13, ageHigh: 17 },
    "Provide either category or ageLow and ageHigh, not both",
  ],
  [{ name: "apple-ios", ageLow: 0 }, "ageLow and ageHigh must both be provided"],
  [{ name: "apple-ios", ageHigh: 17 }, "ageLow and ageHigh must both be provided"],
  [{ name: "apple-ios", ageLow: 18, ageHigh: 17 }, "Invalid range: ageLow is above ageHigh"],
  [{ name: "apple-ios", ageLow: -1, ageHigh: 17 }, BOUNDS],
  [{ name: "apple-ios", ageLow: 18, ageHigh: 101 }, BOUNDS],
  [{ name: "xbox", category: "TN" }, "category: xbox takes one of child, teen, adult"],
  [{ name: "xbox", verificationId: "v" }, "category: xbox takes one of child, teen, adult"],
  [{ name: "k-id" }, "category: k-id takes one of digital-minor, digital-youth, adult"],
])("%j is refused: %s", (signal, message) => {
  expect(refusalOf(() => rangeOfSignal(signal, US))).toEqual([400, "INVALID_INPUT", message]);
});

test.each([
  ["apple-ios", "paymentChecked", true],
  ["apple-ios", "governmentIDChecked", true],
  ["apple-ios", "guardianPaymentChecked", true],
  ["apple-ios", "guardianGovernmentIDChecked", true],
  ["apple-ios", "confirmed", true],
  ["apple-ios", "selfDeclared", false],
  ["apple-ios", "VERIFIED", false],
  ["apple-ios", undefined, false],
  ["google-play", "VERIFIED", true],
  ["google-play", "SUPERVISED", true],
  ["google-play", "verified", false],
  ["xbox", "VERIFIED", false],
  ["meta-horizon", "confirmed", false],
  ["k-id", "KIDVerified", false],
])("%s with the declaration %s is verified: %s", (name, declarationType, isVerified) => {
  expect(readSignal({ name, ageLow: 18, ageHigh: 25, declarationType }, US, undefined)).toStrictEqual({
    ageLow: 18,
    ...(isVerified && { proof: { platformName: name, declarationType } }),
  });
});

const proof = { platformName: "k-id", declarationType: "KIDVerified", verificationId: "v" };
const FOUND = { low: 21, high: 25 };

test.each([
  [{}, FOUND, { ageLow: 21, proof }],
  [{ declarationType: "confirmed" }, FOUND, { ageLow: 21, proof }],
  [{ category: "adult" }, FOUND, { ageLow: 18, proof }],
  [{ ageLow: 40, ageHigh: 50 }, FOUND, { ageLow: 21, proof }],
  [{ category: "adult" }, undefined, { ageLow: 18 }],
  [{}, undefined, undefined],
])("a k-id signal with %j, whose verification found %j", (fields, verified, reading) => {
  expect(readSignal({ name: "k-id", verificationId: "v", ...fields }, US, verified)).toStrictEqual(reading);
});

test.each([
  [0, 12, undefined],
  [0, 13, "it says digital-minor, but the claimed age is digital-youth"],
  [12, 18, "it says digital-minor, but the claimed age is adult"],
  [13, 12, undefined],
  [13, 17, undefined],
  [17, 18, "it says digital-youth, but the claimed age is adult"],
  [18, 12, undefined],
  [18, 17, undefined],
  [18, 60, undefined],
])("a signal from %i against a claim of %i: %s", (ageLow, claimed, cause) => {
  expect(refusalOf(() => refuseAgeConflict(claimed, { ageLow }, US, "The claim"))).toEqual(
    cause ? [400, "AGE_CONFLICT", `platformAgeSignal: ${cause}`] : ["not refused", undefined],
  );
});
