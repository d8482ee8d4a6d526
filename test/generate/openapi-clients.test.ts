import { expect, test } from "vitest";
import { EVENT_TYPES } from "../../src/schemas/events.js";
import { DOCUMENT, OPERATIONS, resolved } from "../support/openapi.js";

// What a client that is generated from the document depends on.

const { schemas } = DOCUMENT.components;
const webhooks = Object.values(DOCUMENT.webhooks).map(({ post }) => post);

/** Every schema and other object that can be reached from these, following references. */
function reachedFrom(node, seen = new Set()) {
  if (typeof node !== "object" || node === null || seen.has(node)) return seen;
  seen.add(node);
  for (const child of [resolved(node), ...Object.values(node)]) reachedFrom(child, seen);
  return seen;
}

test("answers and events are open to new fields", () => {
  const reached = [...reachedFrom([OPERATIONS.map(({ responses }) => responses), webhooks])];
  expect(reached).toContain(schemas.Permission);
  expect(reached.filter(({ additionalProperties }) => additionalProperties === false)).toEqual([]);
});

test("requests are closed, and have no default that a generator would take for a required field", () => {
  expect(schemas.AgeGateCheckRequest.additionalProperties).toBe(false);
  const reached = [...reachedFrom(OPERATIONS.map(({ requestBody }) => requestBody))];
  const fields = reached.flatMap(({ properties = {} }) => Object.values(properties));
  expect(fields.filter((field) => "default" in field)).toEqual([]);
  expect(schemas.PostProductsRequest.properties.minimumAge.description).toBe("Default: `0`.");
});

test.each([
  ["/_mock/challenges/{id}/approve", false],
  ["/_mock/challenges/{id}/deny", false],
  ["/_mock/verifications/{id}/complete", false],
  ["/_mock/deliveries/settle", false],
  ["/_mock/sandboxes", false],
  ["/_mock/faults", true],
  ["/_mock/products", true],
  ["/api/v1/age-gate/check", true],
])("POST %s needs a body: %s", (path, required) => {
  expect(DOCUMENT.paths[path].post.requestBody.required).toBe(required);
});

test("/session/get gives the bare session, and tells of the wrapped one", () => {
  const { responses, description } = DOCUMENT.paths["/api/v1/session/get"].get;
  expect(resolved(resolved(responses[200].content["application/json"].schema))).toBe(schemas.Session);
  expect(description).toContain("`wrapSessionGet`");
});

test.each(EVENT_TYPES)("a delivery of %s has the body of that webhook", (type) => {
  const { oneOf, discriminator } = schemas.Delivery;
  const reference = { $ref: discriminator.mapping[type] };
  expect(oneOf).toContainEqual(reference);
  const { eventType, body } = resolved(reference).properties;
  expect(eventType.const).toBe(type);
  expect(body).toEqual(DOCUMENT.webhooks[type].post.requestBody.content["application/json"].schema);
});
