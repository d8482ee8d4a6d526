import { describe, expect, test } from "vitest";
import { CONTROL_ROUTES, routesBelow } from "../../scripts/generate/routes.js";
import { connectKidMock } from "../../src/index.js";
import { controlAt, refusal, send } from "../support/control.js";
import { crossProductChallenge, NOW, startMock } from "../support/mock.js";
import { gameAt } from "../support/tour.js";

const CLOCK = { status: 200, body: { now: NOW, frozen: true } };
const NO_TOKEN = refusal(
  401,
  "UNAUTHORIZED",
  "The control API needs the header Authorization: Bearer <admin token>",
);
const FOREIGN_ORIGIN = refusal(
  403,
  "UNAUTHORIZED",
  "Origin: a page of another origin may not drive the mock.",
);
const foreignHost = (name) =>
  refusal(
    403,
    "UNAUTHORIZED",
    `Host: "${name}" is foreign. Use localhost, or name this host in --public-url.`,
  );
const GUARDED = CONTROL_ROUTES.filter(({ path }) => path !== "/health").map(
  ({ verb, path }) => `${verb} ${path.replace(/:\w+/g, "1")}`,
);

// Host names here are only ever header values: every request goes to the mock's own loopback port.
describe("on loopback", () => {
  test("the control API takes its own names and origin, with no token", async () => {
    const { url, port, adminToken } = await startMock();
    expect(adminToken).toBeUndefined();
    for (const host of [
      `localhost:${port}`,
      `LOCALHOST:${port}`,
      `app.localhost:${port}`,
      `127.0.0.1:${port}`,
      `[::1]:${port}`,
    ]) {
      expect(await controlAt(url)("GET /clock", undefined, { host, origin: `http://${host}` })).toEqual(
        CLOCK,
      );
    }
  });

  test("every route refuses a foreign Host or Origin, in a sandbox too", async () => {
    const kid = await startMock();
    for (const url of [kid.url, (await kid.control.sandboxes.create()).url]) {
      for (const route of GUARDED) {
        expect(await controlAt(url)(route, undefined, { host: "page.invalid" }), route).toEqual(
          foreignHost("page.invalid"),
        );
        expect(await controlAt(url)(route, undefined, { origin: "http://page.invalid" }), route).toEqual(
          FOREIGN_ORIGIN,
        );
      }
    }
  });

  test("names that only look like ours are foreign", async () => {
    const { url, port } = await startMock();
    const clock = (headers) => controlAt(url)("GET /clock", undefined, headers);
    for (const host of ["localhost.page.invalid", "127.0.0.1.page.invalid", "notlocalhost"])
      expect(await clock({ host })).toEqual(foreignHost(host));
    for (const origin of ["null", `http://localhost:${port + 1}`, `${url}.page.invalid`])
      expect(await clock({ origin })).toEqual(FOREIGN_ORIGIN);
  });

  test("the public URL's host and origin are ours", async () => {
    const mock = controlAt((await startMock({ publicUrl: "https://kid.invalid/mock" })).url);
    const origin = "https://kid.invalid";
    expect(await mock("GET /clock", undefined, { host: "kid.invalid", origin })).toEqual(CLOCK);
    expect(await mock("GET /clock", undefined, { origin })).toEqual(CLOCK);
    expect(await mock("GET /clock", undefined, { host: "page.invalid" })).toEqual(
      foreignHost("page.invalid"),
    );
  });

  test("the family pages refuse a host name that a stranger could point here, and no other", async () => {
    const kid = await startMock({ publicUrl: "https://kid.invalid" });
    const { id } = await kid.control.sandboxes.create();
    for (const url of [kid.url, `${kid.url}/s/${id}`]) {
      const { challengeId } = await crossProductChallenge({ url });
      const control = connectKidMock(url);
      const { kuid } = await control.challenges.approve(challengeId);
      const statusOf = async (method, path, host) =>
        (await send(url + path, { method, headers: { host, origin: `http://${host}` } })).status;
      const ids = { sessions: (await control.sessions.list())[0].id, children: kuid };
      for (const { verb, path } of routesBelow("/family")) {
        const filled = path.replace(/(\w+)\/:id/, (_, noun) => `${noun}/${ids[noun]}`);
        expect(await statusOf(verb, `/family${filled}`, "page.invalid"), `${verb} ${path}`).toBe(403);
      }
      expect(await statusOf("HEAD", "/%66amily", "page.invalid")).toBe(403);
      expect(await control.sessions.list()).toHaveLength(1);
      for (const host of ["localhost", "app.localhost:80", "192.0.2.1:80", "[2001:db8::1]:80", "kid.invalid"])
        expect(await statusOf("GET", "/family", host), host).toBe(200);
    }
  });

  test("a given token is required by every route but health, in a sandbox too", async () => {
    const kid = await startMock({ adminToken: "sesame" });
    for (const url of [kid.url, (await kid.control.sandboxes.create()).url]) {
      const mock = controlAt(url);
      for (const route of GUARDED) expect(await mock(route), route).toEqual(NO_TOKEN);
      for (const authorization of ["Bearer sesam", "Bearer sesame2", "sesame", "Bearer kgs_test_game"]) {
        expect(await mock("GET /clock", undefined, { authorization })).toEqual(NO_TOKEN);
      }
      expect(await mock("GET /health")).toEqual({ status: 200, body: { status: "ok" } });
      expect(await connectKidMock(url, { adminToken: "sesame" }).clock.get()).toEqual(CLOCK.body);
    }
  });
});

test("on any other address a token is generated, which k-ID's API, the parents' pages and the docs never need", async () => {
  const [kid, other] = [
    await startMock({ host: "0.0.0.0" }),
    await startMock({ host: "0.0.0.0", randomSeed: 1 }),
  ];
  const url = `http://127.0.0.1:${kid.port}`;
  const clock = (headers) => controlAt(url)("GET /clock", undefined, headers);
  const authorization = `Bearer ${kid.adminToken}`;
  expect(kid.adminToken).toMatch(/^[\w-]{32}$/);
  expect(await clock({})).toEqual(NO_TOKEN);
  expect(await clock({ authorization: `Bearer ${other.adminToken}` })).toEqual(NO_TOKEN);
  expect(await clock({ authorization, host: "kid-mock:4543" })).toEqual(CLOCK);
  expect(await clock({ authorization, origin: "http://page.invalid" })).toEqual(FOREIGN_ORIGIN);

  const { oneTimePassword } = await crossProductChallenge({ url });
  expect((await gameAt(url).get("/age-gate/get-requirements", { jurisdiction: "US" })).status).toBe(200);
  for (const path of [`/authorize?otp=${oneTimePassword}`, "/openapi.json"])
    expect((await send(url + path)).status, path).toBe(200);
});
