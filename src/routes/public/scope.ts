import type { FastifyInstance, FastifyPluginAsync } from "fastify";
import { quoted, Refusal } from "../../lib/refusal.js";
import { earlyWebhooks } from "../../plugins/quirks.js";
import type { Brand, FrameAncestors } from "../../ui/index.js";
import { servePages } from "../pages.js";

/** Whose page it is: the name and colour that it shows, and who may frame it. */
export interface PageLook {
  readonly brand?: Brand;
  readonly frameAncestors: FrameAncestors;
}

/** A refusal worded for a parent or a player, with the heading of its page. */
export class PageRefusal extends Refusal {
  constructor(
    status: number,
    readonly title: string,
    text: string,
  ) {
    super(status, "INVALID_INPUT", text);
  }
}

declare module "fastify" {
  interface FastifyRequest {
    /** The look of the product whose page this is, once that is known. */
    look: PageLook | undefined;
  }
}

function titleOf(refusal: Refusal, status: number): string {
  if (refusal instanceof PageRefusal) return refusal.title;
  if (status === 404) return "Not found";
  if (status === 403) return "Not allowed";
  return status >= 500 ? "Something went wrong" : "That did not work";
}

/** Fastify registers each not-found handler for all of Node's 35 methods, which is slow. So these prefixes share one. */
const SHARING_PREFIXES = ["/authorize", "/v", "/verify", "/widget"];

/** Sets up a prefixed plugin of pages for parents or players. */
export function servePublicPages(app: FastifyInstance, { mayBeFramed }: { mayBeFramed: boolean }): void {
  app.decorateRequest("look");
  app.register(earlyWebhooks);
  servePages(app, mayBeFramed ? "any" : "none", async (refusal, { look }) => {
    const { renderMessagePage } = await import("../../ui/message-page.js");
    const status = refusal.ordinaryStatus;
    return renderMessagePage({
      brand: look?.brand,
      // With no product known, any page may frame the error: a blank frame would explain nothing.
      frameAncestors: mayBeFramed ? (look?.frameAncestors ?? "any") : "none",
      status,
      tone: status === 410 || status === 429 ? "warning" : "error",
      title: titleOf(refusal, status),
      text: refusal.message,
    });
  });
  if (SHARING_PREFIXES.includes(app.prefix)) return;
  app.setNotFoundHandler(({ method, path }) => {
    const text = `Nothing answers ${method} ${quoted(path)}. Check that you copied all of the link.`;
    throw new PageRefusal(404, "There is no such page", text);
  });
}

/** Answers what no route serves below `SHARING_PREFIXES`. */
export const unknownPublicPages: FastifyPluginAsync = async (app) => {
  const names = SHARING_PREFIXES.map((prefix) => prefix.slice(1)).join("|");
  app.register(async (pages) => servePublicPages(pages, { mayBeFramed: true }), {
    prefix: `/:group(^(?:${names})$)`,
  });
};
