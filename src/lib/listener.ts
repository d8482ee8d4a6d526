import http from "node:http";
import https from "node:https";
import type { AddressInfo, Socket } from "node:net";
import type { Duplex } from "node:stream";
import { JSON_TYPE } from "./http.js";
import { invalidInput, messageOf, SetupError } from "./refusal.js";

export interface Address {
  readonly port: number;
  /** Absent for both loopbacks. */
  readonly host: string | undefined;
  readonly tls: { readonly cert: Buffer; readonly key: Buffer } | undefined;
}

/** Longer than common clients' and proxies' own idle times, so that they close first. */
const KEEP_ALIVE_MS = 72_000;
const FREE_PORT_TRIES = 10;

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** A client that speaks another protocol cannot read an answer, so only the log can tell of it. */
function wrongProtocolOf({
  code,
  rawPacket,
}: NodeJS.ErrnoException & { rawPacket?: Buffer }): string | undefined {
  if (code === "ERR_SSL_HTTP_REQUEST")
    return "A client sent plain HTTP, but this port serves HTTPS. Use https:// in its URL.";
  if (code === "HPE_PAUSED_H2_UPGRADE") return "A client sent HTTP/2, but the mock serves only HTTP/1.1.";
  const isTlsHandshake = code === "HPE_INVALID_METHOD" && rawPacket?.[0] === 0x16;
  return isTlsHandshake
    ? "A client sent TLS, but this port serves plain HTTP. Use http:// in its URL, or give --tls-cert and --tls-key."
    : undefined;
}

/** What Node's parser refuses still gets k-ID's envelope. */
export function answerClientError(error: NodeJS.ErrnoException, socket: Duplex): void {
  if (!socket.writable || error.code === "ECONNRESET") return void socket.destroy();
  // A connection that was left unused, or a request that never ended, is not malformed.
  if (error.code === "ERR_HTTP_REQUEST_TIMEOUT")
    return void socket.end("HTTP/1.1 408 Request Timeout\r\nConnection: close\r\n\r\n", () =>
      socket.destroy(),
    );
  const cause = error.code === "HPE_HEADER_OVERFLOW" ? "its URL and headers are too large" : error.message;
  const body = JSON.stringify(invalidInput(`The request is not valid HTTP: ${cause}`).body);
  const head = `HTTP/1.1 400 Bad Request\r\nContent-Type: ${JSON_TYPE}\r\nContent-Length: ${Buffer.byteLength(body)}`;
  socket.end(`${head}\r\nConnection: close\r\n\r\n${body}`);
}

function setupErrorOf(error: unknown, { port, host = "localhost" }: Address): SetupError {
  const causes: Record<string, string> = {
    EADDRINUSE: `port ${port} is already in use. Choose another with --port, or 0 for a free one`,
    EACCES: `port ${port} needs privileges that this user lacks`,
    EADDRNOTAVAIL: "that is not an address of this machine",
    ENOTFOUND: "that host name is unknown",
    EAI_AGAIN: "that host name is unknown",
  };
  return new SetupError(
    `Cannot listen on ${host}:${port}: ${causes[codeOf(error) ?? ""] ?? messageOf(error)}.`,
  );
}

/** The sockets of one server: one address, or the same port on both loopbacks. */
export class Listener {
  port = 0;
  readonly #servers: http.Server[] = [];
  readonly #sockets = new Set<Socket>();
  readonly #early: Parameters<http.RequestListener>[] = [];
  #onRequest: http.RequestListener = (request, response) => this.#early.push([request, response]);

  #onWrongProtocol: ((message: string) => void) | undefined;

  constructor(private readonly address: Address) {}

  async listen(): Promise<void> {
    for (let triesLeft = FREE_PORT_TRIES; ; triesLeft -= 1) {
      try {
        return await this.#bindAll();
      } catch (error) {
        await this.close();
        // A port that is free for IPv4 can be taken for IPv6.
        const mayRetry = this.address.port === 0 && codeOf(error) === "EADDRINUSE" && triesLeft > 1;
        if (!mayRetry) throw setupErrorOf(error, this.address);
      }
    }
  }

  /** Links need the bound port, so the handler comes after `listen`. Requests that came meanwhile have waited. */
  serve(onRequest: http.RequestListener, onWrongProtocol: (message: string) => void): void {
    this.#onWrongProtocol = onWrongProtocol;
    this.#onRequest = onRequest;
    for (const [request, response] of this.#early.splice(0)) onRequest(request, response);
  }

  async close(): Promise<void> {
    const closed = this.#servers.splice(0).map((server) => new Promise((resolve) => server.close(resolve)));
    for (const socket of this.#sockets) socket.destroy();
    await Promise.all(closed);
  }

  async #bindAll(): Promise<void> {
    const { port, host } = this.address;
    this.port = await this.#bind(port, host ?? "127.0.0.1");
    if (host !== undefined) return;
    try {
      await this.#bind(this.port, "::1");
    } catch (error) {
      // Any other failure means that the machine has no IPv6, which is fine.
      if (codeOf(error) === "EADDRINUSE") throw error;
    }
  }

  #bind(port: number, host: string): Promise<number> {
    const { tls } = this.address;
    const options = { ...tls, keepAliveTimeout: KEEP_ALIVE_MS };
    const onRequest: http.RequestListener = (request, response) => this.#onRequest(request, response);
    const server = tls ? https.createServer(options, onRequest) : http.createServer(options, onRequest);
    server.on("clientError", (error, socket) => {
      const message = wrongProtocolOf(error);
      if (message) this.#onWrongProtocol?.(message);
      answerClientError(error, socket);
    });
    server.on("connection", (socket: Socket) => {
      this.#sockets.add(socket);
      socket.once("close", () => this.#sockets.delete(socket));
    });
    return new Promise((resolve, reject) => {
      server.on("error", reject).listen({ port, host }, () => {
        this.#servers.push(server);
        resolve((server.address() as AddressInfo).port);
      });
    });
  }
}
