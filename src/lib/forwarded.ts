import type { IncomingHttpHeaders } from "node:http";

/** What a proxy says of the URL that its client used. */
export interface Forwarded {
  readonly protocol: string | undefined;
  readonly host: string | undefined;
  readonly prefix: string | undefined;
}

const HOST = /^([\w.-]{1,253}|\[[\da-f:.]+\])(:\d{1,5})?$/i;
/** No empty or dotted segment, with which a link would leave the host or the prefix. */
const PREFIX = /^(\/[\w~-][\w.~-]{0,99}){1,10}$/;

export function isHost(text: string | undefined): text is string {
  return text !== undefined && HOST.test(text);
}

/** These go into links, pages and cookies, so a value of any other form is ignored. */
export function forwardedOf(headers: IncomingHttpHeaders): Forwarded {
  // Each proxy of a chain adds its own, and the first is the client's.
  const [protocol = "", host, prefix = ""] = ["proto", "host", "prefix"].map((name) =>
    headers[`x-forwarded-${name}`]?.toString().split(",")[0]?.trim().replace(/\/$/, ""),
  );
  return {
    protocol: /^https?$/i.test(protocol) ? protocol.toLowerCase() : undefined,
    host: isHost(host) && URL.canParse(`http://${host}`) ? host : undefined,
    prefix: PREFIX.test(prefix) ? prefix : undefined,
  };
}
