// The floor of the CI job: the same requests, answers and signed webhooks, with no checks and nothing stored.
const { createHmac, randomUUID } = require("node:crypto");
const { Agent, createServer, request } = require("node:http");
const { parseArgs } = require("node:util");
const answer = require("./check-answer.json");

const { values } = parseArgs({ options: { port: { type: "string" }, "webhook-url": { type: "string" } } });
const agent = new Agent({ keepAlive: true });

function deliver(secret, data) {
  const eventType = "Challenge.StateChange";
  const body = JSON.stringify({ eventType, data });
  const timestamp = String(Math.floor(Date.now() / 1000));
  const headers = {
    "content-type": "application/json",
    "x-event-type": eventType,
    "x-signature-timestamp": timestamp,
    "x-signature-hmac-sha256": createHmac("sha256", secret).update(timestamp).update(body).digest("hex"),
  };
  request(values["webhook-url"], { method: "POST", headers, agent }, (reply) => reply.resume()).end(body);
}

function serve(url, body, response) {
  const send = (json) => response.setHeader("content-type", "application/json").end(JSON.stringify(json));
  if (url === "/_mock/reset") return send({});
  if (url === "/api/v1/age-gate/check") {
    JSON.parse(body);
    return send({ ...answer, challenge: { ...answer.challenge, challengeId: randomUUID() } });
  }
  const passed = {
    id: /^\/_mock\/challenges\/(.+)\/approve$/.exec(url)[1],
    productId: 12345,
    status: "PASS",
    type: answer.challenge.type,
    sessionId: randomUUID(),
    kuid: randomUUID(),
    dob: "2020-06-15",
  };
  send(passed);
  deliver("account-secret", { ...passed, onBehalfOfProductId: 12345 });
  deliver("game-secret", { ...passed, initiatedByProductId: 99999 });
}

createServer((incoming, response) => {
  const chunks = [];
  incoming.on("data", (chunk) => chunks.push(chunk));
  incoming.on("end", () => serve(incoming.url, Buffer.concat(chunks), response));
}).listen(Number(values.port), "127.0.0.1");
