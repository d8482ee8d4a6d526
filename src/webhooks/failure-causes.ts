import { existsSync } from "node:fs";
import { isLocalhostName } from "../lib/localhost.js";
import { quoted } from "../lib/refusal.js";

const EXCERPT_LENGTH = 300;

const STATUS_HINTS: Readonly<Record<number, string>> = {
  401: "Check that the receiver has this product's secret (each half of a pair is signed with its recipient's own), and that it hashes the timestamp followed by the raw body.",
  403: "Check that no sign-in or CSRF guard covers the webhook route.",
  404: "Check the path of the webhook URL.",
  405: "The route must take POST.",
  415: "The route must take application/json.",
};

/** How receivers usually refuse a signature. Others throw, and so answer 500. */
const REFUSALS = [400, 401, 403];

export interface Signer {
  readonly productId: number;
  readonly hasSecret: boolean;
  /** The products whose webhooks go to the same URL with another secret. */
  readonly othersAtUrl: readonly number[];
}

/** What frameworks escape in the text of an error page. */
const ENTITIES: Readonly<Record<string, string>> = {
  "&nbsp;": " ",
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&#34;": '"',
  "&#39;": "'",
  "&#x27;": "'",
};

function textOfPage(html: string): string {
  return html
    .replace(/<(style|script)\b.*?(<\/\1>|$)|<[^>]*>?/gis, " ")
    .replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity);
}

/** A receiver's words on one line. Frameworks wrap an error in a page of HTML, whose text is what matters. */
function excerptOf(body: string): string {
  const isPage = /^\s*<(!doctype|html)/i.test(body);
  const text = isPage ? textOfPage(body) : body;
  return text.replace(/\s+/g, " ").trim();
}

function signatureNote(status: number, { productId, hasSecret, othersAtUrl }: Signer): string | undefined {
  const isShared = othersAtUrl.length > 0;
  if (!REFUSALS.includes(status) && !(status === 500 && isShared)) return undefined;
  if (!hasSecret) return `It was not signed, because product ${productId} has no webhook.secret.`;
  const signed = `It was signed with the secret of product ${productId}.`;
  if (!isShared) return signed;
  const others = othersAtUrl.slice(0, 5).join(", ") + (othersAtUrl.length > 5 ? " and more" : "");
  return `${signed} Products with other secrets share this URL (${others}). If the receiver cannot tell them apart, give each its own webhook.url.`;
}

export function causeOfAnswer(
  { status, responseBody = "", location }: { status: number; responseBody?: string; location?: string },
  signer: Signer,
): string {
  const words = excerptOf(responseBody);
  const sentences = [
    `The receiver answered ${status}${words && `: ${quoted(words, EXCERPT_LENGTH)}`}.`,
    location && `Its Location is ${quoted(location, EXCERPT_LENGTH)}.`,
    status < 300 && "k-ID counts only 200 as success, so answer 200.",
    status >= 300 && status < 400 && "Redirects are not followed, so give the final URL.",
    signatureNote(status, signer),
    STATUS_HINTS[status],
  ];
  return sentences.filter(Boolean).join(" ");
}

export function isInContainer(): boolean {
  return existsSync("/.dockerenv") || existsSync("/run/.containerenv");
}

export function causeOfError(error: NodeJS.ErrnoException, url: URL, inContainer: boolean): string {
  const code = error.code ?? "";
  if (code === "ECONNREFUSED") {
    const refused = `The connection to ${url.host} was refused (ECONNREFUSED). Is the receiver running on that port?`;
    if (!isLocalhostName(url.hostname) && !["127.0.0.1", "[::1]"].includes(url.hostname)) return refused;
    const lead = inContainer ? "kid-mock runs in a container, where" : "If kid-mock runs in a container,";
    return `${refused} ${lead} ${url.hostname} is the container itself: use host.docker.internal or the service's name.`;
  }
  if (code === "ENOTFOUND" || code === "EAI_AGAIN")
    return `The host name ${url.hostname} was not found (${code}).`;
  if (code === "ECONNRESET" || code === "EPIPE")
    return `The receiver closed the connection without an answer (${code}).`;
  if (code.startsWith("HPE_")) return `The receiver's answer is not valid HTTP (${code}).`;
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID")
    return `The receiver's certificate is not made out to ${url.hostname} (${code}).`;
  if (code === "CERT_HAS_EXPIRED") return `The receiver's certificate has expired (${code}).`;
  if (/CERT|SIGNATURE/.test(code)) {
    return `The receiver's certificate is not trusted (${code}). Name its authority in NODE_EXTRA_CA_CERTS.`;
  }
  if (code === "EPROTO") return "The TLS handshake failed (EPROTO). Does the receiver speak plain http://?";
  return `The request failed: ${error.message || code}`;
}
