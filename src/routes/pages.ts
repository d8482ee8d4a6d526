import type { FastifyError, FastifyInstance, FastifyRequest, RouteHandlerMethod } from "fastify";
import type { Refusal } from "../lib/refusal.js";
import { refusalOf } from "../plugins/errors.js";
import { MissingSandbox } from "../runtime/sandboxes.js";
import type { FrameAncestors, Page } from "../ui/index.js";
import { sendPage } from "../ui/transport.js";

export type PageHandler = (request: FastifyRequest) => Page | Promise<Page>;

const ROLL_BACK = Symbol("roll back");

/** A link checker's HEAD gets the status that GET would, but opens no challenge. */
function withoutChanges(handler: PageHandler, request: FastifyRequest): Page | Promise<Page> {
  let page!: Page | Promise<Page>;
  try {
    request.world.transact(() => {
      page = handler(request);
      throw ROLL_BACK;
    });
  } catch (error) {
    if (error !== ROLL_BACK) throw error;
  }
  return page;
}

/** Route handlers, by their names in a module that is loaded on first use. Start-up then pays for no view. */
export function lazyHandlers<Name extends string>(
  load: () => Promise<Record<Name, PageHandler>>,
): (name: Name) => RouteHandlerMethod {
  return (name) => async (request, reply) => {
    const handler = (await load())[name];
    const page = request.method === "HEAD" ? withoutChanges(handler, request) : handler(request);
    return sendPage(reply, await page);
  };
}

export async function missingSandboxPage(refusal: Refusal, frameAncestors: FrameAncestors): Promise<Page> {
  const { renderMessagePage } = await import("../ui/message-page.js");
  const title = "This link no longer works";
  return renderMessagePage({
    status: 404,
    frameAncestors,
    tone: "error",
    title,
    text: `${refusal.message}.`,
  });
}

export function hideFromOpenApi(app: FastifyInstance): void {
  app.addHook("onRoute", (route) => {
    route.schema = { hide: true };
  });
}

/** Sets a plugin up for pages: its refusals are pages too, and its routes stay out of the OpenAPI document. */
export function servePages(
  app: FastifyInstance,
  frameAncestors: FrameAncestors,
  renderRefusal: (refusal: Refusal, request: FastifyRequest) => Promise<Page>,
): void {
  hideFromOpenApi(app);
  app.setErrorHandler<FastifyError>(async (error, request, reply) => {
    const refusal = refusalOf(error, request);
    if (refusal instanceof MissingSandbox)
      return sendPage(reply, await missingSandboxPage(refusal, frameAncestors));
    if (refusal.status === 429) reply.header("retry-after", "1");
    return sendPage(reply, await renderRefusal(refusal, request));
  });
}
