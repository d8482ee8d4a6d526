import Fastify, { type FastifyInstance } from "fastify";
import { CONTROL_PREFIX } from "./lib/http.js";
import { LIMITS } from "./lib/limits.js";
import { adminAccess } from "./plugins/admin-access.js";
import { errors, sendError } from "./plugins/errors.js";
import { instance, rewriteUrl } from "./plugins/instance.js";
import { nearestRoute } from "./plugins/nearest-route.js";
import { rawBody, zodCompilers } from "./plugins/validation.js";
import { apiRoutes } from "./routes/api/index.js";
import { browserRoutes } from "./routes/browser/index.js";
import { BROWSER_PREFIX } from "./routes/browser/method.js";
import { consoleRoutes } from "./routes/console/index.js";
import { controlRoutes } from "./routes/control/index.js";
import { docsRoutes } from "./routes/docs/index.js";
import { parentRoutes } from "./routes/parent/index.js";
import { playerRoutes } from "./routes/player/index.js";
import { unknownPublicPages } from "./routes/public/scope.js";

/** The whole mock as a Fastify app. It holds no state and does not listen: `server.ts` does both. */
export function buildApp(beforeRoutes?: (app: FastifyInstance) => void): FastifyInstance {
  const app = Fastify({
    rewriteUrl,
    bodyLimit: LIMITS.bodyBytes,
    // An id that is too long is then unknown, like any other.
    routerOptions: { maxParamLength: Number.MAX_SAFE_INTEGER },
    schemaController: { compilersFactory: zodCompilers },
    frameworkErrors: sendError,
  });

  app.register(instance);
  app.register(adminAccess);
  app.register(rawBody);
  app.register(errors);
  app.register(nearestRoute);
  // For what must see every route, as @fastify/swagger does when the OpenAPI document is generated.
  beforeRoutes?.(app);

  app.register(apiRoutes);
  app.register(browserRoutes, { prefix: BROWSER_PREFIX });
  app.register(controlRoutes, { prefix: CONTROL_PREFIX });
  app.register(parentRoutes);
  app.register(playerRoutes);
  app.register(unknownPublicPages);
  app.register(consoleRoutes);
  app.register(docsRoutes);
  return app;
}
