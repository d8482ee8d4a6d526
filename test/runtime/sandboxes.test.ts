import { expect, test } from "vitest";
import { connectKidMock } from "../../src/index.js";
import { ASP, apiAt, GAME, ok, SECRETS } from "../support/api.js";
import { controlAt, held, invalid, refusal, send, unknown, until } from "../support/control.js";
import { answering, secondsLater, stateChange } from "../support/deliveries.js";
import { crossProductChallenge, NOW, startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";
import { aspAt, gameAt, statusOfLink, tour, wholeState } from "../support/tour.js";

async function newSandbox(kid, settings = undefined) {
  const sandbox = await kid.control.sandboxes.create(settings);
  return { ...sandbox, control: connectKidMock(sandbox.url) };
}

test("50 sandboxes run the main flow at once, moving their clocks and resetting, and none sees another", async () => {
  // With a fixed seed, which would give them all the same ids and link secret if they shared it.
  const kid = await startMock({ randomSeed: 1 });
  const receivers = {
    [ASP]: await startReceiver({ secret: SECRETS[ASP] }),
    [GAME]: await startReceiver({ secret: SECRETS[GAME] }),
  };
  for (const id of [ASP, GAME])
    await kid.control.products.update(id, { webhook: { url: receivers[id].url } });
  const untouched = await wholeState(kid.url);

  async function begin(box) {
    const { challengeId, url } = await crossProductChallenge(box);
    await ok(aspAt(box.url).post("/challenge/send-email", { challengeId, email: `${box.id}@example.com` }));
    const [{ link }] = await box.control.emails.list({ challengeId });
    return { challengeId, links: [url, link] };
  }
  const boxes = await Promise.all(
    Array.from({ length: 50 }, async (_, index) => {
      const box = await newSandbox(kid);
      await box.control.clock.advance(86_400);
      await begin(box);
      await box.control.reset();
      await box.control.clock.advance(index);
      return { ...box, index, ...(await begin(box)) };
    }),
  );

  const events = await Promise.all(
    boxes.map(async ({ id, url, control, index, challengeId, links }) => {
      const neighbour = boxes[(index + 1) % boxes.length];
      for (const link of links) expect(link.startsWith(`${url}/authorize?`)).toBe(true);
      for (const link of neighbour.links) expect(await statusOfLink(url, link)).toBeGreaterThanOrEqual(400);
      expect(
        (await gameAt(url).get("/challenge/get", { challengeId: neighbour.challengeId })).body.error,
      ).toBe("NOT_FOUND");
      expect(await statusOfLink(url, links[1])).toBe(200);
      const passed = await control.challenges.approve(challengeId);
      const { sessionId, kuid } = passed;

      const own = [["IN_PROGRESS"], ["PASS", { sessionId, kuid, dob: "2020-06-15" }]].flatMap(
        ([status, outcome]) =>
          [{ onBehalfOfProductId: GAME }, { initiatedByProductId: ASP }].map((half) =>
            stateChange(challengeId, status, { ...outcome, ...half }),
          ),
      );
      const deliveries = await control.deliveries.list({ state: "delivered", waitFor: 4, timeoutMs: 60_000 });
      expect(deliveries.map(({ body }) => body)).toEqual(own);
      expect(await control.challenges.list()).toEqual([passed]);
      expect((await control.emails.list()).map(({ to }) => to)).toEqual([`${id}@example.com`]);
      expect(await control.requests.list()).toHaveLength(3);
      expect(await control.clock.get()).toEqual({ now: secondsLater(index), frozen: true });
      return own;
    }),
  );
  const arrived = [...(await receivers[ASP].received(100)), ...(await receivers[GAME].received(100))];
  expect(new Set(arrived)).toEqual(new Set(events.flat()));
  expect(await wholeState(kid.url)).toEqual(untouched);
});

test("a sandbox starts from the products as they are now, or from its own seed, time and random seed", async () => {
  const kid = await startMock();
  await kid.control.products.update(GAME, { name: "Renamed" });
  const copy = await newSandbox(kid);
  await copy.control.products.update(GAME, { name: "Mine" });
  await copy.control.reset();
  await kid.control.reset();
  expect((await copy.control.products.get(GAME)).name).toBe("Renamed");

  const seed = {
    organizations: [{ id: "5", name: "Own", products: [{ id: 6, name: "Game", apiKeys: ["own"] }] }],
  };
  const own = await newSandbox(kid, { seed, now: "2040-01-01" });
  expect(await own.control.clock.get()).toEqual({ now: "2040-01-01T00:00:00.000Z", frozen: true });
  const statusOf = async (client) =>
    (await client.get("/age-gate/get-requirements", { jurisdiction: "US" })).status;
  expect([
    await statusOf(apiAt(own.url, "own")),
    await statusOf(gameAt(own.url)),
    await statusOf(kid.as("own")),
  ]).toEqual([200, 401, 401]);

  const fixed = await newSandbox(kid, { now: NOW, randomSeed: 3 });
  expect(await tour(fixed.url)).toEqual(await tour((await startMock({ randomSeed: 3 })).url));
});

test("a bad seed or time makes no sandbox", async () => {
  const kid = await startMock();
  const mock = controlAt(kid.url);
  expect(await mock("POST /sandboxes", { seed: { organizations: [{ id: 1 }] } })).toEqual(
    invalid("organizations[0].name must be provided"),
  );
  expect(await mock("POST /sandboxes", { seed: "seeds/default.yaml" })).toEqual(
    invalid(expect.stringContaining("must be an object")),
  );
  expect(await mock("POST /sandboxes", { now: "9999-12-31" })).toEqual(
    invalid("now: must be before the year 9000"),
  );
  expect(await mock("POST /sandboxes", { now: "yesterday" })).toEqual(
    invalid("now: must be an ISO 8601 date, or time with a zone, from 1970 on, such as 2030-01-31T12:00:00Z"),
  );
  expect(await kid.control.sandboxes.list()).toEqual([]);
});

test("sandboxes are listed and paged, and deleting one ends its waiting calls and its URL", async () => {
  const kid = await startMock();
  const mock = controlAt(kid.url);
  const { status, body: first } = await mock("POST /sandboxes");
  expect([status, first]).toEqual([
    201,
    {
      id: expect.stringMatching(/^[\da-f]{16}$/),
      url: `${kid.url}/s/${first.id}`,
      directUrl: first.url,
      apiUrl: `${first.url}/api/v1`,
    },
  ]);
  const second = await connectKidMock(first.url).sandboxes.create();
  await kid.control.sandboxes.create();
  expect(await kid.control.sandboxes.list({ limit: 2 })).toEqual([first, second]);
  expect(await kid.control.sandboxes.list({ after: first.id, limit: 1 })).toEqual([second]);

  const { answer } = await held(first.url, "/_mock/emails?waitFor=1&timeoutMs=300000");
  expect(await controlAt(first.url)(`DELETE /sandboxes/${first.id}`)).toEqual({ status: 204 });
  expect(await answer).toEqual(refusal(408, "TIMEOUT", expect.stringContaining("reset or stopped")));
  const gone = unknown(`There is no sandbox "${first.id}"; it may have been deleted or expired`);
  expect(await send(`${first.url}/api/v1/session/get`)).toEqual(gone);
  expect(await mock(`DELETE /sandboxes/${first.id}`)).toEqual(gone);
});

test("an idle sandbox expires, but not one that is in use, holds a call or has a delivery pending", async () => {
  const receiver = await startReceiver({ respond: answering(500) });
  const kid = await startMock({ sandboxIdleMs: 2_000, webhookUrl: receiver.url });
  // Loads the API now, so that no sandbox idles meanwhile.
  await crossProductChallenge(kid);
  const waiting = await newSandbox(kid);
  const call = await held(waiting.url, "/_mock/emails?waitFor=1&timeoutMs=300000");
  const sending = await newSandbox(kid);
  await sending.control.challenges.deny((await crossProductChallenge(sending)).challengeId);
  const used = await newSandbox(kid);
  const idle = await newSandbox(kid);
  const alive = async () => (await kid.control.sandboxes.list()).map(({ id }) => id);

  await until(async () => (await used.control.health()) && !(await alive()).includes(idle.id));
  expect(await alive()).toEqual([waiting.id, sending.id, used.id]);
  call.leave();
  await sending.control.clock.advance(15);
  await until(async () => (await alive()).length === 0);
});

test("a sandbox that is gone answers a page's URL with a page, and any other with JSON", async () => {
  const kid = await startMock();
  const { id, url } = await kid.control.sandboxes.create();
  await kid.control.sandboxes.delete(id);

  const framing = {};
  for (const path of ["", "/console/products", "/docs", "/family", "/authorize?otp=ABC123", "/widget"]) {
    const response = await fetch(url + path);
    expect([response.status, response.headers.get("content-type")]).toEqual([
      404,
      "text/html; charset=utf-8",
    ]);
    expect(await response.text()).toMatch(new RegExp(`<h1>This link no longer works</h1>.*${id}`));
    framing[path] = !response.headers.get("content-security-policy").includes("frame-ancestors 'none'");
  }
  expect(Object.keys(framing).filter((path) => framing[path])).toEqual(["/authorize?otp=ABC123", "/widget"]);
  for (const path of ["/api/v1/session/get", "/_mock/health", "/openapi.json"]) {
    expect(await send(url + path)).toEqual(
      unknown(`There is no sandbox "${id}"; it may have been deleted or expired`),
    );
  }
});
