import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import { CONTROL_ROUTES } from "../../scripts/generate/routes.js";
import { METHODS } from "../../src/routes/api/method-table.js";
import { EVENT_TYPES } from "../../src/schemas/events.js";
import { ASP, GAME, SECRETS } from "../support/api.js";
import { crossProductChallenge, startMock } from "../support/mock.js";
import { DOCUMENT, misfits, OPERATIONS, resolved } from "../support/openapi.js";
import { startReceiver } from "../support/receiver.js";

const methods = OPERATIONS.filter(({ path }) => path.startsWith("/api/v1/"));
const controlRoutes = OPERATIONS.filter(({ path }) => path.startsWith("/_mock/"));
const webhooks = Object.entries(DOCUMENT.webhooks).map(([name, { post }]) => ({ name, ...post }));
const namesOf = (operations) => operations.map(({ name }) => name).sort();

test("the document is valid OpenAPI 3.1, with every reference resolved", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(DOCUMENT))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
});

test("every component is used, and no two operations share an id", () => {
  const text = JSON.stringify(DOCUMENT);
  const unused = ["schemas", "responses"].flatMap((kind) =>
    Object.keys(DOCUMENT.components[kind]).filter((name) => !text.includes(`"#/components/${kind}/${name}"`)),
  );
  expect(unused).toEqual([]);
  const ids = [...OPERATIONS, ...webhooks].map(({ operationId }) => operationId);
  expect(ids.filter((id, index) => !/^[a-z]\w+$/.test(id) || ids.indexOf(id) !== index)).toEqual([]);
});

test("it has every method, control route and event, and nothing else", () => {
  expect(namesOf(OPERATIONS)).toEqual(
    [
      ...METHODS.map(({ verb, path }) => `${verb} /api/v1${path}`),
      ...CONTROL_ROUTES.map(({ verb, path }) => `${verb} /_mock${path.replace(/:(\w+)/g, "{$1}")}`),
    ].sort(),
  );
  expect(namesOf(webhooks)).toEqual([...EVENT_TYPES].sort());
});

test("the target header is on exactly three methods", () => {
  const taking = OPERATIONS.filter(({ parameters }) =>
    parameters.some(({ name }) => name === "Kid-Target-Product-Id"),
  );
  expect(namesOf(taking)).toEqual([
    "POST /api/v1/age-gate/check",
    "POST /api/v1/challenge/generate-otp",
    "POST /api/v1/challenge/send-email",
  ]);
});

test("k-ID's methods take the API key, show their grade and describe their errors", () => {
  for (const { name, security, description, responses } of methods) {
    expect(security, name).toEqual([{ apiKey: [] }]);
    expect(description, name).toMatch(/request \*(documented|client|assumed)\*, response \*\w+\*/);
    expect(Object.keys(responses), name).toEqual(expect.arrayContaining(["200", "400", "401", "429", "500"]));
  }
});

test("the control API has its own tag and takes the admin token", () => {
  expect(namesOf(OPERATIONS.filter(({ tags }) => tags.includes("Control API")))).toEqual(
    namesOf(controlRoutes),
  );
  for (const { name, security } of controlRoutes) {
    expect(security, name).toEqual(name === "GET /_mock/health" ? [] : [{ adminToken: [] }, {}]);
  }
});

test("the age gate's first example is the challenge, which tools that mock from the document answer with", () => {
  const { examples } =
    DOCUMENT.paths["/api/v1/age-gate/check"].post.responses[200].content["application/json"];
  expect(Object.values(examples).map(({ value }) => value.status)).toEqual([
    "CHALLENGE",
    "PASS",
    "PROHIBITED",
  ]);
  expect(DOCUMENT.components.schemas.AgeGateCheckResponse.example).toEqual(examples.CHALLENGE.value);
});

test("every example fits its schema", () => {
  for (const { name, parameters, requestBody, responses } of [...OPERATIONS, ...webhooks]) {
    const bodies = [requestBody ?? {}, ...Object.values(responses).map(resolved)];
    const holders = [...parameters, ...bodies.flatMap(({ content = {} }) => Object.values(content))];
    for (const { schema, example, examples = {} } of holders) {
      const values = [example, ...Object.values(examples).map(({ value }) => value)];
      for (const value of values) if (value !== undefined) expect(misfits(schema, value), name).toEqual([]);
    }
  }
});

test("response schemas catch an extra field and a missing one", () => {
  const schema = { $ref: "#/components/schemas/ErrorBody" };
  expect(misfits(schema, { error: "NOT_FOUND", errorMessage: "", extra: 1 })).toEqual([
    " must NOT have additional properties",
  ]);
  expect(misfits(schema, { error: "NOT_FOUND" })).toEqual([" must have required property 'errorMessage'"]);
});

test("both halves of a real pair fit the webhook's headers and payload", async () => {
  const kid = await startMock();
  const receivers = [];
  for (const id of [ASP, GAME]) {
    receivers.push(await startReceiver({ secret: SECRETS[id] }));
    await kid.control.products.update(id, { webhook: { url: receivers.at(-1).url } });
  }
  await kid.control.challenges.approve((await crossProductChallenge(kid)).challengeId);

  const { parameters, requestBody } = DOCUMENT.webhooks["Challenge.StateChange"].post;
  const { schema, examples } = requestBody.content["application/json"];
  expect(Object.keys(examples)).toEqual(["accountSystem", "target", "own"]);
  for (const receiver of receivers) {
    await receiver.received(1);
    const [{ headers, body }] = receiver.requests;
    expect(misfits(schema, body)).toEqual([]);
    const sent = Object.keys(headers).filter((name) => name.startsWith("x-"));
    expect(parameters.map(({ name }) => name.toLowerCase()).sort()).toEqual(sent.sort());
    for (const header of parameters)
      expect(misfits(header.schema, headers[header.name.toLowerCase()])).toEqual([]);
  }
});
