import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { connect as openDatabase } from "../../src/db/driver.js";
import { LIMITS } from "../../src/lib/limits.js";
import { ASP, GAME, KEYS, ok, TEN_YEAR_OLD } from "../support/api.js";
import { controlAt, invalid, send, until } from "../support/control.js";
import { denyOne, startWithReceivers } from "../support/deliveries.js";
import { crossProductChallenge, startMock } from "../support/mock.js";

const AS_GAME = { authorization: `Bearer ${KEYS[GAME]}`, "content-type": "application/json" };
const nested = (depth) => JSON.parse("[".repeat(depth) + "]".repeat(depth));
const ends = (list) => [list[0].id, list.at(-1).id, list.length];

async function inBatches(count, work) {
  for (let done = 0; done < count; done += 50) {
    await Promise.all(Array.from({ length: Math.min(50, count - done) }, work));
  }
}

/** Many GETs on one connection: quick, and they need no thousand file descriptors. */
function pipeline(kid, path, count) {
  const socket = connect(kid.port, "127.0.0.1").resume();
  onTestFinished(() => void socket.destroy());
  socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`.repeat(count));
  return socket;
}

/** Grows a table through a snapshot by copying its newest row, which is far quicker than real calls. */
async function fill(kid, table, copies, changes = "") {
  const image = openDatabase(Buffer.from(await kid.control.snapshot.save()));
  const columns = image
    .pragma(`table_info(${table})`)
    .slice(1)
    .map(({ name }) => `"${name}"`)
    .join();
  image.exec(`
    with recursive copy(n) as (select 1 union all select n + 1 from copy where n < ${copies})
    insert into ${table} (${columns}) select ${columns} from (select * from ${table} order by id desc limit 1), copy;
    ${changes}`);
  await kid.control.snapshot.restore(image.serialize());
}

describe("past a limit comes a refusal that names it", () => {
  test("body size, whether the length is announced or not", async () => {
    const kid = await startMock();
    const url = `${kid.apiUrl}/age-gate/check`;
    const padded = (size) => JSON.stringify(TEN_YEAR_OLD).padEnd(size);
    const tooLarge = invalid("The body is larger than the limit of 1048576 bytes");
    expect(
      (await send(url, { method: "POST", headers: AS_GAME, body: padded(LIMITS.bodyBytes) })).status,
    ).toBe(200);
    for (const body of [padded(LIMITS.bodyBytes + 1), padded(30e6), new Blob([padded(30e6)]).stream()]) {
      const response = await fetch(url, { method: "POST", headers: AS_GAME, body, duplex: "half" });
      expect({ status: response.status, body: await response.json() }).toEqual(tooLarge);
    }
    await expect(kid.control.products.update(GAME, { name: padded(30e6) })).rejects.toThrow(
      tooLarge.body.errorMessage,
    );
    expect(await kid.control.challenges.list()).toHaveLength(1);
  });

  test("body size, to a client that reads nothing until it has sent everything", async () => {
    const socket = connect((await startMock()).port, "127.0.0.1").on("error", () => {});
    const request = `POST /_mock/clock HTTP/1.1\r\nHost: localhost\r\nContent-Length: 30000000\r\n\r\n${" ".repeat(30e6)}`;
    expect(await new Promise((resolve) => socket.write(request, resolve))).toBeFalsy();
    expect(await text(socket.end())).toMatch(/^HTTP\/1.1 400 .*larger than the limit of 1048576 bytes/s);
  });

  test("seed and snapshot size, before the body has been sent", async () => {
    const mock = controlAt((await startMock()).url);
    for (const [route, limit] of [
      ["POST /sandboxes", 4_194_304],
      ["PUT /snapshot", 536_870_912],
    ]) {
      const headers = { "content-type": "application/json", "content-length": limit + 1 };
      expect(await mock(route, "{", headers)).toEqual(
        invalid(`The body is larger than the limit of ${limit} bytes`),
      );
    }
  });

  test("nesting, lists, text and headers", async () => {
    const kid = await startMock();
    const mock = controlAt(kid.url);
    const check = (body) => send(`${kid.apiUrl}/age-gate/check`, { method: "POST", headers: AS_GAME, body });
    const patch = (body) => mock(`PATCH /products/${GAME}`, body);
    const deep = `{"extra":${"[".repeat(200_000)}${"]".repeat(200_000)}}`;
    expect((await check({ ...TEN_YEAR_OLD, extra: nested(31) })).status).toBe(200);
    expect(await check({ ...TEN_YEAR_OLD, extra: nested(32) })).toEqual(
      invalid("extra: is nested more than 32 levels deep"),
    );
    expect(await check(deep)).toEqual(invalid("extra: is nested more than 32 levels deep"));
    expect(await mock(`PATCH /products/${GAME}`, deep, AS_GAME)).toEqual(
      invalid("extra: is nested more than 32 levels deep"),
    );
    const names = (length) => Array.from({ length }, (_, index) => `name-${index}`);
    expect(
      (await patch({ permissions: names(1_000), apiKeys: names(1_000), name: "x".repeat(200) })).status,
    ).toBe(200);
    expect(await patch({ permissions: names(1_001) })).toEqual(
      invalid("permissions: has more than 1000 entries"),
    );
    expect(await mock(`POST /products/${GAME}/keys`)).toEqual(invalid("apiKeys: has more than 1000 entries"));
    expect(await patch({ name: "x".repeat(201) })).toEqual(
      invalid("name: must be at most 200 characters long"),
    );
    expect(await patch({ notices: [{ title: "A", text: "x".repeat(10_001) }] })).toEqual(
      invalid("notices[0].text: must be at most 10000 characters long"),
    );
    expect(await mock(`GET /health?${"x".repeat(20_000)}`)).toEqual(
      invalid("The request is not valid HTTP: its URL and headers are too large"),
    );
  });

  test("sandboxes", async () => {
    const kid = await startMock();
    const mock = controlAt(kid.url);
    await inBatches(LIMITS.sandboxes, () => kid.control.sandboxes.create({ seed: {} }));
    expect(await mock("POST /sandboxes")).toEqual(
      invalid("There are already 500 sandboxes, which is the limit; delete one"),
    );
    await kid.control.sandboxes.delete((await kid.control.sandboxes.list())[0].id);
    expect((await mock("POST /sandboxes")).status).toBe(201);
  });

  test("faults", async () => {
    const kid = await startMock();
    await inBatches(LIMITS.faults, () => kid.control.faults.create({ webhook: "drop" }));
    expect(await controlAt(kid.url)("POST /faults", { webhook: "drop" })).toEqual(
      invalid("There are already 1000 faults; delete some"),
    );
  });

  test("waiting calls, until their clients leave", async () => {
    const kid = await startMock();
    const socket = pipeline(kid, "/_mock/emails?waitFor=1&timeoutMs=300000", LIMITS.waitingCalls + 1);
    const oneMore = () => controlAt(kid.url)("GET /emails?waitFor=1&timeoutMs=1");
    await until(async () => (await oneMore()).status !== 408);
    expect(await oneMore()).toEqual(invalid("1000 calls are waiting already, which is the limit"));
    expect(await kid.control.emails.list()).toEqual([]);
    socket.destroy();
    await until(async () => (await oneMore()).status === 408);
  });
});

describe("what is kept is capped", () => {
  test("the journal keeps its newest calls, and clean calls push out no warning", async () => {
    const kid = await startMock();
    await ok(kid.as(GAME).get("/age-gate/get-requirements", { jurisdiction: "us" }));
    pipeline(kid, "/api/v1/session/get", LIMITS.journalEntries + 9);
    await until(async () => (await kid.control.requests.list({ after: 5_009 })).length > 0);
    expect(ends(await kid.control.requests.list({ limit: 100_000 }))).toEqual([11, 5_010, 5_000]);
    expect(ends(await kid.control.requests.list())).toEqual([11, 1_010, 1_000]);
    expect(await kid.control.warnings.list()).toMatchObject([
      { code: "LOWER_CASE_JURISDICTION", requestId: 1 },
    ]);
  });

  test("the inbox keeps its newest mail", async () => {
    const kid = await startMock();
    const { challengeId } = await crossProductChallenge(kid);
    const mail = () =>
      ok(kid.as(ASP, GAME).post("/challenge/send-email", { challengeId, email: "parent@example.com" }));
    await mail();
    await fill(kid, "emails", LIMITS.emails + 98, "update emails set html = '', text = ''");
    await mail();
    expect(ends(await kid.control.emails.list({ limit: 100_000 }))).toEqual([101, 10_100, 10_000]);
  });

  test("the oldest finished deliveries go, but never a pending one", async () => {
    const { kid, game } = await startWithReceivers(() => {}, { webhookTimeoutMs: 100_000 });
    const oldest = await denyOne(kid);
    await fill(
      kid,
      "deliveries",
      LIMITS.finishedDeliveries + 998,
      "update deliveries set state = 'delivered' where id > 1",
    );
    await denyOne(kid);
    const { list } = kid.control.deliveries;
    expect((await list({ limit: 2 })).map(({ id, state }) => [id, state])).toEqual([
      [1, "pending"],
      [1_000, "delivered"],
    ]);
    expect((await list({ after: 50_998 })).map(({ id }) => id)).toEqual([50_999, 51_000]);
    game.respond = undefined;
    expect(await kid.control.deliveries.replay(1)).toMatchObject({ state: "delivered", body: oldest });
  });

  test("a delivery keeps its newest attempts", async () => {
    const { kid } = await startWithReceivers();
    await denyOne(kid);
    await inBatches(LIMITS.attemptsPerDelivery + 1, () => kid.control.deliveries.replay(1));
    expect((await kid.control.deliveries.list())[0].attempts).toHaveLength(50);
  });
});
