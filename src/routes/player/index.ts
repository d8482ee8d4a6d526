import type { FastifyPluginAsync } from "fastify";
import { CHALLENGE_TYPES } from "../../rules/challenge-types.js";
import { lazyHandlers } from "../pages.js";
import { servePublicPages } from "../public/scope.js";
import type { LinkedFlowHandlers } from "./linked-flow.js";

/** The pages behind one kind of link. */
const flowRoutes: FastifyPluginAsync<{ load(): Promise<LinkedFlowHandlers> }> = async (app, { load }) => {
  servePublicPages(app, { mayBeFramed: true });
  const flow = lazyHandlers(load);
  app.get("", flow("show"));
  app.post("", flow("submit"));
  app.get("/progress", flow("progress"));
};

const verification = (): Promise<typeof import("./verification/handlers.js")> =>
  import("./verification/handlers.js");

const shortUrlRoutes: FastifyPluginAsync = async (app) => {
  servePublicPages(app, { mayBeFramed: true });
  app.get("/:id", lazyHandlers(async () => (await verification()).shortUrl)("follow"));
};

/** The pages for players. */
export const playerRoutes: FastifyPluginAsync = async (app) => {
  app.register(flowRoutes, {
    prefix: "/widget",
    load: async () => (await import("./widget/handlers.js")).widget,
  });
  app.register(flowRoutes, { prefix: "/verify", load: async () => (await verification()).verify });
  app.register(shortUrlRoutes, { prefix: "/v" });
  for (const [type, { opened }] of Object.entries(CHALLENGE_TYPES)) {
    const { by, path: prefix } = opened;
    if (by === "player")
      app.register(flowRoutes, { prefix, load: async () => (await verification()).assurance(type, prefix) });
  }
};
