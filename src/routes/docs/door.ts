import { readFile } from "node:fs/promises";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { createDoor, pathOf } from "../../http/door.js";
import { sendJson } from "../../http/json.js";
import { visitOf } from "../../http/visit.js";
import { quoted, Refusal } from "../../lib/refusal.js";
import { packageFile } from "../../package-files.js";
import { sendPage } from "../../ui/transport.js";
import { swaggerPage } from "./swagger-page.js";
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

function unknownPath(request: FastifyRequest): Refusal {
  const message = `There is no page ${request.method} ${quoted(pathOf(request))}. Swagger UI is at GET /docs, and its document at GET /openapi.json.`;
  return new Refusal(404, "NOT_FOUND", message);
}

/** Swagger UI, and the committed OpenAPI document with this instance as its server. */
export function createDocsDoor(): FastifyInstance {
  const door = createDoor({
    refuse: (refusal, _request, reply) => sendJson(reply, refusal.status, refusal.body),
    unknownPath,
  });
  const method = ["GET", "HEAD"];
  door.route({
    method,
    url: "/openapi.json",
    async handler(request, reply) {
      const document: object = JSON.parse(await readFile(packageFile("openapi", "openapi.json"), "utf8"));
      // Editors and client generators that run in a browser fetch it from their own origin.
      reply.header("access-control-allow-origin", "*");
      sendJson(reply, 200, { ...document, servers: [{ url: visitOf(request).baseUrl }] });
      return reply;
    },
  });
  for (const url of ["/docs", "/docs/"]) {
    door.route({ method, url, handler: (request, reply) => sendPage(reply, swaggerPage(visitOf(request))) });
  }
  for (const [name, load] of Object.entries(ASSETS)) {
    const type = `text/${name.endsWith(".css") ? "css" : "javascript"}; charset=utf-8`;
    door.route({
      method,
      url: `/docs/${name}`,
      handler: async (_request, reply) => reply.type(type).send(await load(name)),
    });
  }
  return door;
}
