import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { createServer, get } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { connectKidMock } from "../../src/index.js";
import { answerClientError } from "../../src/lib/listener.js";
import { GAME, KEYS, ok, TEN_YEAR_OLD } from "../support/api.js";
import { selfSignedCertificate } from "../support/certificate.js";
import { serveCli, temporaryFolder } from "../support/cli.js";
import { send } from "../support/control.js";
import { closedPort } from "../support/deliveries.js";
import { startMock } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";

/** The base of the link that a check at `url` hands out. */
async function baseOfLinks(url, headers = {}) {
  const options = {
    method: "POST",
    body: TEN_YEAR_OLD,
    headers: { authorization: `Bearer ${KEYS[GAME]}`, ...headers },
  };
  return (await ok(send(`${url}/api/v1/age-gate/check`, options))).challenge.url.split("/authorize?")[0];
}

describe("listening", () => {
  test("by default is on both loopbacks, and links follow the request's origin", async () => {
    const { url, apiUrl, port } = await startMock();
    expect([url, apiUrl]).toEqual([`http://localhost:${port}`, `http://localhost:${port}/api/v1`]);
    const hosts = (await closedPort()).hasIpv6 ? ["127.0.0.1", "[::1]"] : ["127.0.0.1"];
    for (const host of hosts)
      expect(await baseOfLinks(`http://${host}:${port}`)).toBe(`http://${host}:${port}`);
    expect(await baseOfLinks(url, { host: "kid-mock:4543" })).toBe("http://kid-mock:4543");
    expect(await baseOfLinks(url, { host: 'x"><script>' })).toBe(url);
  });

  test.for(["127.0.0.1", "::1"])(
    "on a port that is taken on %s fails, and makes no database",
    async (host, { skip }) => {
      const { port, hasIpv6 } = await closedPort();
      if (host === "::1" && !hasIpv6) skip();
      const holder = await startReceiver({ host, port });
      const db = join(temporaryFolder(), "kid.db");
      await expect(startMock({ port, db })).rejects.toThrow(
        `Cannot listen on localhost:${port}: port ${port} is already in use.`,
      );
      expect(existsSync(db)).toBe(false);
      await holder.close();
      expect((await startMock({ port })).port).toBe(port);
    },
  );

  test("what is not HTTP gets k-ID's envelope, and harms nothing", async () => {
    const kid = await startMock();
    const socket = connect(kid.port, "127.0.0.1");
    socket.write("HELLO\r\n\r\n");
    const [head, body] = (await text(socket)).split("\r\n\r\n");
    expect(head).toMatch(/^HTTP\/1.1 400 /);
    expect(JSON.parse(body)).toEqual({
      error: "INVALID_INPUT",
      errorMessage: expect.stringMatching(/^The request is not valid HTTP: /),
    });
    expect(await kid.control.health()).toEqual({ status: "ok" });
  });

  test("a whole URL as the request target is served, and names the host", async () => {
    const { url, port, control } = await startMock();
    const { id } = await control.sandboxes.create();
    const statusOf = async (path) => {
      const [response] = await once(get({ host: "127.0.0.1", port, path, agent: false }), "response");
      return response.resume().statusCode;
    };
    for (const path of ["/_mock/health", `/s/${id}/_mock/clock`, "/family?email=none", "", "?show=refused"])
      expect(await statusOf(url + path), path).toBe(200);
    // Only text in the request line: the connection is to the mock.
    expect(await statusOf("http://page.invalid/_mock/clock")).toBe(403);
  });

  test.each(["", "GET / HTTP/1.1\r\n"])("a connection that stalls after %j gets 408", async (sent) => {
    // Node's own time limit is a minute, so this server has the same handler and a shorter one.
    const server = createServer({ headersTimeout: 20, connectionsCheckingInterval: 10 });
    await once(server.on("clientError", answerClientError).listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close());
    const socket = connect(server.address().port, "127.0.0.1");
    socket.write(sent);
    expect(await text(socket)).toBe("HTTP/1.1 408 Request Timeout\r\nConnection: close\r\n\r\n");
  });

  test("closing does not wait for a client that is half way through a request", async () => {
    const kid = await startMock();
    const socket = connect(kid.port, "127.0.0.1")
      .on("error", () => {})
      .resume();
    socket.write(
      "POST /_mock/clock HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\nExpect: 100-continue\r\n\r\n",
    );
    await once(socket, "data");
    const closed = new Promise((resolve) => socket.on("close", resolve));
    await Promise.all([kid.close(), kid.close(), closed]);
    expect((await startMock({ port: kid.port })).port).toBe(kid.port);
  });
});

describe("--public-url", () => {
  test.each(["https://kid.invalid", "http://kid.invalid:8080/mocks/kid", "https://kid.invalid/api"])(
    "%s is the base of every link, whether or not a proxy strips its path",
    async (base) => {
      const kid = await startMock({ publicUrl: `${base}/` });
      expect(kid.url).toBe(`http://localhost:${kid.port}`);
      const { id, url } = await kid.control.sandboxes.create();
      expect(url).toBe(`${base}/s/${id}`);
      for (const local of [kid.url, kid.url + new URL(base).pathname.replace(/\/$/, "")]) {
        expect(await baseOfLinks(local, { host: "other.invalid" })).toBe(base);
        expect(await baseOfLinks(`${local}/s/${id}`)).toBe(url);
        expect(await connectKidMock(local).health()).toEqual({ status: "ok" });
      }
    },
  );

  test("must be a base", async () => {
    await expect(startMock({ publicUrl: "kid.invalid" })).rejects.toThrow(
      "publicUrl: must be an http:// or https:// URL",
    );
    await expect(startMock({ publicUrl: "http://kid.invalid/?a" })).rejects.toThrow(
      "publicUrl: must have no query or fragment",
    );
  });
});

describe("TLS", () => {
  test("serves HTTPS with https links, to a client that trusts the certificate", async () => {
    const { cert, files } = selfSignedCertificate();
    const { url, port } = await serveCli(["--tls-cert", files.tlsCert, "--tls-key", files.tlsKey]);
    expect(url).toBe(`https://localhost:${port}`);
    await expect(connectKidMock(url).health()).rejects.toThrow("DEPTH_ZERO_SELF_SIGNED_CERT");
    await expect(connectKidMock(`http://localhost:${port}`).health()).rejects.toThrow("did not answer");
    const sandbox = await connectKidMock(url, { ca: cert }).sandboxes.create();
    expect(sandbox.url).toBe(`${url}/s/${sandbox.id}`);
  });

  test("needs no set-up for the library's own client", async () => {
    expect(await (await startMock(selfSignedCertificate().files)).control.health()).toEqual({ status: "ok" });
  });

  test("with files that will not do says which and why", async () => {
    const { tlsCert, tlsKey } = selfSignedCertificate().files;
    const empty = join(temporaryFolder(), "empty.pem");
    writeFileSync(empty, "");
    for (const [options, message] of [
      [{ tlsCert }, "Give both --tls-cert and --tls-key, or neither."],
      [
        { tlsCert, tlsKey: `${tlsKey}.gone` },
        `--tls-key: cannot read ${tlsKey}.gone: there is no such file.`,
      ],
      [{ tlsCert, tlsKey: empty }, `${tlsCert} and ${empty} are not a PEM certificate and its key`],
      [{ tlsCert: tlsKey, tlsKey: tlsCert }, "are not a PEM certificate and its key"],
      [{ tlsCert, tlsKey: selfSignedCertificate().files.tlsKey }, "are not a PEM certificate and its key"],
    ]) {
      await expect(startMock(options)).rejects.toThrow(message);
    }
  });
});
