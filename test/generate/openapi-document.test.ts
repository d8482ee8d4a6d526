import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import * as z from "zod";
import { openApiDocument } from "../../scripts/generate/openapi/document.js";
import { routesBelow } from "../../scripts/generate/routes.js";
import { buildApp } from "../../src/app.js";
import { EVENT_TYPES } from "../../src/schemas/events.js";
import { ASP, GAME, KEYS, SECRETS } from "../support/api.js";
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

test("it has every route that is not a page or an alias, and every event", () => {
  const routes = routesBelow("").filter(({ schema }) => !schema.hide);
  expect(namesOf(OPERATIONS)).toEqual(
    routes.map(({ verb, path }) => `${verb} ${path.replace(/:(\w+)/g, "{$1}")}`).sort(),
  );
  expect(methods.length).toBeGreaterThanOrEqual(38);
  expect(OPERATIONS.filter(({ path }) => !/^\/(f?api\/v1|_mock)\//.test(path))).toEqual([]);
  expect(namesOf(webhooks)).toEqual([...EVENT_TYPES].sort());
});

test("a new plugin shows up, with its own tag, key and refusal", async () => {
  const schema = {
    tags: ["Pets"],
    tagDescription: "A child's pets.",
    security: [{ petKey: [] }],
    securitySchemes: { petKey: { type: "apiKey", in: "header", name: "Pet-Key" } },
    refusals: { NoPet: { status: 410, description: "It ran away." } },
    body: z.strictObject({ name: z.string() }),
    example: { name: "Rex" },
    response: { 201: z.strictObject({ id: z.int() }) },
  };
  const pets = async (app) => void app.put("/pets/:id", { schema }, () => ({}));
  const { paths, tags, components } = await openApiDocument((setUp) =>
    buildApp(setUp).register(pets, { prefix: "/v2" }),
  );

  const named = (name) => ({ $ref: `#/components/schemas/PutV2PetsById${name}` });
  expect(paths["/v2/pets/{id}"].put).toEqual({
    operationId: "putV2PetsById",
    tags: ["Pets"],
    security: [{ petKey: [] }],
    parameters: [{ in: "path", name: "id", required: true, schema: { type: "string" } }],
    requestBody: {
      required: true,
      content: { "application/json": { schema: { allOf: [named("Request")] }, example: { name: "Rex" } } },
    },
    responses: {
      201: { description: "Created.", content: { "application/json": { schema: named("Response") } } },
      410: { $ref: "#/components/responses/NoPet" },
    },
  });
  expect(tags.at(-1)).toEqual({ name: "Pets", description: "A child's pets." });
  expect(components.securitySchemes.petKey).toEqual(schema.securitySchemes.petKey);
  expect(components.responses.NoPet).toEqual({ description: "It ran away." });
});

test("the example of each error is what the mock answers", async () => {
  const kid = await startMock({ adminToken: "admin" });
  await kid.control.faults.create({ path: "/api/v1/session/delete", status: 500 });
  const calls = {
    BadRequest: ["POST /api/v1/age-gate/check", KEYS[GAME]],
    Unauthorized: ["POST /api/v1/age-gate/check", "wrong"],
    NotAccountSystem: ["POST /api/v1/age-gate/check", KEYS[GAME], { "kid-target-product-id": "12346" }],
    NotTestMode: ["POST /api/v1/test/set-challenge-status", "kgs_live_game"],
    InternalError: ["POST /api/v1/session/delete", KEYS[GAME]],
    ControlBadRequest: ["GET /_mock/products?limt=5", "admin"],
    ControlUnauthorized: ["GET /_mock/products", "wrong"],
    ControlForbidden: ["GET /_mock/products", "admin", { origin: "null" }],
    ControlNotFound: ["GET /_mock/products/7", "admin"],
    ControlTimeout: ["GET /_mock/deliveries?waitFor=2&timeoutMs=10", "admin"],
  };
  // The last first: a wait that times out also names the calls that were refused.
  for (const [name, [line, key, more]] of Object.entries(calls).reverse()) {
    const [method, path] = line.split(" ");
    const headers = { authorization: `Bearer ${key}`, "content-type": "application/json", ...more };
    const answer = await fetch(kid.url + path, {
      method,
      headers,
      body: method === "POST" ? "{}" : undefined,
    });
    const described =
      DOCUMENT.paths[path.split("?")[0].replace("/7", "/{id}")][method.toLowerCase()].responses[
        answer.status
      ];
    expect(described).toEqual({ $ref: `#/components/responses/${name}` });
    expect(resolved(described).content["application/json"].example).toEqual(await answer.json());
  }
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

test("the tests' reading of the document catches an extra field and a missing one", () => {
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
