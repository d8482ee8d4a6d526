import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { connectKidMock } from "../../src/index.js";
import { GAME, TEN_YEAR_OLD } from "../support/api.js";
import { CLI, temporaryFolder } from "../support/cli.js";
import { controlAt, refusal } from "../support/control.js";
import { crossProductChallenge, NOW, startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";
import { aspAt, wholeState } from "../support/tour.js";
import { expectWholeApprovals } from "../support/whole-approvals.js";

const CAUSE = "the disk refused a read or write; it may be full";
const FULL = refusal(500, "INTERNAL_ERROR", `Internal server error: the database failed, as ${CAUSE}`);
const IN_MEMORY_ONLY = ["faults", "requests", "warnings"];

/** A limit on the size of this one process's files, in blocks of 512 bytes, stands in for a full disk. */
function spawnWithRoomFor(blocks, args) {
  const command = [
    process.execPath,
    CLI,
    "--port",
    "0",
    "--json",
    "--log-level",
    "error",
    "--now",
    NOW,
    ...args,
  ];
  const child = spawn("sh", ["-c", `ulimit -f ${blocks} && exec "$@"`, "sh", ...command], {
    env: { PATH: process.env.PATH },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, stderr: text(child.stderr), exited: once(child, "exit") };
}

async function serveWithRoomFor(blocks, args) {
  const cli = spawnWithRoomFor(blocks, args);
  const { url } = JSON.parse((await once(cli.child.stdout, "data"))[0]);
  return { ...cli, url, control: connectKidMock(url), mock: controlAt(url) };
}

/** Uses up the last of the room with the smallest write there is. */
async function fillUp(mock) {
  let step = 0;
  while (
    (await mock("POST /clock", { now: new Date(Date.parse(NOW) - ++step).toISOString() })).status === 200
  );
}

const onUnix = test.skipIf(process.platform === "win32");

onUnix(
  "a full disk gives an error and no half-written flow, and a restart with room carries on",
  async () => {
    const db = join(temporaryFolder(), "kid.db");
    const { url, control, mock, child, stderr, exited } = await serveWithRoomFor(2_000, ["--db", db]);
    const open = [];
    for (let count = 0; count < 30; count += 1) open.push((await crossProductChallenge({ url })).challengeId);
    const answers = [];
    for (const id of open) answers.push(await mock(`POST /challenges/${id}/approve`));
    const approved = answers.filter(({ status }) => status === 200).map(({ body }) => body);
    expect(approved.length).toBeGreaterThan(0);
    expect(answers.slice(approved.length)).toEqual([FULL, ...Array(29 - approved.length).fill(FULL)]);

    await fillUp(mock);
    const before = await wholeState(url, IN_MEMORY_ONLY);
    expect(await aspAt(url).post("/age-gate/check", TEN_YEAR_OLD)).toMatchObject(FULL);
    expect(await mock(`PATCH /products/${GAME}`, { name: "Renamed" })).toEqual(FULL);
    expect(await mock("POST /clock", { advanceSeconds: 60 })).toEqual(FULL);
    expect(await mock("POST /reset")).toEqual(FULL);
    expect(await mock("PUT /snapshot", await (await startMock()).control.snapshot.save())).toEqual(FULL);
    expect(await wholeState(url, IN_MEMORY_ONLY)).toEqual(before);
    expect((await expectWholeApprovals(control)).passed).toEqual(approved);
    child.kill("SIGTERM");
    expect(await exited).toEqual([0, null]);
    expect(await stderr).toContain(`The database failed: ${CAUSE}`);

    const kid = await startMock({ db, now: undefined });
    expect(await wholeState(kid.url, IN_MEMORY_ONLY)).toEqual(before);
    await kid.control.challenges.approve(open.at(-1));
    expect((await expectWholeApprovals(kid.control)).passed).toHaveLength(approved.length + 1);
  },
);

onUnix(
  "a delivery whose attempt cannot be recorded stays pending, and goes again after a restart",
  async () => {
    const db = join(temporaryFolder(), "kid.db");
    const responses = [];
    const receiver = await startReceiver({ respond: (response) => responses.push(response) });
    const cli = await serveWithRoomFor(1_000, [
      "--db",
      db,
      "--webhook-url",
      receiver.url,
      "--webhook-timeout-ms",
      "100000",
    ]);
    await cli.control.challenges.deny((await crossProductChallenge(cli)).challengeId);
    const pair = await receiver.received(2);
    await fillUp(cli.mock);
    receiver.respond = undefined;
    for (const response of responses) response.end();

    expect(await cli.mock("POST /clock", { advanceSeconds: 1 })).toEqual(FULL);
    expect(await cli.control.deliveries.list()).toMatchObject(
      Array(2).fill({ state: "pending", attempts: [] }),
    );
    cli.child.kill("SIGKILL");
    expect(await cli.stderr).toContain("A delivery could not be read or recorded");
    const kid = await startMock({ db });
    const delivered = await kid.control.deliveries.list({ state: "delivered", waitFor: 2 });
    expect(new Set(delivered.map(({ body }) => body))).toEqual(new Set(pair));
  },
);

onUnix("a disk that is full at the start gets one line, and the file serves once there is room", async () => {
  const db = join(temporaryFolder(), "kid.db");
  const { stderr, exited } = spawnWithRoomFor(40, ["--db", db]);
  expect([await exited, await stderr]).toEqual([
    [1, null],
    `kid-mock: Cannot use the database ${db}: ${CAUSE}.\n`,
  ]);
  expect(await (await startMock({ db })).control.products.list()).toHaveLength(5);
});
