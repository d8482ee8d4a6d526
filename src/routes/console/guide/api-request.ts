import http from "node:http";
import https from "node:https";
import { text } from "node:stream/consumers";
import { messageOf } from "../../../lib/refusal.js";
import { TARGET_HEADER } from "../../../rules/acting-product.js";
import type { ConsoleCall } from "../call.js";

/** A POST to k-ID's API. The curl line and the real call are both made from it, so they cannot differ. */
export interface ApiRequest {
  /** Below `/api/v1`. */
  readonly path: string;
  readonly key: string;
  readonly targetId?: number;
  readonly body: object;
}

export interface ApiAnswer {
  /** Absent if the connection was dropped; `text` then says so. */
  readonly status: number | undefined;
  readonly text: string;
}

function headersOf({ key, targetId }: ApiRequest): Record<string, string> {
  return {
    Authorization: `Bearer ${key}`,
    ...(targetId !== undefined && { [TARGET_HEADER]: String(targetId) }),
    "Content-Type": "application/json",
  };
}

function shellWord(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

export function curlOf(baseUrl: string, request: ApiRequest): string {
  return [
    `curl ${shellWord(`${baseUrl}/api/v1${request.path}`)}`,
    ...Object.entries(headersOf(request)).map(([name, value]) => `-H ${shellWord(`${name}: ${value}`)}`),
    `-d ${shellWord(JSON.stringify(request.body, null, 1).replace(/,\n/g, ",").replace(/\n ?/g, ""))}`,
  ].join(" \\\n  ");
}

/** Calls the address that the browser reached, as any client would, so faults, limits and the journal apply. */
export async function send(call: ConsoleCall, request: ApiRequest): Promise<ApiAnswer> {
  const { socket, headers, protocol } = call.request;
  const options: https.RequestOptions = {
    method: "POST",
    host: socket.localAddress,
    port: socket.localPort,
    path: `${call.request.basePath}/api/v1${request.path}`,
    // Links in the answer are built from the Host header.
    headers: { ...headersOf(request), ...(headers.host && { Host: headers.host }) },
    agent: false,
    // The peer is this very server, whose certificate is likely self-signed or made out to a public name.
    rejectUnauthorized: false,
  };
  try {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      (protocol === "https" ? https : http)
        .request(options, resolve)
        .on("error", reject)
        .end(JSON.stringify(request.body));
    });
    return { status: response.statusCode, text: await text(response) };
  } catch (error) {
    return { status: undefined, text: `No answer: ${messageOf(error)}` };
  }
}
