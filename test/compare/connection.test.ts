import { expect, test, vi } from "vitest";
import { selfSignedCertificate } from "../support/certificate.js";
import { startMock } from "../support/mock.js";
import { compareWith, instantClock, KEY, probesNamed, REQUIREMENTS, seedWith, startStub } from "./support.js";

test.each([
  [
    "answers HTML",
    (response) => response.end("<html>Sign in</html>"),
    /answered 200 with something other than JSON/,
  ],
  ["is another API", (response) => response.writeHead(404).end("{}"), /answered 404.*ends in \/api\/v1/],
  ["refuses the key", (response) => response.writeHead(401).end(), /refused the key \(401\)/],
  [
    "is behind a proxy that cannot reach it",
    (response) => response.writeHead(503).end(),
    /is down: it answered 503/,
  ],
  ["hangs up", (response) => response.destroy(), /did not answer \(ECONNRESET\)/],
  ["answers too much", (response) => response.end(Buffer.alloc(2 ** 20 + 1)), /larger than 1 MiB/],
])("a server that %s gets one request", async (_name, respond, message) => {
  const stub = await startStub(respond);
  await expect(compareWith(stub)).rejects.toThrow(message);
  expect(stub.requests).toHaveLength(1);
});

test.each([
  ["never answers", () => {}],
  ["never ends its answer", (response) => response.write("{")],
])("a server that %s is given up", async (_name, respond) => {
  await expect(compareWith(await startStub(respond), { timeoutMs: 50 })).rejects.toThrow(
    "within 0.05 seconds",
  );
});

test("a server that is down is named as such", async () => {
  const stub = await startStub(() => {});
  await stub.close();
  await expect(compareWith(stub)).rejects.toThrow("The server did not answer (ECONNREFUSED).");
});

test("a redirect is not followed", async () => {
  const elsewhere = await startStub((response) => response.end(REQUIREMENTS));
  const stub = await startStub((response) => response.writeHead(307, { location: elsewhere.apiUrl }).end());
  await expect(compareWith(stub)).rejects.toThrow("redirects (307)");
  expect(elsewhere.requests).toEqual([]);
});

test("an untrusted certificate gets no request, whatever the environment says", async () => {
  const kid = await startMock({ seed: seedWith(), ...selfSignedCertificate().files });
  vi.stubEnv("NODE_TLS_REJECT_UNAUTHORIZED", "0");
  vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  await expect(compareWith(kid)).rejects.toThrow("SELF_SIGNED_CERT");
  expect(await kid.control.requests.list()).toEqual([]);
});

/** The time of each request, from the first, to a server that answers the first `count` with 429. */
async function timesWith429(retryAfter, count) {
  const clock = instantClock();
  const start = clock.time;
  const times = [];
  const stub = await startStub((response, _request, number) => {
    times.push(clock.time - start);
    if (number > count) response.end(REQUIREMENTS);
    else response.writeHead(429, retryAfter ? { "retry-after": retryAfter } : {}).end();
  });
  const { error } = await compareWith(stub, { clock, probes: [] }).catch(({ message }) => ({
    error: message,
  }));
  return { times, error };
}

test.each([
  ["7", 7000],
  ["Sat, 15 Jun 2030 12:00:20 GMT", 20_000],
  ["soon", 1000],
  [undefined, 1000],
])("Retry-After: %s is a wait of %i ms", async (retryAfter, waitMs) => {
  expect(await timesWith429(retryAfter, 1)).toEqual({ times: [0, waitMs, waitMs + 125], error: undefined });
});

test.each([
  ["1", [0, 1000, 2000, 3000]],
  ["3600", [0]],
])(
  "a server that only ever asks to wait %s s is given up, and never called early",
  async (retryAfter, times) => {
    expect(await timesWith429(retryAfter, Infinity)).toEqual({
      times,
      error: expect.stringContaining("429 for too long"),
    });
  },
);

test("a server that fails on the way keeps the results so far", async () => {
  const stub = await startStub((response, _request, number) => {
    if (number === 1) response.end(REQUIREMENTS);
    else response.writeHead(number === 2 ? 400 : 502).end('{"error":"INVALID_INPUT"}');
  });
  const { probes, error } = await compareWith(stub, {
    probes: probesNamed("number-as-text", "negative-age"),
  });
  expect(error).toBe("The server is down: it answered 502.");
  expect(probes.map(({ verdict, reason }) => [verdict, reason])).toEqual([
    ["same", undefined],
    ["skipped", "The run stopped early."],
  ]);
});

test("a key that is revoked on the way fails the run", async () => {
  const stub = await startStub((response, _request, number) =>
    response.writeHead(number === 1 ? 200 : 401).end(REQUIREMENTS),
  );
  expect((await compareWith(stub, { probes: probesNamed("number-as-text") })).error).toMatch(
    "refused the key",
  );
  expect(stub.requests.map(({ headers }) => headers.authorization)).toEqual(Array(3).fill(`Bearer ${KEY}`));
});
