import { expect, test } from "vitest";
import { connectKidMock } from "../../src/index.js";
import { apiAt, GAME, KEYS, ok, TEN_YEAR_OLD } from "../support/api.js";
import { controlAt, send } from "../support/control.js";
import { captureLog } from "../support/log.js";
import { reuseMock, startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

const PROXIED = {
  "x-forwarded-proto": "https",
  "x-forwarded-host": "mock.example",
  "x-forwarded-prefix": "/kid",
};
const trusting = () => reuseMock({ trustProxy: true });

/** The base of a challenge's link. */
async function baseOfLinks(url, forwarded) {
  const headers = { authorization: `Bearer ${KEYS[GAME]}`, ...forwarded };
  const { body } = await send(`${url}/api/v1/age-gate/check`, {
    method: "POST",
    headers,
    body: TEN_YEAR_OLD,
  });
  return body.challenge.url.split("/authorize")[0];
}

test("links follow a trusted proxy, whether or not it removes its prefix", async () => {
  const kid = await trusting();
  for (const url of [kid.url, `${kid.url}/kid`])
    expect(await baseOfLinks(url, PROXIED)).toBe("https://mock.example/kid");
  expect(await baseOfLinks(kid.url, { "x-forwarded-proto": "HTTPS, http" })).toBe(
    `https://localhost:${kid.port}`,
  );
  expect(await baseOfLinks(kid.url, {})).toBe(kid.url);
  const { body } = await controlAt(kid.url)("POST /sandboxes", {}, PROXIED);
  const url = `https://mock.example/kid/s/${body.id}`;
  expect(body).toEqual({ id: body.id, url, directUrl: url, apiUrl: `${url}/api/v1` });
  expect((await send(`${kid.url}/console/challenges`, { headers: PROXIED })).body).toContain(
    'href="/kid/console/',
  );
});

test.each([
  ["proto", "javascript"],
  ["host", 'a"><script>'],
  ["host", "a.example/b"],
  ["host", "user@a.example"],
  ["host", "a.example:99999"],
  ["prefix", "//a.example"],
  ["prefix", "/\\a.example"],
  ["prefix", "/a/../b"],
  ["prefix", "/a; Domain=b"],
])("X-Forwarded-%s: %s is ignored", async (name, value) => {
  const kid = await trusting();
  expect(await baseOfLinks(kid.url, { [`x-forwarded-${name}`]: value })).toBe(kid.url);
});

test("a forwarded host is no foreign origin, but never excuses a foreign Host", async () => {
  const statusOf = async ({ url }, headers) => (await controlAt(url)("POST /reset", {}, headers)).status;
  const kid = await trusting();
  expect(await statusOf(kid, { ...PROXIED, origin: "https://mock.example" })).toBe(200);
  expect(await statusOf(kid, { ...PROXIED, origin: "https://other.example" })).toBe(403);
  for (const forwarded of ["localhost", "other.example"])
    expect(await statusOf(kid, { host: "other.example", "x-forwarded-host": forwarded })).toBe(403);
  expect(await statusOf(await startMock(), { ...PROXIED, origin: "https://mock.example" })).toBe(403);
});

test("without the flag or a public URL, the first proxied request logs the remedy", async () => {
  const log = captureLog();
  const fixed = await startMock({ logLevel: "warn", publicUrl: "https://fixed.example", trustProxy: true });
  expect(await baseOfLinks(fixed.url, PROXIED)).toBe("https://fixed.example");
  const kid = await startMock({ logLevel: "warn" });
  await baseOfLinks(kid.url, {});
  expect(log).toEqual([]);
  for (const _ of [1, 2]) expect(await baseOfLinks(kid.url, PROXIED)).toBe(kid.url);
  expect(log).toEqual([expect.stringContaining("--trust-proxy")]);
});

test("a sandbox can be reached under any public URL, and its webhook URL survives its reset", async () => {
  const receiver = await startReceiver();
  const kid = await startMock({ publicUrl: "https://mock.example/kid" });
  const sandbox = await kid.control.sandboxes.create({ webhookUrl: receiver.url });
  const { id, directUrl } = sandbox;
  expect(sandbox).toEqual({
    id,
    url: `https://mock.example/kid/s/${id}`,
    directUrl: `${kid.url}/s/${id}`,
    apiUrl: `${directUrl}/api/v1`,
  });
  expect(await kid.control.sandboxes.list()).toEqual([sandbox]);

  const control = connectKidMock(directUrl);
  await control.reset();
  const { challenge } = await ok(apiAt(directUrl, KEYS[GAME]).post("/age-gate/check", TEN_YEAR_OLD));
  await control.challenges.deny(challenge.challengeId);
  await receiver.received(1);
  expect(receiver.requests[0].body.data).toMatchObject({ id: challenge.challengeId, status: "FAIL" });
});
