import { expect, test } from "vitest";
import { serveCli, temporaryFolder } from "../../support/cli.js";
import { startMock } from "../../support/mock.js";
import { DOCUMENT } from "../../support/openapi.js";

const documentAt = async (url) => (await fetch(`${url}/openapi.json`)).json();

/** What the page at that URL loads, as `path status type`. */
async function assetsOf(pageUrl) {
  const html = await (await fetch(pageUrl)).text();
  const paths = [...html.matchAll(/(?:stylesheet" href|script src)="([^"]+)"/g)].map(([, path]) => path);
  return Promise.all(
    paths.map(async (path) => {
      const response = await fetch(new URL(path, pageUrl));
      await response.arrayBuffer();
      return `${path} ${response.status} ${response.headers.get("content-type").split(";")[0]}`;
    }),
  );
}

const assetsUnder = (base) => [
  `${base}/docs/swagger-ui.css 200 text/css`,
  `${base}/docs/page.css 200 text/css`,
  `${base}/docs/swagger-ui-bundle.js 200 text/javascript`,
  `${base}/docs/page.js 200 text/javascript`,
];

test("it serves the committed document with itself as the server, and needs no token", async () => {
  const kid = await startMock({ adminToken: "secret" });
  expect(await documentAt(kid.url)).toEqual({ ...DOCUMENT, servers: [{ url: kid.url }] });
  expect(await assetsOf(`${kid.url}/docs`)).toEqual(assetsUnder(""));
  expect(await assetsOf(`${kid.url}/docs/`)).toEqual(assetsUnder(""));
});

test("a sandbox describes itself", async () => {
  const { id, url } = await (await startMock()).control.sandboxes.create();
  expect((await documentAt(url)).servers).toEqual([{ url }]);
  expect(await assetsOf(`${url}/docs`)).toEqual(assetsUnder(`/s/${id}`));
});

test("a public URL's path is kept, whether or not a proxy removed it", async () => {
  const kid = await startMock({ publicUrl: "https://mock.example/kid/" });
  const { id } = await kid.control.sandboxes.create();
  for (const base of [kid.url, `${kid.url}/kid`]) {
    expect((await documentAt(base)).servers).toEqual([{ url: "https://mock.example/kid" }]);
    expect((await documentAt(`${base}/s/${id}`)).servers).toEqual([
      { url: `https://mock.example/kid/s/${id}` },
    ]);
    expect(await assetsOf(`${base}/docs`)).toEqual(assetsUnder("/kid"));
  }
});

test("the built CLI serves them from any folder", async () => {
  const { url } = await serveCli([], { cwd: temporaryFolder() });
  expect((await documentAt(url)).paths).toEqual(DOCUMENT.paths);
  expect(await assetsOf(`${url}/docs`)).toEqual(assetsUnder(""));
});

test.each(["/docs/index.html", "/docs/..%2F..%2Fpackage.json", "/openapi.json/x"])(
  "%s is refused with the way to the docs",
  async (path) => {
    const response = await fetch((await startMock()).url + path);
    expect([response.status, await response.json()]).toEqual([
      404,
      {
        error: "NOT_FOUND",
        errorMessage: `There is no page GET "${path}". Swagger UI is at GET /docs, and its document at GET /openapi.json.`,
      },
    ]);
  },
);
