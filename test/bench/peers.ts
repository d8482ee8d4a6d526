import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHECK } from "./calls.js";
import { programFile, ROOT } from "./contenders.js";

const DOCUMENT = join(ROOT, "openapi/openapi.json");

/** Installs a package on first use, in a folder of its own and without its scripts. Gives the package's folder. */
function install(name, version) {
  const cwd = join(ROOT, "node_modules/.cache/bench-peers", `${name.replace("/", "-")}-${version}`);
  // npm writes the lock file last, so an interrupted install is made again.
  if (!existsSync(join(cwd, "package-lock.json"))) {
    console.error(`Installing ${name} ${version}…`);
    mkdirSync(cwd, { recursive: true });
    writeFileSync(join(cwd, "package.json"), JSON.stringify({ dependencies: { [name]: version } }));
    const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
    execFileSync("npm", ["install", "--prefix", cwd, ...flags], { cwd, stdio: ["ignore", 2, 2] });
  }
  return join(cwd, "node_modules", name);
}

function nodeCommand(name, version, args) {
  const folder = install(name, version);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return (port) => [process.execPath, join(folder, Object.values(bin)[0]), ...args, "--port", port];
}

/** The jar is run directly, which spares it the start of its npm wrapper. */
function wireMock(version, report) {
  const name = `WireMock ${version}`;
  const java = spawnSync("java", ["-version"], { encoding: "utf8" });
  if (java.status !== 0) return void report.note(`${name} was skipped, because there is no Java runtime.`);
  report.note(`${name} ran on Java ${/version "(.*?)"/.exec(java.stderr)?.[1]}.`);

  const folder = install("wiremock", version);
  const stub = {
    request: { method: CHECK.request.method, url: CHECK.request.path },
    response: {
      headers: { "content-type": "application/json" },
      body: JSON.stringify(JSON.parse(readFileSync(programFile("check-answer.json"), "utf8"))),
    },
  };
  mkdirSync(join(folder, "mappings"), { recursive: true });
  writeFileSync(join(folder, "mappings/check.json"), JSON.stringify(stub));
  const jar = join(folder, `build/wiremock-standalone-${version}.jar`);
  const flags = ["--bind-address", "127.0.0.1", "--no-request-journal", "--disable-request-logging"];
  return {
    name,
    command: (port) => ["java", "-jar", jar, "--root-dir", folder, ...flags, "--port", port],
    call: CHECK,
    maxRounds: 5,
    // The JVM compiles for much longer than Node before it reaches its full rate.
    warmUpSeconds: 20,
  };
}

function workosEmulate(version, report) {
  const name = `@workos/emulate ${version}`;
  if (Number.parseInt(process.versions.node, 10) < 22) {
    report.note(`${name} asks for Node 22.11, but ran on the same Node as the others.`);
  }
  // `--json` also turns off its check for updates.
  const flags = ["--host", "127.0.0.1", "--json", "--requests-per-minute", "1000000000"];
  return {
    name,
    command: nodeCommand("@workos/emulate", version, flags),
    call: {
      request: {
        path: "/organizations",
        method: "POST",
        headers: { authorization: "Bearer sk_test_default", "content-type": "application/json" },
        body: JSON.stringify({ name: "Studio" }),
      },
      isRight: (body) => body.includes('"id":"org_'),
    },
  };
}

/** The strongest peers. `wireMock` is absent where there is no Java. */
export function mainPeers(report) {
  return { wireMock: wireMock("3.13.2", report), workos: workosEmulate("0.19.1", report) };
}

/** Mocks that answer from our OpenAPI document. They are far behind, so a few rounds place them. */
export function openApiPeers() {
  const peer = (title, name, version, args) => ({
    name: `${title} ${version}`,
    command: nodeCommand(name, version, args),
    call: CHECK,
    maxRounds: 3,
  });
  const prism = ["mock", DOCUMENT, "--host", "127.0.0.1", "--verboseLevel", "silent"];
  const mockoon = ["start", "--data", DOCUMENT, "--hostname", "127.0.0.1", "--disable-log-to-file"];
  return [
    peer("Prism", "@stoplight/prism-cli", "5.14.2", prism),
    peer("Mockoon CLI", "@mockoon/cli", "9.9.0", mockoon),
  ];
}
