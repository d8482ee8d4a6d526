import { expect, test } from "vitest";
import { describeProblems } from "../../../src/lib/parse.js";
import { checkSeed } from "../../../src/seed/check.js";
import { seedOf } from "../../support/seed-files.js";

const OTHER = { id: 2, name: "Other", products: [{ id: 9, name: "Theirs", apiKeys: ["theirs"] }] };
const hours = (settings) => ({ name: "hours", type: "numerical", ...settings });

function problemsOf(products, other = OTHER) {
  const checked = checkSeed({ organizations: [other, ...seedOf(...products).organizations] });
  return checked.ok ? undefined : describeProblems(checked.problems).replaceAll("organizations[1].", "");
}

test.each([
  [
    [{ id: 1, essentialProductId: 3 }],
    "products[0].essentialProductId: product 1 refers to product 3, which does not exist",
  ],
  [
    [{ id: 1, bundledProductIds: [3] }],
    "products[0].bundledProductIds[0]: product 1 refers to product 3, which does not exist",
  ],
  [[{ id: 1, essentialProductId: 1 }], "products[0].essentialProductId: product 1 refers to itself"],
  [[{ id: 1, bundledProductIds: [1] }], "products[0].bundledProductIds[0]: product 1 refers to itself"],
  [
    [{ id: 1, essentialProductId: 9 }],
    "products[0].essentialProductId: product 1 refers to product 9 of another organization",
  ],
  [
    [{ id: 1, bundledProductIds: [9] }],
    "products[0].bundledProductIds[0]: product 1 refers to product 9 of another organization",
  ],
  [
    [{ id: 1, essentialProductId: 2 }, { id: 2, essentialProductId: 3 }, { id: 3 }],
    "products[0].essentialProductId: 1 needs 2, which needs 3: a chain, but an essential product cannot have one itself",
  ],
  [
    [
      { id: 1, essentialProductId: 2 },
      { id: 2, essentialProductId: 1 },
    ],
    "products[0].essentialProductId: products 1 and 2 are each other's essential product, which is a cycle; products[1].essentialProductId: products 2 and 1 are each other's essential product, which is a cycle",
  ],
  [[{ id: 9 }], "products[0].id: duplicate product id 9"],
  [[{ id: 1 }, { id: "1" }], "products[1].id: duplicate product id 1"],
  [[{ id: 1, apiKeys: [{ key: "theirs", mode: "live" }] }], "products[0].apiKeys[0]: duplicate API key"],
  [
    [{ id: 1, permissions: ["chat", { name: "chat" }] }],
    "products[0].permissions[1]: duplicate permission chat",
  ],
  [[{ id: 1, preferences: [hours(), hours()] }], "products[0].preferences[1]: duplicate preference hours"],
  [
    [{ id: 1, bundledProductIds: [2, 2] }, { id: 2 }],
    "products[0].bundledProductIds[1]: duplicate bundled product 2",
  ],
  [[{ id: 1, jurisdictions: { BE: {}, be: {} } }], "products[0].jurisdictions.be: duplicate jurisdiction BE"],
  [
    [{ id: 1, preferences: [hours({ min: 2, max: 1 })] }],
    "products[0].preferences[0].min: must not be above max",
  ],
])("%j is refused", (products, message) => {
  expect(problemsOf(products)).toBe(message);
});

test("two organizations cannot share an id", () => {
  expect(problemsOf([], { ...OTHER, id: 1 })).toBe("id: duplicate organization id 1");
});

test("a default must be one of a preference's answers", () => {
  expect(problemsOf([{ id: 1, preferences: [hours({ max: 8, default: 9 })] }])).toMatch(/\.default: .*8/);
});

test("games may share an essential product, and bundle each other", () => {
  const game = (id, other) => ({ id, essentialProductId: 3, bundledProductIds: [other] });
  expect(problemsOf([game(1, 2), game(2, 1), { id: 3 }])).toBeUndefined();
});
