import { afterEach, expect, test, vi } from "vitest";
import { tokenHashOf } from "../../src/lib/dpop.js";
import { LIMITS } from "../../src/lib/limits.js";
import * as timers from "../../src/lib/timers.js";
import { Clients } from "../../src/runtime/clients.js";

const trust = { platform: "web", trustLevel: "basic" };
const client = { ...trust, audience: "a", thumbprint: "device" };

afterEach(() => vi.restoreAllMocks());

test("a nonce lasts 5 minutes and a token 15", () => {
  const now = vi.spyOn(timers, "realNow").mockReturnValue(0);
  const clients = new Clients();
  const attest = ({ nonce }) => clients.attest("a", { thumbprint: "device", jti: nonce, nonce }, trust);
  const [early, late] = [clients.issueNonce("a"), clients.issueNonce("a")];
  now.mockReturnValue(299_999);
  const { clientToken } = attest(early);
  now.mockReturnValue(300_000);
  expect(() => attest(late)).toThrow("expired");
  now.mockReturnValue(299_999 + 899_999);
  expect(clients.find(clientToken)).toEqual(client);
  now.mockReturnValue(299_999 + 900_000);
  expect(clients.find(clientToken)).toBeUndefined();
});

test("at the limit the oldest token goes", () => {
  const clients = new Clients();
  const tokens = Array.from(
    { length: LIMITS.clientTokens + 1 },
    () => clients.issueToken(client).clientToken,
  );
  expect(tokens.slice(0, 2).map((token) => clients.find(token))).toEqual([undefined, client]);
});

test("a proof that is forgotten at the limit takes its token along, so that it cannot be replayed", () => {
  const clients = new Clients();
  const [first, busy] = [clients.issueToken(client).clientToken, clients.issueToken(client).clientToken];
  const use = (token, jti) =>
    clients.acceptProof(token, client, { thumbprint: "device", jti, ath: tokenHashOf(token) });
  use(first, "first");
  for (let count = 1; count < LIMITS.usedProofs; count++) use(busy, String(count));
  expect(clients.find(first)).toEqual(client);
  use(busy, "one more");
  expect([clients.find(first), clients.find(busy)]).toEqual([undefined, client]);
});
