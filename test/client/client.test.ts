import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { CONTROL_ROUTES } from "../../scripts/generate/routes.js";
import { controlOver } from "../../src/client/client.js";
import { connectKidMock, KidMockError } from "../../src/index.js";
import { controlAt, invalid, send, unknown } from "../support/control.js";
import { closedPort } from "../support/deliveries.js";
import { startMock } from "../support/mock.js";

const functionsIn = (value) =>
  typeof value === "function" ? [value] : Object.values(value).flatMap(functionsIn);

test("the client reaches every route, and no other", async () => {
  const reached = new Set();
  const record = async (verb, path) => reached.add(`${verb} ${path.split("?")[0]}`);
  for (const call of functionsIn(controlOver({ json: record, bytes: record }))) await call("X", "X");
  const routes = CONTROL_ROUTES.map(({ verb, path }) => `${verb} ${path.replace(/:\w+/g, "X")}`);
  expect([...reached].sort()).toEqual(routes.sort());
});

test("a refusal rejects with its status, its code and the call", async () => {
  const error = await connectKidMock(`${(await startMock()).url}/`)
    .challenges.approve("a/b")
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(KidMockError);
  expect({ ...error, message: error.message }).toEqual({
    name: "KidMockError",
    status: 404,
    code: "NOT_FOUND",
    message: 'POST /_mock/challenges/a%2Fb/approve answered 404: There is no challenge "a/b"',
  });
});

test("a wrong URL is told apart from a refusal", async () => {
  expect(() => connectKidMock("localhost")).toThrow("must start with http:// or https://, not localhost");
  const url = `http://127.0.0.1:${(await closedPort()).port}`;
  await expect(connectKidMock(url).health()).rejects.toThrow(
    `kid-mock did not answer at ${url}/_mock: ECONNREFUSED`,
  );

  const other = createServer((request, response) =>
    response.writeHead(request.method === "GET" ? 200 : 502).end("<html>"),
  );
  await once(other.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void other.close().closeAllConnections());
  const control = connectKidMock(`http://127.0.0.1:${other.address().port}`);
  await expect(control.health()).rejects.toThrow("GET /_mock/health answered 200, and not as kid-mock does");
  await expect(control.reset()).rejects.toThrow("POST /_mock/reset answered 502, and not as kid-mock does");
});

test("health answers GET and HEAD, with any query", async () => {
  const mock = controlAt((await startMock()).url);
  expect(await mock("GET /health?cache=1")).toEqual({ status: 200, body: { status: "ok" } });
  expect(await mock("HEAD /health")).toEqual({ status: 200 });
});

test("a request that is not as the route wants it is refused with the cause", async () => {
  const { url } = await startMock();
  const mock = controlAt(url);
  const json = { "content-type": "application/json" };
  expect(await mock("GET /delivery")).toEqual(
    unknown('There is no route GET "/_mock/delivery". The nearest is GET /_mock/deliveries.'),
  );
  expect(await mock("GET /reset")).toEqual(
    unknown('There is no route GET "/_mock/reset". The nearest is POST /_mock/reset.'),
  );
  expect(await mock("POST /clock", '{"frozen":true}', { "content-type": "text/plain" })).toEqual(
    invalid('Content-Type: must be application/json, not "text/plain"'),
  );
  expect(await mock("POST /clock", "[]", json)).toEqual(invalid("The body must be a JSON object"));
  expect(await mock("POST /clock", "{", json)).toEqual(
    invalid(expect.stringMatching(/^The body is not valid JSON: /)),
  );
  expect(await mock("POST /clock?frozen=true")).toEqual(invalid("frozen: unknown key"));
  expect(await send(`${url}/_mock/challenges/%E0`)).toEqual(
    invalid(expect.stringMatching(/^The request is malformed: /)),
  );
  expect(await mock("POST /reset", "", json)).toEqual({ status: 200, body: {} });
});
