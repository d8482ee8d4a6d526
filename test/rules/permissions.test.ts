import { describe, expect, test } from "vitest";
import { NO_CHOICES, permissionsOf, unlockedBy, withGuardianChoice } from "../../src/rules/permissions.js";
import { place } from "./product.js";

const decided = (name, kind) => (kind ? { ...NO_CHOICES, [kind]: [name] } : NO_CHOICES);

test.each([
  [{ minimumAge: 10 }, 9, "granted", "PROHIBITED", false],
  [{ minimumAge: 10, essential: true }, 9, undefined, "PROHIBITED", false],
  [{ minimumAge: 10 }, 10, undefined, "GUARDIAN", false],
  [{}, 12, undefined, "GUARDIAN", false],
  [{}, 12, "granted", "GUARDIAN", true],
  [{}, 12, "requested", "GUARDIAN", false],
  [{}, 12, "required", "GUARDIAN", true],
  [{ essential: true }, 12, "withheld", "GUARDIAN", true],
  [{ thresholdAge: 16 }, 15, undefined, "GUARDIAN", false],
  [{ thresholdAge: 16 }, 16, undefined, "PLAYER", true],
  [{ thresholdAge: 8 }, 8, undefined, "PLAYER", true],
  [{}, 13, undefined, "PLAYER", true],
  [{}, 13, "withheld", "PLAYER", false],
  [{ defaultOffUnder: 18 }, 17, undefined, "PLAYER", false],
  [{ defaultOffUnder: 18 }, 17, "requested", "PLAYER", true],
  [{ defaultOffUnder: 18 }, 17, "granted", "PLAYER", true],
  [{ defaultOffUnder: 18 }, 18, undefined, "PLAYER", true],
])("%j at %i, %s, is managed by %s and enabled: %s", (settings, age, choice, managedBy, enabled) => {
  const here = place({ permissions: [{ name: "chat", ...settings }] });
  expect(permissionsOf(here, { age, choices: decided("chat", choice) })).toStrictEqual([
    { name: "chat", enabled, managedBy },
  ]);
});

test.each([
  ["BE", "PROHIBITED", false],
  ["US", "PLAYER", true],
])("a permission that is banned in Belgium, for an adult in %s", (code, managedBy, enabled) => {
  const here = place({ permissions: ["chat"], jurisdictions: { BE: { bannedPermissions: ["chat"] } } }, code);
  expect(permissionsOf(here, { age: 30, choices: decided("chat", "requested") })).toStrictEqual([
    { name: "chat", enabled, managedBy },
  ]);
});

test.each([
  ["profiling", 17, 18, "requested", "PROHIBITED", false, 18],
  ["profiling", 18, undefined, "requested", "PLAYER", false, 18],
  ["profiling", 18, 17, "requested", "PLAYER", false, 18],
  ["profiling", 18, 18, undefined, "PLAYER", false, 18],
  ["profiling", 18, 18, "requested", "PLAYER", true, 18],
  ["direct-marketing", 11, 12, "requested", "PROHIBITED", false, 12],
  ["direct-marketing", 12, undefined, "granted", "PLAYER", false, 12],
  ["direct-marketing", 12, 12, "requested", "PLAYER", true, 12],
])(
  "in Brazil, %s at %i with verified age %s, %s, is managed by %s and enabled: %s",
  (name, age, verifiedAge, choice, managedBy, enabled, verifiedAgeThreshold) => {
    const standing = { age, verifiedAge, choices: decided(name, choice) };
    expect(permissionsOf(place({ permissions: [name] }, "BR"), standing)).toStrictEqual([
      { name, enabled, managedBy, verifiedAgeThreshold },
    ]);
  },
);

test.each([
  [undefined, []],
  [11, []],
  [12, ["direct-marketing"]],
  [18, ["profiling", "direct-marketing"]],
])("in Brazil, a verified age of %s unlocks %j", (verifiedAge, names) => {
  const here = place({ permissions: ["chat", "profiling", "direct-marketing"] }, "BR");
  expect(unlockedBy(verifiedAge, here)).toEqual(names);
});

describe("a guardian's choice for an eight-year-old", () => {
  const here = place({
    permissions: [
      { name: "play", essential: true },
      "chat",
      "voice",
      { name: "forums", minimumAge: 10 },
      { name: "trading", minimumAge: 14 },
    ],
  });
  const enabledAt = (age, choices) =>
    permissionsOf(here, { age, choices }).flatMap(({ name, enabled }) => (enabled ? [name] : []));
  const first = withGuardianChoice(NO_CHOICES, here, 8, ["chat", "forums"]);

  test.each([
    [8, ["play", "chat"]],
    [10, ["play", "chat"]],
    [13, ["play", "chat"]],
    [14, ["play", "chat", "trading"]],
  ])("leaves these on at %i: %j", (age, names) => {
    expect(enabledAt(age, first)).toEqual(names);
  });

  test("is replaced by the next one", () => {
    expect(enabledAt(13, withGuardianChoice(first, here, 10, ["forums"]))).toEqual(["play", "forums"]);
  });
});
