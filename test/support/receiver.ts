import { createHmac } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** Written from k-ID's wording, and not with the mock's own signing code. */
function isSigned(secret, headers, bytes) {
  const expected = createHmac("sha256", secret)
    .update(Buffer.concat([Buffer.from(headers["x-signature-timestamp"] ?? ""), bytes]))
    .digest("hex");
  return headers["x-signature-hmac-sha256"] === expected;
}

/**
 * A webhook receiver on loopback. With a secret it answers 401 to a bad signature and keeps that request in
 * `forged`. `respond(response, request)` can replace its 200.
 */
export async function openReceiver({
  secret = undefined,
  respond = undefined,
  port = 0,
  host = "127.0.0.1",
} = {}) {
  const arrivals = new EventEmitter();
  const server = createServer(async (request, response) => {
    const bytes = await buffer(request).catch(() => undefined);
    if (!bytes) return;
    const entry = { headers: request.headers, body: JSON.parse(bytes.toString()), socket: request.socket };
    const isGenuine = secret === undefined || isSigned(secret, request.headers, bytes);
    (isGenuine ? receiver.requests : receiver.forged).push(entry);
    if (isGenuine && receiver.respond) receiver.respond(response, entry);
    else response.writeHead(isGenuine ? 200 : 401).end();
    arrivals.emit("request");
  });
  await once(server.listen(port, host), "listening");
  const boundPort = server.address().port;
  const receiver = {
    port: boundPort,
    url: `http://${host.includes(":") ? `[${host}]` : host}:${boundPort}/hooks`,
    requests: [],
    forged: [],
    respond,
    /** The bodies received, once there are at least this many. */
    async received(count) {
      while (receiver.requests.length < count) await once(arrivals, "request");
      return receiver.requests.map(({ body }) => body);
    },
    close: () =>
      new Promise((resolve) => {
        server.close(resolve);
        server.closeAllConnections();
      }),
  };
  return receiver;
}

/** A receiver that closes when the test ends. */
export async function startReceiver(options = {}) {
  const receiver = await openReceiver(options);
  onTestFinished(receiver.close);
  return receiver;
}
