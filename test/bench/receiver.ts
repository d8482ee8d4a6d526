import { createHmac } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { createServer } from "node:http";
import { bodyOf } from "./calls.js";

const PATIENCE_MS = 10_000;

/**
 * Runs `work` with a receiver for both halves of approvals. Its `arrivals` say when each well-signed half first
 * came, and its `flags` point a server at it.
 */
export async function withReceiver(work) {
  const arrivals = new Map();
  const events = new EventEmitter();
  const server = createServer(async (request, response) => {
    const body = await bodyOf(request).catch(() => undefined);
    if (!body) return;
    const { data } = JSON.parse(body);
    const secret = data.onBehalfOfProductId ? "account-secret" : "game-secret";
    const signature = createHmac("sha256", secret).update(request.headers["x-signature-timestamp"] + body);
    const isSigned = signature.digest("hex") === request.headers["x-signature-hmac-sha256"];
    const half = `${data.id} ${secret}`;
    if (isSigned && data.status === "PASS" && !arrivals.has(half)) {
      arrivals.set(half, { id: data.id, at: performance.now() });
    }
    response.end();
    events.emit("arrival");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  /** Whether that many halves came, with no long silence between two. */
  async function received(count) {
    const silence = setTimeout(() => events.emit("arrival", "silence"), PATIENCE_MS);
    while (arrivals.size < count && (await once(events, "arrival"))[0] !== "silence") silence.refresh();
    clearTimeout(silence);
    return arrivals.size >= count;
  }

  try {
    return await work({
      arrivals,
      received,
      flags: ["--webhook-url", `http://127.0.0.1:${server.address().port}/`],
    });
  } finally {
    server.close();
  }
}
