import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { createDoor, ordinaryStatusOf, pathOf } from "../../http/door.js";
import { quoted, type Refusal } from "../../lib/refusal.js";
import { renderMessagePage, sendPage } from "../../ui/index.js";
import { addVerificationRoutes } from "../player/verification-routes.js";
import { addWidgetRoutes } from "../player/widget-routes.js";
import { addAuthorizeRoutes } from "./authorize-routes.js";
import { addFamilyRoutes } from "./family-routes.js";
import { PageRefusal } from "./page-refusal.js";
import { admittedLookOf } from "./page-route.js";

function titleOf(refusal: Refusal, status: number): string {
  if (refusal instanceof PageRefusal) return refusal.title;
  if (status === 404) return "Not found";
  if (status === 403) return "Not allowed";
  return status >= 500 ? "Something went wrong" : "That did not work";
}

function refuse(refusal: Refusal, request: FastifyRequest, reply: FastifyReply): void {
  const status = ordinaryStatusOf(refusal);
  // With no product known, any page may frame the error: a blank frame would explain nothing.
  const { brand, frameAncestors: allowed = "any" } = admittedLookOf(request) ?? {};
  const frameAncestors = pathOf(request).startsWith("/family") ? "none" : allowed;
  if (status === 429) reply.header("retry-after", "1");
  const tone = status === 410 || status === 429 ? "warning" : "error";
  const title = titleOf(refusal, status);
  sendPage(reply, renderMessagePage({ brand, frameAncestors, status, tone, title, text: refusal.message }));
}

function unknownPath(request: FastifyRequest): Refusal {
  const text = `Nothing answers ${request.method} ${quoted(pathOf(request))}. Check that you copied all of the link.`;
  return new PageRefusal(404, "There is no such page", text);
}

/** The pages for parents and players. */
export function createPortalDoor(): FastifyInstance {
  const door = createDoor({ refuse, unknownPath });
  addAuthorizeRoutes(door);
  addFamilyRoutes(door);
  addVerificationRoutes(door);
  addWidgetRoutes(door);
  return door;
}
