import { expect, test } from "vitest";
import {
  facialThresholds,
  judge,
  judgeAgain,
  personaAges,
} from "../../../src/rules/verification/simulator.js";

const TERMS = {
  digitalConsentAge: 13,
  civilAge: 18,
  requiredAge: 18,
  today: "2030-06-15",
  passIfOver: 18,
  failIfUnder: 18,
};

test.each([
  [{}, { adult: 30, teen: 15, child: 10 }],
  [{ digitalConsentAge: 16 }, { adult: 30, teen: 16, child: 13 }],
  [{ civilAge: 21 }, { adult: 33, teen: 16, child: 10 }],
  [{ digitalConsentAge: 18 }, { adult: 30, child: 15 }],
  [{ digitalConsentAge: 0 }, { adult: 30, teen: 8 }],
  [{ requiredAge: 65 }, { adult: 65, teen: 15, child: 10 }],
  [{ passIfOver: 40 }, { adult: 40, teen: 15, child: 10 }],
  [{ civilAge: 150 }, { adult: 150, teen: 81, child: 10 }],
])("personas follow the terms %j", (terms, ages) => {
  expect(Object.fromEntries(personaAges({ ...TERMS, ...terms }))).toEqual(ages);
});

test.each([
  [{}, 0, 18, 18],
  [{ passIfOver: 25 }, 0, 25, 18],
  [{ failIfUnder: 12 }, 0, 18, 12],
  [{ failIfUnder: 21 }, 0, 21, 21],
  [{ passIfOver: 16 }, 0, 16, 16],
  [{ passIfOver: 16 }, 18, 18, 18],
])(
  "for a criterion of 18, %j over a floor of %i passes from %i and fails under %i",
  (options, floor, passIfOver, failIfUnder) => {
    expect(facialThresholds(18, options, floor)).toEqual({ passIfOver, failIfUnder });
  },
);

test.each([
  [11, "FAIL"],
  [12, "inconclusive"],
  [24, "inconclusive"],
  [25, "PASS"],
  [150, "PASS"],
])("between 12 and 25, an estimate of %i is %s", (age, expected) => {
  const judged = judge(
    "age-estimation-scan",
    { outcome: "age", age },
    { ...TERMS, passIfOver: 25, failIfUnder: 12 },
  );
  expect(typeof judged === "string" ? judged : judged.status).toBe(expected);
});

test.each([
  ["2012-06-15", "PASS"],
  ["2012-06-16", "FAIL"],
])("a document of someone born on %s is a %s, whatever the facial thresholds", (dateOfBirth, status) => {
  const judged = judge("id-document", { outcome: "date", dateOfBirth }, { ...TERMS, passIfOver: 25 });
  expect(judged).toMatchObject({ status, finding: { dob: dateOfBirth } });
});

test.each([
  [{ method: "id-document", age: { low: 17, high: 17 }, dob: "2012-01-01" }, "PASS"],
  [{ method: "age-key", age: { low: 21, high: 100 } }, "PASS"],
  [{ method: "age-key", age: { low: 13, high: 100 } }, undefined],
  [{ method: "age-estimation-scan", age: { low: 13, high: 17 } }, "FAIL"],
  [{ method: "age-estimation-scan", age: { low: 14, high: 18 } }, undefined],
] as const)("the earlier finding %j now gives %s", (finding, status) => {
  expect(judgeAgain(finding, TERMS)?.status).toBe(status);
});
