import type { ServerResponse } from "node:http";
import type { Refusal } from "../lib/refusal.js";
import { renderMessagePage } from "../ui/index.js";

/** For a page's URL in a sandbox that is gone, which no door can serve: a door needs an instance. */
export function sendMissingSandboxPage(
  response: ServerResponse,
  refusal: Refusal,
  mayBeFramed: boolean,
): void {
  const { status, headers, body } = renderMessagePage({
    status: refusal.status,
    frameAncestors: mayBeFramed ? "any" : "none",
    tone: "error",
    title: "This link no longer works",
    text: `${refusal.message}.`,
  });
  response.writeHead(status, headers).end(body);
}
