import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { bannerOf } from "../../src/cli/banner.js";
import { VERSION } from "../../src/cli/version.precomputed.js";
import { BUILT_IN_SEED } from "../../src/seed/built-in.precomputed.js";
import { Catalog } from "../../src/world/catalog.js";
import { selfSignedCertificate } from "../support/certificate.js";
import { serveCli, spawnCli, temporaryFolder } from "../support/cli.js";
import { seedFile, seedOf } from "../support/seed-files.js";
import { paste } from "../support/shell.js";

async function serveWithBanner(...args) {
  const { output } = spawnCli(["--port", "0", ...args]);
  await vi.waitFor(() => expect(output.stdout, output.stderr).toMatch(/ {2}curl .*\n\n$/), 60_000);
  const [curl] = /curl .*/.exec(output.stdout);
  return { banner: output.stdout, curl, answer: JSON.parse(await paste(curl)) };
}

test("the banner gives the URLs, the products with their keys, and a first call", async () => {
  const { banner, answer } = await serveWithBanner();
  expect(
    banner.replace(/localhost:\d+/g, "localhost:PORT"),
  ).toBe(`kid-mock ${VERSION} is listening. Ctrl-C stops it.

  API         http://localhost:PORT/api/v1
  For SDKs    http://localhost:PORT/fapi/v1
  Console     http://localhost:PORT
  Swagger UI  http://localhost:PORT/docs
  Seed        built in
  State       in memory

  Org  Product  Name                    Keys
  1    99999    Example Account (ASP)   kgs_test_account kgs_live_account
  1    12345    Star Racer              kgs_test_game kgs_live_game kgp_test_game
  1    12346    Puzzle Planet           kgs_test_bundle kgp_test_bundle
  1    88888    Example Launcher (ASP)  kgs_test_account2
  2    54321    Castle Quest            kgs_test_other

Check a player's age as 99999 for 12345:

  curl http://localhost:PORT/api/v1/age-gate/check -H 'Authorization: Bearer kgs_test_account' -H 'Kid-Target-Product-Id: 12345' -H 'Content-Type: application/json' -d '{"jurisdiction":"US-CA","age":10}'

`);
  expect(answer.status).toBe("CHALLENGE");
});

test.each([
  ["an ASP with no game", [{ id: 1, accountSystem: true, apiKeys: ["kgs_live_a"] }], "CHALLENGE"],
  [
    "an ASP with no key",
    [
      { id: 1, accountSystem: true },
      { id: 2, apiKeys: ["b"] },
    ],
    "CHALLENGE",
  ],
  ["a key that a shell would change", [{ id: 1, apiKeys: ["it's$HOME\"\\*!"] }], "CHALLENGE"],
  [
    "a product for adults",
    [
      { id: 1, apiKeys: ["a"], essentialProductId: 2 },
      { id: 2, minimumAge: 18 },
    ],
    "PASS",
  ],
  ["no keys", [{ id: 1 }], "ok"],
  ["no products", [], "ok"],
])("the curl line works as pasted for %s", async (_case, products, status) => {
  const { answer } = await serveWithBanner("--strict", "--seed", seedFile(seedOf(...products)));
  expect(answer.status).toBe(status);
});

test("the curl line works with TLS and a token, and a given token is not printed", async () => {
  const { tlsCert, tlsKey } = selfSignedCertificate().files;
  const tls = ["--tls-cert", tlsCert, "--tls-key", tlsKey];
  const { banner, answer } = await serveWithBanner(...tls, "--admin-token", "hush-hush");
  expect(answer.challenge.url).toMatch(/^https:\/\/localhost:/);
  expect(banner).toContain("  Admin token  as given\n");
  expect(banner).not.toContain("hush-hush");
});

test("a seed file that init wrote is mentioned for as long as it is not used", async () => {
  const cwd = temporaryFolder();
  await spawnCli(["init"], { cwd }).ended;
  const bannerWith = async (...args) => {
    const { output } = spawnCli(["--port", "0", ...args], { cwd });
    await vi.waitFor(() => expect(output.stdout, output.stderr).toContain("curl"), 60_000);
    return output.stdout;
  };
  const note = "kid-mock.yaml is here but is not in use. To serve it, add --seed kid-mock.yaml";
  expect(await bannerWith()).toContain(
    `  Seed        built in\n  State       in memory\n\n  ${note}\n\n  Org`,
  );
  expect(await bannerWith("--seed", "kid-mock.yaml")).toContain(
    "  Seed        kid-mock.yaml\n  State       in memory\n\n  Org",
  );
});

test("where there is no banner, an unused seed file is mentioned on stderr", async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "kid-mock.json"), "{}");
  const stderr = "kid-mock: kid-mock.json is here but is not in use. To serve it, add --seed kid-mock.json\n";
  expect(await spawnCli(["run", "true"], { cwd }).ended).toEqual({
    code: 0,
    signal: null,
    stdout: "",
    stderr,
  });
  expect(await (await serveCli([], { cwd })).stop("SIGTERM")).toMatchObject({ stderr });
});

const [PRODUCT] = new Catalog(BUILT_IN_SEED).products;
const SERVER = { url: "http://[::1]:1", apiUrl: "http://[::1]:1/api/v1", products: [PRODUCT] };

test("a generated token and the settings that change answers are shown", () => {
  const options = { publicUrl: "https://kid.example", db: "state.db", now: "2030-01-31" };
  const banner = bannerOf({ ...SERVER, adminToken: "generated" }, options);
  expect(banner).toContain(`
  Links        https://kid.example
  Seed         built in, if the database was new
  State        state.db
  Clock        frozen at 2030-01-31
  Admin token  generated
`);
  expect(banner).toContain("curl 'http://[::1]:1/api/v1/age-gate/check' ");
});

test("a long seed is cut short, and a name cannot drive the terminal", () => {
  const apiKeys = ["a", "b", "c", "d", "e", "f"].map((key) => ({ key, mode: "test" }));
  const products = Array.from({ length: 23 }, (_, id) => ({ ...PRODUCT, id, name: "\u001b[2J", apiKeys }));
  expect(bannerOf({ ...SERVER, products }, {})).toContain(
    "  1    19       \\u001b[2J (ASP)  a b c d and 2 more\n  and 3 more, which the console lists\n",
  );
});
