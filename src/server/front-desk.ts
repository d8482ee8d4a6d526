import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { FastifyInstance } from "fastify";
import { JSON_TYPE } from "../http/json.js";
import type { Site, Visit, VisitingMessage } from "../http/visit.js";
import { Refusal } from "../lib/refusal.js";
import { createApiDoor } from "../routes/api/door.js";
import type { Instance } from "../runtime/instance.js";

/** Each door is loaded and built on its first request, so start-up pays for none of them. */
const DOORS = {
  api: async () => createApiDoor(),
  control: async () => (await import("../routes/control/door.js")).createControlDoor(),
  portal: async () => (await import("../routes/parent/door.js")).createPortalDoor(),
  console: async () => (await import("../routes/console/door.js")).createConsoleDoor(),
  docs: async () => (await import("../routes/docs/door.js")).createDocsDoor(),
} satisfies Record<string, () => Promise<FastifyInstance>>;
type DoorName = keyof typeof DOORS;

const PORTAL_PATHS =
  /^\/(authorize|family|verify|widget|v|age-gate\/verify|session\/upgrade\/age-assurance)([/?]|$)/;
const HOST_PATTERN = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;

/** Any other path goes to the API, whose 404 names the nearest method. */
function doorFor(url: string): DoorName {
  if (url.startsWith("/api/")) return "api";
  if (/^\/_mock([/?]|$)/.test(url)) return "control";
  if (/^\/(docs|openapi\.json)([/?]|$)/.test(url)) return "docs";
  if (/^\/(\?|$|console([/?]|$))/.test(url)) return "console";
  return PORTAL_PATHS.test(url) ? "portal" : "api";
}

function isPage(url: string): boolean {
  return !["api", "control"].includes(doorFor(url)) && !url.startsWith("/openapi.json");
}

function withoutPrefix(url: string, prefix: string): string {
  if (prefix === "" || !url.startsWith(prefix)) return url;
  const rest = url.slice(prefix.length);
  if (rest.startsWith("/")) return rest;
  return rest === "" || rest.startsWith("?") ? `/${rest}` : url;
}

function isServed(url: string): boolean {
  return /^\/(api|s)\//.test(url) || doorFor(url) !== "api";
}

/** A proxy may or may not have removed the public URL's path, which may begin as one of ours does: `/api`. */
function withoutPublicPath(url: string, publicPath: string): string {
  const rest = withoutPrefix(url, publicPath);
  return rest === url || isServed(rest) || !isServed(url) ? rest : url;
}

function turnAway(response: ServerResponse, refusal: Refusal): void {
  response.writeHead(refusal.status, { "content-type": JSON_TYPE }).end(JSON.stringify(refusal.body));
}

/** Works out which instance a request is for and where its links point, and hands it to its door. */
export function createFrontDesk(site: Site, main: Instance, publicUrl: URL | undefined): RequestListener {
  const scheme = new URL(site.url).protocol;
  const publicPath = publicUrl?.pathname.replace(/\/+$/, "") ?? "";
  const publicBase = publicUrl && publicUrl.origin + publicPath;
  const opening = new Map<DoorName, Promise<FastifyInstance>>();
  const open = new Map<DoorName, FastifyInstance>();

  function receive(request: IncomingMessage): Visit {
    const { host = "" } = request.headers;
    const rootUrl = publicBase ?? (HOST_PATTERN.test(host) ? `${scheme}//${host}` : site.url);
    const url = withoutPublicPath(request.url ?? "/", publicPath);
    const sandboxId = /^\/s\/([^/?]+)/.exec(url)?.[1];
    const prefix = sandboxId === undefined ? "" : `/s/${sandboxId}`;
    request.url = withoutPrefix(url, prefix);
    const instance = sandboxId === undefined ? main : site.sandboxes.visit(sandboxId);
    return { site, instance, sandboxId, rootUrl, baseUrl: rootUrl + prefix, basePath: publicPath + prefix };
  }

  async function openDoor(name: DoorName): Promise<FastifyInstance> {
    const door = await DOORS[name]();
    await door.ready();
    open.set(name, door);
    return door;
  }

  function fail(response: ServerResponse, error: unknown): void {
    if (!(error instanceof Refusal)) main.log.error({ err: error }, "A request failed");
    turnAway(
      response,
      error instanceof Refusal ? error : new Refusal(500, "INTERNAL_ERROR", "Internal server error"),
    );
  }

  /** `url` is the path within the sandbox. */
  function refuseVisit(url: string, response: ServerResponse, error: unknown): void {
    if (error instanceof Refusal && isPage(url)) {
      const mayBeFramed = doorFor(url) === "portal" && !url.startsWith("/family");
      import("./missing-sandbox.js")
        .then((page) => page.sendMissingSandboxPage(response, error, mayBeFramed))
        .catch((cause: unknown) => fail(response, cause));
    } else fail(response, error);
  }

  return (request, response) => {
    try {
      (request as VisitingMessage).visit = receive(request);
    } catch (error) {
      return refuseVisit(request.url ?? "/", response, error);
    }
    const name = doorFor(request.url ?? "/");
    const door = open.get(name);
    if (door) return door.routing(request, response);
    const opened = opening.get(name) ?? openDoor(name);
    opening.set(name, opened);
    opened.then(
      (ready) => ready.routing(request, response),
      (error: unknown) => fail(response, error),
    );
  };
}
