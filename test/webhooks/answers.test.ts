import { expect, test } from "vitest";
import { apiAt, BUNDLE_GAME, GAME, KEYS, SECRETS } from "../support/api.js";
import { serveCli } from "../support/cli.js";
import { answering, attempt, denyOne, settled, startWithReceivers } from "../support/deliveries.js";
import { crossProductChallenge, startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

const PAGE =
  "<!DOCTYPE html>\n<html><head><style>p{}</style></head><body><pre>Error: no &#39;user&#39;<br> &nbsp;at hook.js</pre></body></html>";

test.each([
  ["words", "no such user", "no such user", ': "no such user"'],
  ["several lines and a terminal's escape", "a\r\n\u001b[31mb", "a\r\n\u001b[31mb", ': "a \\u001b[31mb"'],
  ["a framework's error page", PAGE, PAGE, `: "Error: no 'user' at hook.js"`],
  ["more than a KiB, cut inside a character", "€".repeat(9_000), "€".repeat(341), `: "${"€".repeat(300)}…"`],
  ["only a line break", "\n", "\n", ""],
])("a 500 with %s is kept, and quoted in the error", async (_name, sent, responseBody, words) => {
  const { kid } = await startWithReceivers((response) => response.writeHead(500).end(sent));
  await denyOne(kid);
  expect((await settled(kid))[0].attempts).toEqual([
    attempt(0, { status: 500, responseBody, error: `The receiver answered 500${words}.` }),
  ]);
});

test("the log and the console show the answer as text, and the log hides a secret in it", async () => {
  const receiver = await startReceiver({
    respond: (response) => response.writeHead(500).end("<b>not game-secret"),
  });
  const cli = await serveCli(["--webhook-url", receiver.url]);
  await denyOne({ ...cli, as: (id) => apiAt(cli.url, KEYS[id]) });
  await cli.control.deliveries.settle({ timeoutMs: 60_000 });
  const page = await (await fetch(`${cli.url}/console/webhooks/1`)).text();
  expect(page.match(/&lt;b>not game-secret/g)).toHaveLength(2);

  const { stderr } = await cli.stop("SIGTERM");
  expect(stderr).toContain('to 12345 failed. The receiver answered 500: \\"<b>not [redacted]\\".');
});

test("the body of a 200 is not kept", async () => {
  const { kid } = await startWithReceivers((response) => response.end("thanks"));
  await denyOne(kid);
  expect((await settled(kid))[0].attempts).toEqual([attempt(0)]);
});

test.each([401, 400, 500])(
  "where products with other secrets share the URL, a %i says whose secret signed",
  async (status) => {
    const receiver = await startReceiver({ respond: answering(status) });
    const kid = await startMock({ webhookUrl: receiver.url });
    await kid.control.challenges.deny((await crossProductChallenge(kid, BUNDLE_GAME)).challengeId);
    const [{ attempts }] = await settled(kid, { productId: BUNDLE_GAME });
    expect(attempts[0].error).toContain(
      `The receiver answered ${status}. It was signed with the secret of product 12346. Products with other secrets share this URL (99999, 12345, 88888, 54321). If the receiver cannot tell them apart, give each its own webhook.url.`,
    );
  },
);

test("a refusal of an unsigned webhook says that the product has no secret", async () => {
  const receiver = await startReceiver({ secret: SECRETS[GAME] });
  const kid = await startMock();
  await kid.control.products.update(GAME, { webhook: { url: receiver.url, secret: null } });
  await denyOne(kid);
  expect((await settled(kid))[0].attempts[0].error).toContain(
    "The receiver answered 401. It was not signed, because product 12345 has no webhook.secret.",
  );
});
