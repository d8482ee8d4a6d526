import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { createDoor, pathOf } from "../../http/door.js";
import { visitOf } from "../../http/visit.js";
import { notFound, quoted, Refusal } from "../../lib/refusal.js";
import { type Page, sendPage } from "../../ui/index.js";
import { ConsoleCall } from "./call.js";
import { renderRefusal } from "./refusal-page.js";
import { renderView } from "./render-view.js";
import { CONSOLE_PREFIX, type ConsoleRoute } from "./route.js";
import { CONSOLE_ROUTES } from "./route-table.js";
import { renderSignIn, signInRoutes } from "./sign-in/routes.js";
import { SignIns } from "./sign-in/sign-ins.js";

function refuse(refusal: Refusal, request: FastifyRequest, reply: FastifyReply): void {
  const call = new ConsoleCall(request);
  sendPage(reply, refusal.status === 401 ? renderSignIn(call) : renderRefusal(call, refusal));
}

async function answer(route: ConsoleRoute, request: FastifyRequest): Promise<Page> {
  const call = new ConsoleCall(request);
  try {
    const outcome = await route.handle(call);
    return "body" in outcome ? outcome : renderView(call, outcome);
  } catch (error) {
    if (!(error instanceof Refusal) || !route.formView) throw error;
    const refused = new ConsoleCall(request, error);
    return renderView(refused, route.formView(refused));
  }
}

/** The integrator's pages. */
export function createConsoleDoor(): FastifyInstance {
  const signIns = new SignIns();
  const door = createDoor({
    refuse,
    unknownPath: (request) => notFound(`The console has no page ${quoted(pathOf(request))}`),
  });
  for (const route of [...CONSOLE_ROUTES, ...signInRoutes(signIns)]) {
    door.route({
      method: route.verb,
      url: route.path === "/" ? "/" : CONSOLE_PREFIX + route.path,
      onRequest(request, _reply, done) {
        visitOf(request).site.access.refuseForeign(request.headers);
        if (!route.isPublic && !signIns.admits(request)) throw new Refusal(401, "UNAUTHORIZED", "Sign in");
        done();
      },
      handler: async (request, reply) => sendPage(reply, await answer(route, request)),
    });
  }
  return door;
}
