import { describe, expect, test } from "vitest";
import { accessAgeOf, minimumAgeOf, needOf } from "../../src/rules/access.js";
import { place } from "./product.js";

describe.each([
  ["the product", (settings) => ({ place: place(settings), essential: undefined })],
  ["its essential product", (settings) => ({ place: place(), essential: place(settings) })],
])("in %s", (_name, gateWith) => {
  test.each([
    [{}, 13],
    [{ thresholdAge: 16 }, 13],
    [{ thresholdAge: 16, essential: true }, 16],
    [{ thresholdAge: 8, essential: true }, 13],
  ])("the permission %j needs consent below %i", (settings, age) => {
    const gate = gateWith({ permissions: [{ name: "chat", ...settings }] });
    expect(accessAgeOf(gate)).toBe(age);
    expect([age - 1, age].map((each) => needOf(gate, { age: each, consented: false }))).toEqual([
      "consent",
      "nothing",
    ]);
  });

  test.each([
    [{ minimumAge: 12 }, 8],
    [{ minimumAge: 12, essential: true }, 12],
    [{ minimumAge: 5, essential: true }, 8],
  ])("a minimum age of 8 and the permission %j admit from %i", (settings, age) => {
    expect(minimumAgeOf(gateWith({ minimumAge: 8, permissions: [{ name: "chat", ...settings }] }))).toBe(age);
  });
});

test.each([
  [{ age: 7, consented: true }, "prohibited"],
  [{ age: 12, consented: false, verifiedAge: 12 }, "consent"],
  [{ age: 12, consented: true }, "nothing"],
  [{ age: 30, consented: false }, "assurance"],
  [{ age: 30, consented: false, verifiedAge: 12 }, "assurance"],
  [{ age: 30, consented: false, verifiedAge: 13 }, "nothing"],
])("with automatic age assurance, %j needs %s", (applicant, need) => {
  const gate = { place: place({ minimumAge: 8, automaticAgeAssurance: ["US"] }), essential: undefined };
  expect(needOf(gate, applicant)).toBe(need);
});
