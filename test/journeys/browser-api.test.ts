import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { GAME, ok } from "../support/api.js";
import { describeInBrowser, newPage, seriousViolations } from "../support/browser.js";
import { startHostSite } from "../support/host-page.js";
import { startMock } from "../support/mock.js";
import { postForm } from "../support/parent-pages.js";

const DPOP = readFileSync(new URL("../../node_modules/dpop/build/index.js", import.meta.url), "utf8");
const PARENT = "parent@example.com";
const LOOT = "loot-boxes-paid-gameplay-impacting";

/** Runs in the page. It calls as k-ID's web SDK does: a token first, and a new one when that is refused. */
const CLIENT = `${DPOP}
const keyPair = await generateKeyPair("ES256", { extractable: false });
let token;

async function send(method, path, input, { nonce, headers } = {}) {
  const url = base + path;
  const isMinting = path.startsWith("/client/");
  const proof = await generateProof(keyPair, url, method, nonce, isMinting ? undefined : token);
  return fetch(method === "GET" ? url + "?" + new URLSearchParams(input) : url, {
    method,
    body: method === "POST" ? JSON.stringify(input) : undefined,
    headers: {
      Authorization: "Bearer kgp_test_game",
      ...(method === "POST" && { "Content-Type": "application/json" }),
      ...(path !== "/client/challenge" && { DPoP: proof }),
      ...(!isMinting && { "Kid-Client": token }),
      ...headers,
    },
  });
}

async function mint() {
  const { nonce } = await (await send("POST", "/client/challenge", {})).json();
  token = (await (await send("POST", "/client/attest", { platform: "web" }, { nonce })).json()).clientToken;
}

window.isExtractable = keyPair.privateKey.extractable;
window.call = async (method, path, input, headers) => {
  if (!token) await mint();
  let response = await send(method, path, input, { headers });
  if (response.status === 401) response = await mint().then(() => send(method, path, input, { headers }));
  const text = await response.text();
  return { status: response.status, etag: response.headers.get("ETag"), body: text && JSON.parse(text) };
};

/** Resolves once the stream is open. \`watched\` then resolves to its events, when it closes. */
window.watch = async (challengeId) => {
  const response = await send("GET", "/challenge/stream", { challengeId });
  window.watched = response.text().then((text) => [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data)));
};`;

async function startApp() {
  const kid = await startMock();
  const page = await newPage();
  await page.goto(await startHostSite());
  await page.addScriptTag({ type: "module", content: `const base = "${kid.url}/fapi/v1";\n${CLIENT}` });
  await page.waitForFunction("window.watch");
  const call = (...values) => page.evaluate((given) => window.call(...given), values);
  const app = {
    call,
    get: (path, query) => ok(call("GET", path, query)),
    post: (path, body) => ok(call("POST", path, body)),
    /** Mails the link, watches while `answer` follows it, and reads the session that the stream names. */
    async mailAndWatch({ challengeId }, email, answer) {
      await app.post("/challenge/send-email", { challengeId, email });
      await page.evaluate((id) => window.watch(id), challengeId);
      await answer((await kid.control.emails.list({ challengeId }))[0].link);
      const events = await page.evaluate("watched");
      expect(events.map(({ status }) => status)).toEqual(["PENDING", "IN_PROGRESS", "PASS"]);
      return app.get("/session/get", { sessionId: events.at(-1).sessionId });
    },
  };
  return { kid, page, app };
}

async function proveAdult(link) {
  await fetch(link);
  await postForm(`${link}&method=id-document`, { outcome: "age", age: 30 });
}

const isOn = ({ permissions }, name) => permissions.find((each) => each.name === name).enabled;

describeInBrowser("a page of another origin on the browser API", () => {
  test("a child: start, gate, claim, consent from the mail, resume and settings", async () => {
    const { kid, page, app } = await startApp();
    const parent = await newPage();
    const approveWithout = (label) => async (link) => {
      await parent.goto(link);
      await parent.getByRole("link", { name: "Privacy policy" }).waitFor();
      expect(await seriousViolations(parent)).toEqual([]);
      if (label) await parent.getByLabel(label).uncheck();
      await parent.getByRole("button", { name: "Approve" }).click();
    };
    expect(await page.evaluate("isExtractable")).toBe(false);
    await app.post("/declare", {
      permissions: [{ name: "multiplayer" }, { name: "video-chat" }],
      supportEmail: "help@example.com",
      privacyPolicyUrl: "https://game.example/privacy",
    });
    expect((await app.get("/age-gate/get-requirements", {})).accessAge).toBe(13);
    const { challenge, claimToken } = await app.post("/age-gate/check", { age: 10 });
    const claimed = await ok(kid.as(GAME).post("/client/claim", { claimToken }));
    expect(claimed).toEqual({ type: "challenge", status: "PENDING", challengeId: challenge.challengeId });

    const session = await app.mailAndWatch(challenge, PARENT, approveWithout("Video chat"));
    const { sessionId } = await ok(
      kid.as(GAME).get("/challenge/get-status", { challengeId: claimed.challengeId }),
    );
    expect(await ok(kid.as(GAME).get("/session/get", { sessionId }))).toMatchObject({
      ...session,
      kuid: expect.any(String),
    });
    expect([isOn(session, "multiplayer"), isOn(session, "video-chat")]).toEqual([true, false]);

    const resumed = await app.call("GET", "/session/get", { sessionId }, { "If-None-Match": session.etag });
    expect(resumed).toEqual({ status: 304, etag: session.etag, body: "" });
    await page.evaluate((id) => window.watch(id), challenge.challengeId);
    expect(await page.evaluate("watched")).toEqual([{ status: "PASS", type: challenge.type, sessionId }]);

    const ask = await app.post("/session/upgrade", {
      sessionId,
      requestedPermissions: [{ name: "video-chat" }],
    });
    expect(isOn(await app.mailAndWatch(ask.challenge, undefined, approveWithout()), "video-chat")).toBe(true);

    await ok(kid.as(GAME).post("/session/delete", { sessionId }));
    expect((await app.call("GET", "/session/get", { sessionId })).body.error).toBe("NOT_FOUND");
  });

  test("an adult: a switch, a threshold, verifying, an age check at the gate, and a new token after a reset", async () => {
    const { kid, app } = await startApp();
    const enter = (jurisdiction) => app.post("/age-gate/check", { jurisdiction, dateOfBirth: "2000-01" });
    const { session, claimToken } = await enter("BR");
    const { sessionId } = await ok(kid.as(GAME).post("/client/claim", { claimToken }));
    expect(sessionId).toBe(session.sessionId);
    const switched = await app.post("/session/change", { sessionId, name: "voice-chat", enabled: false });
    expect(isOn(switched, "voice-chat")).toBe(false);

    const ask = () => app.post("/session/upgrade", { sessionId, requestedPermissions: [{ name: LOOT }] });
    await ask();
    const proved = await app.mailAndWatch((await ask()).challenge, "player@example.com", proveAdult);
    expect([isOn(proved, LOOT), isOn(proved, "voice-chat")]).toEqual([true, false]);

    const { challenge } = await app.post("/session/verify-age", {
      sessionId: (await enter("US-CA")).session.sessionId,
    });
    expect(
      (await app.mailAndWatch(challenge, "player@example.com", proveAdult)).ageVerification.verifiedAge,
    ).toBe(30);

    await kid.control.reset();
    await kid.control.products.update(GAME, { automaticAgeAssurance: ["GB"] });
    const atGate = await app.mailAndWatch((await enter("GB")).challenge, "player@example.com", proveAdult);
    expect(atGate.ageStatus).toBe("LEGAL_ADULT");

    await kid.control.products.update(GAME, {
      publishableKeys: [{ key: "kgp_test_game", origins: ["https://game.example"] }],
    });
    expect(await app.call("GET", "/age-gate/get-requirements", {})).toMatchObject({
      status: 403,
      body: { error: "UNAUTHORIZED" },
    });
  });
});
