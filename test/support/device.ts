import { generateKeyPair, generateProof } from "dpop";
import { answerOf, ok } from "./api.js";

export const ORIGIN = "http://localhost:3000";

/** The frames of a status stream: `next()` gives the next event's data, or `undefined` after a clean end. */
function framesOf(response) {
  const chunks = response.body.pipeThrough(new TextDecoderStream())[Symbol.asyncIterator]();
  let buffered = "";
  return {
    response,
    leave: () => chunks.return(),
    async next() {
      while (!buffered.includes("\n\n")) {
        const { done, value } = await chunks.next();
        if (done) return undefined;
        buffered += value;
      }
      const [frame] = buffered.split("\n\n");
      buffered = buffered.slice(frame.length + 2);
      const data = /^event: status\ndata: (.*)$/.exec(frame)?.[1];
      return data ? JSON.parse(data) : frame;
    },
  };
}

/** A client of the browser API with a key of its own, whose proofs an independent library signs. */
export async function deviceAt(
  url,
  key = "kgp_test_game",
  { source = { origin: ORIGIN }, ...evidence } = {},
) {
  const base = `${url}/fapi/v1`;
  const keyPair = await generateKeyPair("ES256");
  const device = {
    base,
    keyPair,
    token: undefined,
    /** A header that is `undefined` is left out. */
    async fetch(method, path, input = {}, headers = {}) {
      const all = {
        authorization: `Bearer ${key}`,
        "content-type": "application/json",
        "kid-client": device.token,
        dpop: await generateProof(keyPair, base + path, method, undefined, device.token),
        ...source,
        ...headers,
      };
      return fetch(method === "GET" ? `${base}${path}?${new URLSearchParams(input)}` : base + path, {
        method,
        headers: Object.entries(all).filter(([, value]) => value !== undefined),
        body: method === "GET" ? undefined : JSON.stringify(input),
      });
    },
    get: async (...call) => answerOf(await device.fetch("GET", ...call)),
    post: async (...call) => answerOf(await device.fetch("POST", ...call)),
    stream: async (challengeId) => framesOf(await device.fetch("GET", "/challenge/stream", { challengeId })),
    async mint() {
      const { nonce } = await ok(device.post("/client/challenge"));
      const dpop = await generateProof(keyPair, `${base}/client/attest`, "POST", nonce);
      const minted = await ok(device.post("/client/attest", { platform: "web", ...evidence }, { dpop }));
      device.token = minted.clientToken;
      return minted;
    },
  };
  return Object.assign(device, { minted: await device.mint() });
}

/** The real cause of the newest call's refusal. */
export async function lastCause(control) {
  return (await control.requests.list()).at(-1).cause;
}
