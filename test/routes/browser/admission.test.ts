import { createHmac, generateKeyPairSync, hash, randomUUID, sign } from "node:crypto";
import { generateKeyPair, generateProof } from "dpop";
import { describe, expect, test } from "vitest";
import { connectKidMock } from "../../../src/index.js";
import { GAME, ok } from "../../support/api.js";
import { send } from "../../support/control.js";
import { deviceAt, lastCause, ORIGIN } from "../../support/device.js";
import { startMock } from "../../support/mock.js";

const PATH = "/age-gate/get-requirements";
const UNAUTHORIZED = { error: "UNAUTHORIZED", errorMessage: "Unauthorized" };
const BAD_TOKEN = { error: "CLIENT_TOKEN_INVALID", errorMessage: "The client token is invalid" };
const BAD_PROOF = { error: "INVALID_INPUT", errorMessage: "The DPoP proof is invalid" };
const LISTED = { key: "kgp_live_listed", origins: ["https://Game.example:443/"], appIds: ["com.game"] };

async function withKeys(options = undefined) {
  const kid = await startMock(options);
  await kid.control.products.update(GAME, { publishableKeys: ["kgp_test_game", "kgp_live_game", LISTED] });
  return kid;
}

async function expectRefusal(kid, call, status, body, cause) {
  expect(await call).toMatchObject({ status, body });
  expect(await lastCause(kid.control)).toContain(cause);
}

describe("keys and sources", () => {
  test("the checks come in order: key, source, token, body", async () => {
    const kid = await withKeys();
    const device = await deviceAt(kid.url);
    const call = (headers) => device.post("/age-gate/check", { age: "x" }, headers);
    const worst = { origin: "https://foreign.example", "kid-client": undefined };
    await expectRefusal(kid, call({ ...worst, authorization: undefined }), 401, UNAUTHORIZED, "no header");
    await expectRefusal(
      kid,
      call({ ...worst, authorization: "Bearer kgp_test_x" }),
      401,
      UNAUTHORIZED,
      "No product",
    );
    await expectRefusal(
      kid,
      call({ authorization: "Bearer kgs_test_game" }),
      401,
      UNAUTHORIZED,
      "a secret key",
    );
    await expectRefusal(kid, call(worst), 403, UNAUTHORIZED, "only loopback ones");
    await expectRefusal(kid, call({ origin: "null" }), 403, UNAUTHORIZED, "only loopback ones");
    await expectRefusal(kid, call({ origin: undefined }), 403, UNAUTHORIZED, "neither an Origin nor");
    await expectRefusal(kid, call({ "kid-client": undefined }), 401, BAD_TOKEN, "no WebCrypto");
    await expectRefusal(kid, call({ "kid-client": "other" }), 401, BAD_TOKEN, "unknown");
    expect((await call({})).body.errorMessage).toBe('age: must be a number, not the string "x"');
    const large = { age: "x".repeat(2 ** 20) };
    await expectRefusal(kid, device.post("/age-gate/check", large, worst), 403, UNAUTHORIZED, "loopback");
    expect((await kid.as("kgp_test_game").get(PATH, { jurisdiction: "GB" })).status).toBe(401);
  });

  test("a key with lists takes only what they hold, and an app id does not excuse an origin", async () => {
    const kid = await withKeys();
    const statusFrom = async (source) => {
      const headers = { authorization: `Bearer ${LISTED.key}`, ...source };
      return (await send(`${kid.url}/fapi/v1/client/challenge`, { method: "POST", headers })).status;
    };
    expect(await statusFrom({ origin: "https://game.example" })).toBe(200);
    expect(await statusFrom({ "kid-app-id": "com.game" })).toBe(200);
    for (const origin of [
      "http://game.example",
      "https://game.example:8443",
      "https://a.game.example",
      ORIGIN,
    ])
      expect(await statusFrom({ origin, "kid-app-id": "com.game" }), origin).toBe(403);
    expect(await statusFrom({ "kid-app-id": "com.other" })).toBe(403);
  });

  test("a malformed or repeated key, or an origin with a path, is refused", async () => {
    const { control } = await startMock();
    const update = (entry) => control.products.update(GAME, { publishableKeys: [entry] });
    await expect(update("kgs_test_x")).rejects.toThrow("publishableKeys[0]: must start with kgp_test_");
    await expect(update("kgp_test_bundle")).rejects.toThrow("publishableKeys[0]: duplicate API key");
    await expect(update({ key: "kgp_test_x", origins: ["https://a.example/game"] })).rejects.toThrow(
      "publishableKeys[0].origins[0]: must be an origin",
    );
  });

  test("the rate limit has its own budget, comes before the token, and leaves preflights out", async () => {
    const kid = await startMock({ rateLimits: true });
    const device = await deviceAt(kid.url);
    for (let calls = 2; calls < 10; calls++) {
      await fetch(device.base + PATH, { method: "OPTIONS" });
      await ok(device.get(PATH));
    }
    const { status, headers, body } = await device.get(PATH, {}, { "kid-client": undefined });
    expect([status, headers.get("retry-after"), body]).toEqual([
      429,
      "1",
      { error: "TOO_MANY_REQUESTS", errorMessage: "Too many requests" },
    ]);
    await ok(kid.as(GAME).get(PATH, { jurisdiction: "GB" }));
    await kid.control.clock.advance(1);
    await ok(device.get(PATH));
  });

  test("faults, warnings and the journal work as on the server API", async () => {
    const kid = await startMock();
    const device = await deviceAt(kid.url);
    await kid.control.faults.create({ path: `/fapi/v1${PATH}`, productId: GAME, status: 503, times: 1 });
    await ok(kid.as(GAME).get(PATH, { jurisdiction: "GB" }));
    expect(await device.get(PATH)).toMatchObject({ status: 503, body: { error: "INTERNAL_ERROR" } });
    await ok(device.get(PATH, { jurisdiction: "gb", kuid: "1" }, { "Kid-Target-Product-Id": "12346" }));
    const entry = (await kid.control.requests.list()).at(-1);
    expect(entry).toMatchObject({ path: `/fapi/v1${PATH}`, productId: GAME, mode: "test", status: 200 });
    expect(entry.warnings.map(({ code }) => code)).toEqual([
      "TARGET_HEADER_IGNORED",
      "LOWER_CASE_JURISDICTION",
      "UNKNOWN_FIELD",
    ]);
  });
});

test("every answer has CORS headers, and every preflight gets 204", async () => {
  const kid = await startMock();
  const origin = "https://foreign.example";
  for (const [method, path, status] of [
    ["OPTIONS", `/fapi/v1${PATH}`, 204],
    ["OPTIONS", `/s/gone/fapi/v1${PATH}`, 204],
    ["GET", `/s/gone/fapi/v1${PATH}`, 404],
    ["GET", `/fapi/v1${PATH}`, 401],
    ["GET", "/fapi/v1/session/delete", 404],
  ]) {
    const response = await fetch(kid.url + path, { method, headers: { origin } });
    const shown = [...response.headers].filter(([name]) => /^(access-|vary|cache-)/.test(name));
    expect([response.status, Object.fromEntries(shown)], `${method} ${path}`).toEqual([
      status,
      {
        "access-control-allow-origin": origin,
        "access-control-expose-headers": "ETag, Retry-After, Kid-Mock-Warning",
        "cache-control": "no-store",
        vary: "Origin",
        ...(status === 204 && {
          "access-control-allow-methods": "GET, POST",
          "access-control-allow-headers": "Authorization, Content-Type, DPoP, Kid-Client, If-None-Match",
        }),
      },
    ]);
  }
  expect((await kid.control.requests.list()).map(({ status }) => status)).toEqual([401, 404]);
});

describe("proofs", () => {
  /** Signs whatever it is told to, which no library would. */
  function forger() {
    const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
    const encode = (part) => Buffer.from(JSON.stringify(part)).toString("base64url");
    const signWith = (options) => (text) => sign("sha256", text, { key: privateKey, ...options });
    return {
      privateKey,
      signWith,
      proof(claims, header = {}, signer = signWith({ dsaEncoding: "ieee-p1363" })) {
        const text = [
          { typ: "dpop+jwt", alg: "ES256", jwk: publicKey.export({ format: "jwk" }), ...header },
          { iat: Math.floor(Date.now() / 1000), jti: randomUUID(), ...claims },
        ]
          .map(encode)
          .join(".");
        return `${text}.${signer(Buffer.from(text)).toString("base64url")}`;
      },
    };
  }

  test("each kind of bad proof is refused, with its cause in the journal", async () => {
    const kid = await startMock();
    const device = await deviceAt(kid.url);
    const { proof, signWith, privateKey } = forger();
    const { nonce } = await ok(device.post("/client/challenge"));
    const minting = { dpop: proof({ htm: "POST", htu: `${device.base}/client/attest`, nonce }) };
    const { clientToken } = await ok(device.post("/client/attest", { platform: "web" }, minting));
    const call = (dpop) => device.get(PATH, { jurisdiction: "GB" }, { dpop, "kid-client": clientToken });
    const htu = device.base + PATH;
    const good = { htm: "GET", htu, ath: hash("sha256", clientToken, "base64url") };
    const now = Date.now() / 1000;

    const used = proof({ ...good, jti: "once" });
    await ok(call(used));
    for (const claims of [{ iat: now - 280 }, { iat: now + 280 }, { htu: htu.replace("http:", "https:") }])
      await ok(call(proof({ ...good, ...claims })));

    const signedBy = async (algorithm) =>
      generateProof(await generateKeyPair(algorithm), htu, "GET", undefined, clientToken);
    for (const [dpop, cause] of [
      [used, "jti was used before"],
      [proof({ ...good, jti: "once", iat: now - 9 }), "jti was used before"],
      [proof({ ...good, iat: now - 310 }), "iat is more than 5 minutes"],
      [proof({ ...good, iat: now + 310 }), "iat is more than 5 minutes"],
      [proof({ ...good, htu: `${device.base}/session/get` }), "its htu is"],
      [proof({ ...good, htu: `${htu}?jurisdiction=GB` }), "its htu is"],
      [proof({ ...good, htu: `https://kai-api.test.k-id.com/fapi/v1${PATH}` }), "its htu is"],
      [proof({ ...good, htm: "POST" }), 'its htm is "POST"'],
      [proof({ ...good, ath: hash("sha256", device.token, "base64url") }), "its ath"],
      [proof({ ...good, ath: undefined }), "its ath"],
      [proof({ ...good, jti: undefined }), "payload.jti must be provided"],
      [proof({ ...good, iat: undefined }), "payload.iat must be provided"],
      [await signedBy("ES256"), "another device key"],
      [await signedBy("Ed25519"), "header.alg: must be one of ES256"],
      [proof(good, { alg: "none" }, () => Buffer.alloc(0)), "header.alg"],
      [proof(good, { alg: "HS256" }, (text) => createHmac("sha256", "").update(text).digest()), "header.alg"],
      [proof(good, {}, () => Buffer.alloc(0)), "does not verify"],
      [proof(good, {}, () => Buffer.alloc(64)), "does not verify"],
      [proof(good, {}, forger().signWith({ dsaEncoding: "ieee-p1363" })), "does not verify"],
      [proof(good, {}, signWith({ dsaEncoding: "der" })), "not DER"],
      [proof(good, { typ: "JWT" }), "header.typ"],
      [proof(good, { jwk: privateKey.export({ format: "jwk" }) }), "private key"],
      [proof(good, { jwk: { kty: "EC", crv: "P-256", x: "AA", y: "AA" } }), "does not verify"],
      [`${proof(good)}, ${proof(good)}`, "not one JWS"],
      ["a.b.c", "not one JWS"],
      [undefined, "header is missing"],
    ])
      await expectRefusal(kid, call(dpop), 401, BAD_TOKEN, cause);
  });

  test("a nonce works once, for its own product and origin, and both go by real time", async () => {
    const kid = await startMock();
    const device = await deviceAt(kid.url);
    const attest = async (nonce, headers) => {
      const dpop = await generateProof(device.keyPair, `${device.base}/client/attest`, "POST", nonce);
      return device.post("/client/attest", { platform: "web" }, { dpop, ...headers });
    };
    const minutesUntil = ({ expiresAt }) => Math.round((Date.parse(expiresAt) - Date.now()) / 60_000);
    const challenge = await ok(device.post("/client/challenge"));
    const { nonce } = challenge;
    expect(challenge).toEqual({ nonce: expect.any(String), expiresAt: expect.any(String) });
    expect([minutesUntil(challenge), minutesUntil(device.minted)]).toEqual([5, 15]);
    await expectRefusal(kid, attest(undefined), 400, BAD_PROOF, "no nonce");
    await expectRefusal(kid, attest(nonce, { origin: "http://localhost:1" }), 400, BAD_PROOF, "nonce");
    await expectRefusal(
      kid,
      attest(nonce, { authorization: "Bearer kgp_test_bundle" }),
      400,
      BAD_PROOF,
      "nonce",
    );
    await kid.control.clock.advance(86_400);
    await ok(attest(nonce));
    await ok(device.get(PATH));
    await expectRefusal(kid, attest(nonce), 400, BAD_PROOF, "used");
  });

  test("a token is good only for its product, mode, origin and instance, until a reset", async () => {
    const kid = await withKeys();
    const device = await deviceAt(kid.url);
    const issuedTo = `issued to product ${GAME} in test mode, from ${ORIGIN}`;
    for (const headers of [
      { authorization: "Bearer kgp_test_bundle" },
      { authorization: "Bearer kgp_live_game" },
      { origin: "http://localhost:3001" },
      { origin: undefined, "kid-app-id": ORIGIN },
    ])
      await expectRefusal(kid, device.get(PATH, {}, headers), 401, BAD_TOKEN, issuedTo);

    const sandbox = await kid.control.sandboxes.create();
    const inSandbox = await deviceAt(sandbox.url);
    expect((await inSandbox.get(PATH, {}, { "kid-client": device.token })).body).toEqual(BAD_TOKEN);
    const dpop = await generateProof(
      inSandbox.keyPair,
      device.base + PATH,
      "GET",
      undefined,
      inSandbox.token,
    );
    expect((await inSandbox.get(PATH, {}, { dpop })).body).toEqual(BAD_TOKEN);
    expect(await lastCause(connectKidMock(sandbox.url))).toContain("its htu");

    await kid.control.reset();
    await expectRefusal(kid, device.get(PATH), 401, BAD_TOKEN, "before a reset");
    await ok(inSandbox.get(PATH));
  });

  test("only a live key gives the level verified, to the web and to native evidence", async () => {
    const kid = await withKeys();
    for (const [key, evidence, level] of [
      ["kgp_test_game", { platform: "ios", keyId: "aQ==", attestation: "aQ==" }, "basic"],
      ["kgp_live_game", { platform: "web" }, "verified"],
      ["kgp_live_game", { platform: "ios" }, "basic"],
      ["kgp_live_game", { platform: "ios", keyId: "aQ==", assertion: "aQ==" }, "verified"],
      ["kgp_live_game", { platform: "android", attestationChain: [] }, "basic"],
      ["kgp_live_game", { platform: "android", attestationChain: ["aQ=="] }, "verified"],
    ])
      expect((await deviceAt(kid.url, key, evidence)).minted.trustLevel, JSON.stringify(evidence)).toBe(
        level,
      );
  });

  test("the control API's headers are good for one call of one method, and excuse no origin", async () => {
    const kid = await startMock();
    const mint = (path, more) =>
      kid.control.browserHeaders({ key: "kgp_test_game", path: `/fapi/v1${path}`, ...more });
    const statusWith = async (headers, path = PATH, body = undefined) =>
      (await send(`${kid.url}/fapi/v1${path}`, { method: body ? "POST" : "GET", headers, body })).status;
    const headers = await mint(PATH);
    expect(Object.keys(headers)).toEqual(["Authorization", "Kid-App-Id", "Kid-Client", "DPoP"]);
    expect(await statusWith(headers, "/session/get")).toBe(401);
    expect([await statusWith(headers), await statusWith(headers)]).toEqual([200, 401]);
    expect(await statusWith(await mint(PATH, { origin: "https://foreign.example" }))).toBe(403);
    expect(await statusWith(await mint("/client/attest"), "/client/attest", { platform: "ios" })).toBe(200);
    await expect(mint("/session/got")).rejects.toThrow("the nearest is /fapi/v1/session/get");
  });
});
