import { expect, test } from "vitest";
import { recipientsOf } from "../../../src/rules/webhooks/recipients.js";

test.each([
  [null, [{ productId: 7, extraFields: {} }]],
  [
    9,
    [
      { productId: 9, extraFields: { onBehalfOfProductId: 7 } },
      { productId: 7, extraFields: { initiatedByProductId: 9 } },
    ],
  ],
])("the recipients of product 7's event with initiator %s", (initiatorId, recipients) => {
  expect(recipientsOf({ productId: 7, initiatorId })).toStrictEqual(recipients);
});
