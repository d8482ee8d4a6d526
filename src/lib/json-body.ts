import { isUtf8 } from "node:buffer";
import type { IncomingHttpHeaders } from "node:http";
import { isPlainObject } from "./normalise.js";
import { invalidInput, messageOf, quoted } from "./refusal.js";

/** What clients send by mistake, by how the bytes begin when read as Latin-1. The first that fits is named. */
const MISTAKES: readonly (readonly [start: RegExp, what: string])[] = [
  [/^\s*$/, "it is empty"],
  [/^.\x8b/s, "it is compressed with gzip. Send it uncompressed"],
  [
    /^\xef\xbb\xbf/,
    "it starts with a byte order mark. Send UTF-8 without one, as .NET's new UTF8Encoding(false) does",
  ],
  [/^(\xff\xfe|\xfe\xff|.?\0)/s, "it is UTF-16 or UTF-32. Send UTF-8"],
  [/^%7b/i, "it is percent-encoded, as by a form or UnityWebRequest.Post. Send the JSON's own bytes"],
  [/^[\w.%[\]-]+=/, "it is a form (name=value). Send JSON, as json= does in Python's requests"],
  [/^(b?'|\{\s*')/, "it has single quotes, as from Python's str() or cmd.exe. JSON needs double ones"],
];

function mistakeIn(bytes: Buffer, headers: IncomingHttpHeaders): string | undefined {
  const { "content-encoding": encoding = "identity", "content-type": type = "" } = headers;
  if (/gzip|deflate|br|zstd|compress/i.test(encoding))
    return `Content-Encoding: ${quoted(encoding)} is not supported. Send the body uncompressed`;
  const start = bytes.toString("latin1", 0, 200);
  const what = MISTAKES.find(([pattern]) => pattern.test(start))?.[1];
  if (what) return `The body is not valid JSON: ${what}`;
  if (isUtf8(bytes)) return undefined;
  const charset = /charset="?(?!utf-?8)([\w-]+)/i.exec(type)?.[1];
  return `The body is not valid UTF-8${charset ? `: Content-Type gives its charset as ${quoted(charset)}` : ""}`;
}

export function refuseOtherContentType({ "content-type": type }: IncomingHttpHeaders): void {
  if (type === undefined)
    throw invalidInput("Content-Type: must be application/json").because(
      "The call has no Content-Type header.",
    );
  if (!/^application\/json\s*(;|$)/i.test(type))
    throw invalidInput(`Content-Type: must be application/json, not ${quoted(type)}`);
}

/** Reads a JSON object. Anything else is refused in words that say what it is. */
export function parseJsonBody(bytes: Buffer, headers: IncomingHttpHeaders): Record<string, unknown> {
  let body: unknown;
  try {
    body = JSON.parse(isUtf8(bytes) ? bytes.toString() : "");
  } catch (error) {
    throw invalidInput(mistakeIn(bytes, headers) ?? `The body is not valid JSON: ${messageOf(error)}`);
  }
  if (isPlainObject(body)) return body;
  const isEncodedTwice = typeof body === "string" && body.trimStart().startsWith("{");
  throw invalidInput(
    `The body must be a JSON object${isEncodedTwice ? ", not a string that holds one: it was encoded twice" : ""}`,
  );
}
