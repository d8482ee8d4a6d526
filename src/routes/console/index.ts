import type { FastifyPluginAsync, FastifyRequest } from "fastify";
import { notFound, quoted, Refusal } from "../../lib/refusal.js";
import { lazyHandlers, servePages } from "../pages.js";
import { CONSOLE_PREFIX } from "./view.js";

const activity = lazyHandlers(() => import("./activity/handlers.js"));
const signIn = lazyHandlers(() => import("./sign-in.js"));
const guide = lazyHandlers(() => import("./guide/handlers.js"));
const challenges = lazyHandlers(() => import("./challenges/handlers.js"));
const verifications = lazyHandlers(() => import("./verifications/handlers.js"));
const sessions = lazyHandlers(() => import("./sessions/handlers.js"));
const webhooks = lazyHandlers(() => import("./webhooks/handlers.js"));
const inbox = lazyHandlers(() => import("./inbox.js"));
const products = lazyHandlers(() => import("./products/handlers.js"));
const keys = lazyHandlers(() => import("./products/keys.js"));
const organizations = lazyHandlers(() => import("./products/organizations.js"));
const clock = lazyHandlers(() => import("./conditions/clock.js"));
const faults = lazyHandlers(() => import("./conditions/faults.js"));
const quirks = lazyHandlers(() => import("./conditions/quirks.js"));
const reset = lazyHandlers(() => import("./conditions/reset.js"));

function refuseUnknownPage({ path }: FastifyRequest): never {
  throw notFound(`The console has no page ${quoted(path)}`);
}

const sectionRoutes: FastifyPluginAsync = async (app) => {
  app.setNotFoundHandler(refuseUnknownPage);
  app.get("", activity("goHome"));
  app.get("/calls/:id", activity("showCall"));
  app.get("/sign-in", activity("goHome"));
  app.post("/sign-in", { config: { isPublic: true } }, signIn("signIn"));
  app.post("/sign-out", { config: { isPublic: true } }, signIn("signOut"));

  app.get("/guide", guide("show"));
  app.post("/guide/check", guide("check"));
  app.post("/guide/mail", guide("mail"));
  app.post("/guide/approve", guide("approve"));

  app.get("/challenges", challenges("list"));
  app.get("/challenges/:id", challenges("show"));
  app.get("/challenges/:id/link", challenges("link"));
  app.post("/challenges/:id/approve", challenges("approve"));
  app.post("/challenges/:id/deny", challenges("deny"));
  app.post("/challenges/:id/renew", challenges("renew"));

  app.get("/verifications", verifications("list"));
  app.get("/verifications/:id", verifications("show"));
  app.get("/verifications/:id/link", verifications("link"));
  app.post("/verifications/:id/approve", verifications("approve"));
  app.post("/verifications/:id/deny", verifications("deny"));
  app.post("/verifications/:id/revoke", verifications("revoke"));

  app.get("/sessions", sessions("list"));
  app.get("/sessions/:id", sessions("show"));
  app.post("/sessions/:id/permissions", sessions("setPermissions"));
  app.post("/sessions/:id/revoke", sessions("revoke"));
  app.post("/sessions/:id/delete-player", sessions("removePlayer"));

  app.get("/webhooks", webhooks("list"));
  app.get("/webhooks/:id", webhooks("show"));
  app.post("/webhooks/:id/replay", webhooks("replay"));
  app.get("/inbox", inbox("list"));
  app.get("/inbox/:id", inbox("show"));

  app.get("/products", products("list"));
  app.get("/seed.yaml", products("downloadSeed"));
  app.post("/settings", products("saveSettings"));
  app.get("/products/new", products("showNew"));
  app.post("/products/new", products("create"));
  app.get("/products/:id", products("show"));
  app.get("/products/:id/edit", products("edit"));
  app.post("/products/:id/edit", products("save"));
  app.post("/products/:id/account-system", products("setAccountSystem"));
  app.post("/products/:id/webhook", products("saveWebhook"));
  app.post("/products/:id/delete", products("remove"));
  app.post("/products/:id/keys", keys("create"));
  app.get("/products/:id/keys/:fingerprint", keys("show"));
  app.post("/products/:id/keys/:fingerprint", keys("save"));
  app.post("/products/:id/keys/:fingerprint/revoke", keys("revoke"));
  app.get("/organizations/new", organizations("showNew"));
  app.post("/organizations/new", organizations("create"));
  app.get("/organizations/:id", organizations("show"));
  app.post("/organizations/:id", organizations("save"));
  app.post("/organizations/:id/delete", organizations("remove"));

  app.get("/clock", clock("show"));
  app.post("/clock/advance", clock("advance"));
  app.post("/clock/set", clock("set"));
  app.post("/clock/freeze", clock("freeze"));
  app.get("/faults", faults("show"));
  app.post("/faults/api", faults("addApiFault"));
  app.post("/faults/webhook", faults("addWebhookFault"));
  app.post("/faults/:id/delete", faults("remove"));
  app.post("/faults/clear", faults("clear"));
  app.get("/quirks", quirks("show"));
  app.post("/quirks", quirks("save"));
  app.get("/reset", reset("show"));
  app.post("/reset", reset("reset"));
};

/** The integrator's pages. */
export const consoleRoutes: FastifyPluginAsync = async (app) => {
  servePages(app, "none", async (refusal, request) => {
    const { renderRefusal } = await import("./refusal-page.js");
    return renderRefusal(refusal, request);
  });
  app.addHook("onRequest", async (request) => {
    if (request.is404) return;
    request.access.refuseForeign(request);
    if (!request.routeOptions.config.isPublic && !request.access.signIns.admits(request))
      throw new Refusal(401, "UNAUTHORIZED", "Sign in");
  });
  app.get("/", activity("home"));
  // An unknown path is otherwise journalled as a call of k-ID's API, and this one is the console's.
  const otherMethods = app.supportedMethods.filter((method) => method !== "GET" && method !== "HEAD");
  app.route({ method: otherMethods, url: "/", config: { isPublic: true }, handler: refuseUnknownPage });
  app.register(sectionRoutes, { prefix: CONSOLE_PREFIX });
};
