import { isIP } from "node:net";
import type { FastifyPluginAsync, FastifyRequest } from "fastify";
import { quoted } from "../../lib/refusal.js";
import { lazyHandlers } from "../pages.js";
import { PageRefusal, servePublicPages } from "../public/scope.js";

const authorizeRoutes: FastifyPluginAsync = async (app) => {
  servePublicPages(app, { mayBeFramed: true });
  const authorize = lazyHandlers(() => import("./consent/handlers.js"));
  app.get("", authorize("show"));
  app.post("", authorize("submit"));
};

/** The family pages need no secret link, so any web page could otherwise read them or post their forms. */
function refuseOtherSites(request: FastifyRequest): void {
  const { access, hostname, method, headers } = request;
  // Nobody can point an IP address at this machine, as they can a name.
  if (!isIP(hostname.replace(/^\[(.*)\]$/, "$1"))) access.refuseForeignHost(request);
  if (method !== "POST" || !access.hasForeignOrigin(headers)) return;
  const text = `The form was sent from ${quoted(headers.origin ?? "")}, so nothing was changed. Behind a proxy, give the mock its address with --public-url.`;
  throw new PageRefusal(403, "This form came from another site", text);
}

const familyRoutes: FastifyPluginAsync = async (app) => {
  servePublicPages(app, { mayBeFramed: false });
  app.addHook("onRequest", async (request) => refuseOtherSites(request));
  const family = lazyHandlers(() => import("./family/handlers.js"));
  app.get("", family("home"));
  app.get("/sessions/:id", family("showSession"));
  app.post("/sessions/:id", family("saveSession"));
  app.get("/sessions/:id/revoke", family("showRevocation"));
  app.post("/sessions/:id/revoke", family("revoke"));
  app.get("/children/:id/delete", family("showDeletion"));
  app.post("/children/:id/delete", family("deleteChild"));
};

/** The pages for parents. */
export const parentRoutes: FastifyPluginAsync = async (app) => {
  app.register(authorizeRoutes, { prefix: "/authorize" });
  app.register(familyRoutes, { prefix: "/family" });
};
