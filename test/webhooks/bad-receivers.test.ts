import { once } from "node:events";
import { createServer as createSecureServer } from "node:https";
import { Readable } from "node:stream";
import { expect, onTestFinished, test } from "vitest";
import { Sender } from "../../src/webhooks/sender.js";
import { ASP, apiAt, GAME, KEYS } from "../support/api.js";
import { selfSignedCertificate } from "../support/certificate.js";
import { serveCli } from "../support/cli.js";
import { until } from "../support/control.js";
import {
  answering,
  attempt,
  closedPort,
  denyOne,
  settled,
  startWithReceivers,
} from "../support/deliveries.js";
import { crossProductChallenge, NOW, startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

async function firstAttempt(kid) {
  await denyOne(kid);
  return (await settled(kid))[0].attempts[0];
}

test("a receiver that hangs is cut off at the time-out, and retried", async () => {
  const { kid, game } = await startWithReceivers(() => {}, { webhookTimeoutMs: 200 });
  await denyOne(kid);
  await kid.control.clock.advance(15);

  const error = "The receiver did not answer within 200 ms. Answer 200 first, then work.";
  const attempts = [0, 5, 15].map((seconds) => attempt(seconds, { error }));
  expect(await kid.control.deliveries.list()).toMatchObject([{ state: "failed", attempts }]);
  await until(() => game.requests.every(({ socket }) => socket.destroyed));
});

test("a receiver that floods its answer is cut off long before the time-out, and its status counts", async () => {
  function* endless() {
    for (;;) yield Buffer.alloc(16_384);
  }
  const { kid, game } = await startWithReceivers((response) => Readable.from(endless()).pipe(response), {
    webhookTimeoutMs: 300_000,
  });
  expect(await firstAttempt(kid)).toEqual(attempt(0));
  await until(() => game.requests[0].socket.destroyed);
});

test("a receiver that never ends its answer is cut off at the time-out, and its status counts", async () => {
  const { kid, game } = await startWithReceivers((response) => response.write("."), {
    webhookTimeoutMs: 1_500,
  });
  expect(await firstAttempt(kid)).toEqual(attempt(0));
  await until(() => game.requests[0].socket.destroyed);
});

test.each([
  [
    "hangs up",
    (response) => response.socket.destroy(),
    { error: "The receiver closed the connection without an answer (ECONNRESET)." },
  ],
  [
    "is not HTTP",
    (response) => response.socket.end("220 ready\r\n"),
    { error: "The receiver's answer is not valid HTTP (HPE_INVALID_CONSTANT)." },
  ],
  [
    "floods its headers",
    answering(200, { big: "x".repeat(100_000) }),
    { error: "The receiver's answer is not valid HTTP (HPE_HEADER_OVERFLOW)." },
  ],
  [
    "switches protocols",
    answering(101, { connection: "upgrade", upgrade: "websocket" }),
    { error: "The receiver closed the connection without an answer." },
  ],
  [
    "refuses the signature",
    answering(401),
    {
      status: 401,
      error:
        "The receiver answered 401. It was signed with the secret of product 12345. Check that the receiver has this product's secret (each half of a pair is signed with its recipient's own), and that it hashes the timestamp followed by the raw body.",
    },
  ],
  [
    "lacks the route",
    answering(404),
    { status: 404, error: "The receiver answered 404. Check the path of the webhook URL." },
  ],
])("a receiver that %s has the cause recorded in words", async (_name, respond, outcome) => {
  const { kid } = await startWithReceivers(respond);
  expect(await firstAttempt(kid)).toEqual(attempt(0, outcome));
});

test.each(["127.0.0.1", "localhost"])(
  "a dead receiver at %s is named, and the other half arrives",
  async (host) => {
    const { kid } = await startWithReceivers();
    const { port } = await closedPort();
    await kid.control.products.update(GAME, { webhook: { url: `http://${host}:${port}/` } });
    await kid.control.challenges.deny((await crossProductChallenge(kid)).challengeId);

    const error = expect.stringMatching(
      new RegExp(
        `^The connection to ${host}:${port} was refused \\(ECONNREFUSED\\).+ ${host} is the container itself`,
      ),
    );
    expect(
      (await settled(kid)).map(({ productId, state, attempts }) => [productId, state, attempts]),
    ).toEqual([
      [ASP, "delivered", [attempt(0)]],
      [GAME, "pending", [attempt(0, { error })]],
    ]);
  },
);

test.for([
  ["localhost", "127.0.0.1"],
  ["localhost", "::1"],
  ["app.localhost", "127.0.0.1"],
  ["a.b.localhost.", "::1"],
])("%s reaches a receiver that listens on %s alone", async ([name, host], { skip }) => {
  const { port, hasIpv6 } = await closedPort();
  if (host === "::1" && !hasIpv6) skip();
  const receiver = await startReceiver({ host, port });
  const body = await denyOne(await startMock({ webhookUrl: `http://${name}:${port}/hooks` }));
  expect(await receiver.received(1)).toEqual([body]);
  expect(receiver.requests[0].headers.host).toBe(`${name}:${port}`);
});

test("localhost is reached even if the process is busy while it connects", async () => {
  const { port } = await closedPort();
  await startReceiver({ port });
  const sender = new Sender(60_000);
  onTestFinished(() => sender.close());
  const webhook = { url: `http://localhost:${port}/`, secret: null, eventType: "Test", body: "{}" };
  const attempts = await new Promise((resolve) => {
    setImmediate(() => resolve(sender.send(webhook, NOW)));
    // As a test's synchronous work would, in the process that runs the library.
    setImmediate(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400));
  });
  expect(attempts).toMatchObject([attempt(0)]);
});

test("an https:// URL for a plain receiver says so", async () => {
  const receiver = await startReceiver();
  const kid = await startMock({ webhookUrl: receiver.url.replace("http", "https") });
  const error = "The TLS handshake failed (EPROTO). Does the receiver speak plain http://?";
  expect(await firstAttempt(kid)).toEqual(attempt(0, { error }));
});

test("an HTTPS receiver needs a trusted certificate, and the hint for that works", async () => {
  const { cert, key, files } = selfSignedCertificate();
  const server = createSecureServer({ cert, key }, (_request, response) => response.end());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const webhookUrl = `https://localhost:${server.address().port}/`;

  const error =
    "The receiver's certificate is not trusted (DEPTH_ZERO_SELF_SIGNED_CERT). Name its authority in NODE_EXTRA_CA_CERTS.";
  expect(await firstAttempt(await startMock({ webhookUrl }))).toEqual(attempt(0, { error }));

  const cli = await serveCli(["--webhook-url", webhookUrl], { env: { NODE_EXTRA_CA_CERTS: files.tlsCert } });
  const trusting = { ...cli, as: (id) => apiAt(cli.url, KEYS[id]) };
  expect((await firstAttempt(trusting)).status).toBe(200);
});
