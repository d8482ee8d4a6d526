import { readFile } from "node:fs/promises";
import type { FastifyPluginAsync, FastifyRequest } from "fastify";
import { packageFile } from "../../lib/package-files.js";
import { quoted, Refusal } from "../../lib/refusal.js";
import { MissingSandbox } from "../../runtime/sandboxes.js";
import { sendPage } from "../../ui/transport.js";
import { hideFromOpenApi, lazyHandlers, missingSandboxPage } from "../pages.js";
import { SWAGGER_SCRIPT } from "./swagger-script.js";
import { SWAGGER_STYLES } from "./swagger-styles.js";

/** The build copies these from swagger-ui-dist. */
function swaggerUiFile(name: string): Promise<Buffer> {
  return readFile(packageFile("dist", "swagger-ui", name));
}

const ASSETS: Readonly<Record<string, (name: string) => string | Promise<Buffer>>> = {
  "swagger-ui.css": swaggerUiFile,
  "swagger-ui-bundle.js": swaggerUiFile,
  "page.css": () => SWAGGER_STYLES,
  "page.js": () => SWAGGER_SCRIPT,
};

function refuseUnknownPath({ method, path }: FastifyRequest): never {
  const message = `There is no page ${method} ${quoted(path)}. Swagger UI is at GET /docs, and its document at GET /openapi.json.`;
  throw new Refusal(404, "NOT_FOUND", message);
}

const swaggerUi: FastifyPluginAsync = async (app) => {
  app.setErrorHandler(async (error, _request, reply) => {
    if (!(error instanceof MissingSandbox)) throw error;
    return sendPage(reply, await missingSandboxPage(error, "none"));
  });
  app.setNotFoundHandler(refuseUnknownPath);
  app.get("/", lazyHandlers(() => import("./swagger-page.js"))("swaggerPage"));
  for (const [name, load] of Object.entries(ASSETS)) {
    const type = `text/${name.endsWith(".css") ? "css" : "javascript"}; charset=utf-8`;
    app.get(`/${name}`, async (_request, reply) => reply.type(type).send(await load(name)));
  }
};

/** The committed document, with this instance as its server. */
const openApiDocument: FastifyPluginAsync = async (app) => {
  app.setNotFoundHandler(refuseUnknownPath);
  app.get("", async ({ baseUrl }, reply) => {
    const document: object = JSON.parse(await readFile(packageFile("openapi", "openapi.json"), "utf8"));
    // Editors and client generators that run in a browser fetch it from their own origin.
    reply.header("access-control-allow-origin", "*");
    return { ...document, servers: [{ url: baseUrl }] };
  });
};

export const docsRoutes: FastifyPluginAsync = async (app) => {
  hideFromOpenApi(app);
  app.register(swaggerUi, { prefix: "/docs" });
  app.register(openApiDocument, { prefix: "/openapi.json" });
};
