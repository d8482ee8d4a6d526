import { Agent, request } from "node:http";

/** The call that the servers are measured with: a cross-product check that creates a challenge. */
export const CHECK = {
  request: {
    path: "/api/v1/age-gate/check",
    method: "POST",
    headers: {
      authorization: "Bearer kgs_test_account",
      "kid-target-product-id": "12345",
      "content-type": "application/json",
    },
    body: JSON.stringify({ jurisdiction: "US-CA", age: 10 }),
  },
  // Mockoon makes its answer from the schema and leaves `status` empty, so this looks for the challenge.
  isRight: (body) => body.includes('"challengeId":'),
};

/** Lighter than `node:stream/consumers`. What the client spends counts for both servers, and flatters a ratio. */
export function bodyOf(message) {
  return new Promise((resolve, reject) => {
    const chunks = [];
    message.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
    message.on("end", () => resolve(Buffer.concat(chunks).toString()));
  });
}

export function send(port, { body, ...options }, agent = false) {
  return new Promise((resolve, reject) => {
    request({ host: "127.0.0.1", port, agent, ...options }, (response) =>
      bodyOf(response).then((answer) => resolve({ status: response.statusCode, body: answer }), reject),
    )
      .on("error", reject)
      .end(body);
  });
}

/** A client that keeps its connections. A call that fails stops the run. */
export function connect(port) {
  const agent = new Agent({ keepAlive: true });
  async function call(options) {
    const { status, body } = await send(port, options, agent);
    if (status >= 300) throw new Error(`${options.path} answered ${status} ${body}`);
    return body && JSON.parse(body);
  }
  return {
    /** Gives the id of the new challenge. */
    check: async () => (await call(CHECK.request)).challenge.challengeId,
    control: (method, path) => call({ method, path: `/_mock${path}` }),
  };
}
