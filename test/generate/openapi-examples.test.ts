import { afterAll, expect, test } from "vitest";
import { headersFor, withLiveValues } from "../../scripts/generate/openapi/example-values.js";
import { GAME } from "../support/api.js";
import { crossProductChallenge, reuseMock } from "../support/mock.js";
import { exampleOf, expectDescribed, filledPath, OPERATIONS } from "../support/openapi.js";
import { openReceiver } from "../support/receiver.js";

const receiver = await openReceiver();
afterAll(receiver.close);

/** The first delivery, mail and fault, which examples name by the id 1. */
async function makeFirstRecords(kid) {
  const { challengeId } = await crossProductChallenge(kid);
  await kid.as(GAME).post("/challenge/send-email", { challengeId, email: "parent@example.com" });
  await kid.control.challenges.deny(challengeId);
  await kid.control.faults.create({ webhook: "duplicate" });
}

test.each(OPERATIONS.map((operation) => [operation.name, operation]))(
  "the example of %s succeeds",
  async (_name, operation) => {
    const kid = await reuseMock({ webhookUrl: receiver.url });
    await makeFirstRecords(kid);
    const { params, query, body } = await withLiveValues(kid.url, exampleOf(operation));
    const [type] = Object.keys(operation.requestBody?.content ?? {});
    const payload =
      type && (type === "application/json" ? JSON.stringify(body) : await kid.control.snapshot.save());

    const response = await fetch(`${kid.url}${filledPath(operation, params)}?${new URLSearchParams(query)}`, {
      method: operation.verb,
      headers: { ...(await headersFor(kid.url + operation.path)), ...(type && { "content-type": type }) },
      body: payload,
    });

    const bytes = Buffer.from(await response.arrayBuffer());
    expect(response.ok, bytes.toString().slice(0, 500)).toBe(true);
    expectDescribed(operation, {
      status: response.status,
      type: response.headers.get("content-type"),
      bytes,
    });
    // An example must not teach a call that works only here.
    const warnings = (await kid.control.warnings.list()).filter(({ code }) => code !== "DEPRECATED");
    expect(warnings).toEqual([]);
  },
);
